import { createPrivateKey, createPublicKey, generateKeyPairSync, type KeyObject, sign, verify } from 'node:crypto';
import { ObjectRejected } from '../cache/rejection.js';

export const SIGNATURE_PATH = '.needy/signature.json';
export const MAX_SIGNATURE_BYTES = 4096;

/** Signed along with the receipt, so that the signature is not valid for another program that uses the same key. */
const PURPOSE = 'needy receipt 1\n';

/** An Ed25519 signature of the receipt's bytes. Through the receipt, it covers the key and every installed byte. */
export interface Signature {
  format: 1;
  /** The public key, as `name:base64`. */
  signer: string;
  signature: string;
}

export interface SigningKey {
  publicKey: string;
  secret: KeyObject;
}

/**
 * Generates a key pair. Each key is written `name:base64`, and the secret key holds the 32-byte seed and the public
 * key.
 */
export function generateKeys(name: string): { publicKey: string; secretKey: string } {
  const { d, x } = generateKeyPairSync('ed25519').privateKey.export({ format: 'jwk' });
  const [seed, point] = [Buffer.from(d!, 'base64url'), Buffer.from(x!, 'base64url')];
  return {
    publicKey: `${name}:${point.toString('base64')}`,
    secretKey: `${name}:${Buffer.concat([seed, point]).toString('base64')}`,
  };
}

/** Parses a secret key. Returns undefined if the text is not a valid secret key. */
export function parseSigningKey(text: string): SigningKey | undefined {
  const [, name, encoded] = /^([\w.@-]+):([A-Za-z0-9+/]{86}==)$/.exec(text.trim()) ?? [];
  if (!encoded) return undefined;
  const bytes = Buffer.from(encoded, 'base64');
  const [d, x] = [bytes.toString('base64url', 0, 32), bytes.toString('base64url', 32)];
  const secret = createPrivateKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', d, x } });
  if (createPublicKey(secret).export({ format: 'jwk' }).x !== x) return undefined;
  return { publicKey: `${name}:${bytes.toString('base64', 32)}`, secret };
}

export function signReceipt(receipt: Buffer, { publicKey, secret }: SigningKey): Signature {
  return { format: 1, signer: publicKey, signature: sign(null, signedBytes(receipt), secret).toString('base64') };
}

/**
 * Parses a signature, and throws ObjectRejected unless its signer really signed this receipt. Returns undefined for a
 * signature in a newer format, so that the object counts as unsigned.
 */
export function parseSignature(bytes: Buffer, receipt: Buffer): Signature | undefined {
  try {
    const { format, signer, signature } = JSON.parse(bytes.toString('utf8')) as Signature;
    if (format > 1) return undefined;
    const x = Buffer.from(/^[\w.@-]+:([A-Za-z0-9+/]{43}=)$/.exec(signer)![1]!, 'base64').toString('base64url');
    const key = createPublicKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', x } });
    if (verify(null, signedBytes(receipt), key, Buffer.from(signature, 'base64')))
      return { format: 1, signer, signature };
  } catch {
    // A malformed signature is rejected below, like a wrong signature.
  }
  throw new ObjectRejected('damaged', 'its signature is not that of its receipt');
}

function signedBytes(receipt: Buffer): Buffer {
  return Buffer.concat([Buffer.from(PURPOSE), receipt]);
}
