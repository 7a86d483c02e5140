import { readBuildRecord } from '../cache/build-records.js';
import { distributionObject, type Key } from '../cache/object-keys.js';
import type { Cache } from '../cache/open-cache.js';
import { ObjectRejected } from '../cache/rejection.js';
import type { Heading } from './read-distribution.js';
import type { SigningKey } from './signatures.js';

// The origins of an object or an installation are the parties other than this machine that contributed to it: its
// signer, or the signers of the dependencies that it was built against. Origins let a project apply its own
// `trusted-keys` to an object that another project left in the local cache.

/** The origin of an object that came from a cache with no signature. */
const UNSIGNED = 'unsigned';

/** What a run may do with an object that it is about to store. */
export interface Sharing {
  /** The key to sign the object with. Undefined if the run has no key, or if the key can't vouch for the object. */
  signingKey: SigningKey | undefined;
  /** The origin that keeps the run's key from vouching for the object, if there is such an origin. */
  stranger: string | undefined;
  /**
   * Why the project would refuse the object from a shared cache. A refused object must not replace an existing object.
   */
  refusal: string | undefined;
}

/**
 * Decides which objects a project may use, sign and share. The rules apply to libraries, actions and CI steps' folders.
 */
export class Trust {
  /** Without `trustedKeys`, the project trusts every origin. */
  constructor(
    private readonly trustedKeys: string[] | undefined,
    private readonly signingKey?: SigningKey | undefined,
  ) {}

  /** Whether the project may use something that has these origins. */
  accepts(origins: string[]): boolean {
    return firstStranger(origins, this.trustedKeys) === undefined;
  }

  /** Returns the origins of an object that a cache offers. Throws ObjectRejected if the project may not use it. */
  admit(key: Key, { signature, receiptDigest }: Heading, { localRoot }: Cache): string[] {
    // Any project may have put an object in the local cache, so its presence proves nothing. Only a build record shows
    // that this machine built the object.
    const record = localRoot === undefined ? undefined : readBuildRecord(localRoot, distributionObject(key));
    const wasBuiltHere = record?.receipt === receiptDigest;
    if (wasBuiltHere && this.accepts(record.origins)) return record.origins;
    const origins = [signature?.signer ?? UNSIGNED];
    if (this.accepts(origins)) return origins;
    const fault = signature ? `its signer, ${signature.signer}, is not in trusted-keys` : 'it is not signed';
    throw new ObjectRejected('untrusted', wasBuiltHere ? 'it was built on a library that is not trusted' : fault);
  }

  /** Decides how to sign and store an object that has these origins. Give `signer` if the object is already signed. */
  sharingOf(origins: string[], signer?: string): Sharing {
    const stranger = this.signingKey && firstStranger(origins, this.keysOfSigner());
    const signingKey = stranger === undefined ? this.signingKey : undefined;
    const signedBy = signingKey?.publicKey ?? signer;
    const fault = signedBy === undefined ? 'it is not signed' : `${signedBy} is not in trusted-keys`;
    return { signingKey, stranger, refusal: this.accepts([signedBy ?? UNSIGNED]) ? undefined : fault };
  }

  /** Returns a Trust that accepts only what the run's signing key could vouch for, or this Trust if there is no key. */
  forSigning(): Trust {
    return this.signingKey ? new Trust(this.keysOfSigner(), this.signingKey) : this;
  }

  /** A key vouches only for what this machine built, what the key itself signed, or what a trusted key signed. */
  private keysOfSigner(): string[] {
    return [this.signingKey!.publicKey, ...(this.trustedKeys ?? [])];
  }
}

/** A key is written `name:base64`. The name is only a label, so it is not compared. */
function firstStranger(origins: string[], keys: string[] | undefined): string | undefined {
  const bare = (key: string): string | undefined => key.split(':')[1];
  return keys && origins.find((origin) => !keys.some((key) => bare(key) === bare(origin)));
}
