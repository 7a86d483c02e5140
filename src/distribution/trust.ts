import { readBuildRecord } from '../cache/build-records.js';
import { distributionObject, type Key } from '../cache/object-keys.js';
import type { Cache } from '../cache/open-cache.js';
import { ObjectRejected } from '../cache/rejection.js';
import type { Heading } from './read-distribution.js';
import type { SigningKey } from './signatures.js';

// The origins of an object or an installation are everyone but this machine who had a hand in it: its signer, or the
// signers of what it was built on. They let a project apply its own `trusted-keys` to what another project left in the
// local cache.

/** The origin of an object that came from a cache with no signature. */
const UNSIGNED = 'unsigned';

/** What a run may do with an object that it is about to store. */
export interface Sharing {
  /** The key to sign it with. Undefined if the run has no key, or if the key can't vouch for the object. */
  signingKey: SigningKey | undefined;
  /** The origin that keeps the run's key from vouching for it, if there is one. */
  stranger: string | undefined;
  /** Why the project would refuse the object from a shared cache. A refused object must not replace another one. */
  refusal: string | undefined;
}

/** Decides which objects a project may use, sign and share. Libraries, actions and steps' folders all go by these rules. */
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
    // Any project may have put an object in the local cache, so being there proves nothing. Having been built here does.
    const record = localRoot === undefined ? undefined : readBuildRecord(localRoot, distributionObject(key));
    const wasBuiltHere = record?.receipt === receiptDigest;
    if (wasBuiltHere && this.accepts(record.origins)) return record.origins;
    const origins = [signature?.signer ?? UNSIGNED];
    if (this.accepts(origins)) return origins;
    const fault = signature ? `its signer, ${signature.signer}, is not in trusted-keys` : 'it is not signed';
    throw new ObjectRejected('untrusted', wasBuiltHere ? 'it was built on a library that is not trusted' : fault);
  }

  /** How to store an object that has these origins. `signer` is given if the object has been signed before. */
  sharingOf(origins: string[], signer?: string): Sharing {
    const stranger = this.signingKey && firstStranger(origins, this.keysOfSigner());
    const signingKey = stranger === undefined ? this.signingKey : undefined;
    const signedBy = signingKey?.publicKey ?? signer;
    const fault = signedBy === undefined ? 'it is not signed' : `${signedBy} is not in trusted-keys`;
    return { signingKey, stranger, refusal: this.accepts([signedBy ?? UNSIGNED]) ? undefined : fault };
  }

  /** The same trust, except that a run with a signing key uses only what that key could vouch for. */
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
