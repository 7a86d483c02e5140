import type { Checksum } from '../needs/definitions.js';
import type { ObjectKey } from './driver.js';

/** The SHA-256 of a library's key inputs, as opposed to a digest of content. */
export type KeyHash = string & { readonly brand: 'KeyHash' };

export interface Key {
  namespace: string;
  platform: string;
  architecture: string;
  hash: KeyHash;
}

export function formatKey({ namespace, platform, architecture, hash }: Key): string {
  return `${namespace}/${platform}/${architecture}/${hash}`;
}

export function distributionObject(key: Key): ObjectKey {
  return `${formatKey(key)}/distribution.tar.gz` as ObjectKey;
}

export function sourceObject({ algorithm, hex }: Checksum): ObjectKey {
  return `_sources/${algorithm}/${hex}/download` as ObjectKey;
}

const DISTRIBUTION = /^([^.].*)\/([^/]+)\/([^/]+)\/([0-9a-f]{64})\/distribution\.tar\.gz$/;
const SOURCE = /^_sources\/(md5|sha1|sha256|sha512)\/([0-9a-f]{32,128})\/download$/;

/** Whether Needy could have stored an object under this name. */
export function isObjectKey(name: string): name is ObjectKey {
  return DISTRIBUTION.test(name) || SOURCE.test(name);
}

/** Returns what an object's name says of its content: a distribution's key, or a download's checksum. */
export function parseObjectKey(name: ObjectKey): { key: Key } | { checksum: Checksum } {
  const [, algorithm, hex] = SOURCE.exec(name) ?? [];
  if (hex) return { checksum: { algorithm: algorithm as Checksum['algorithm'], hex } };
  const [, namespace = '', platform = '', architecture = '', hash] = DISTRIBUTION.exec(name)!;
  return { key: { namespace, platform, architecture, hash: hash as KeyHash } };
}
