import { hash } from 'node:crypto';

/** The SHA-256 of content, as opposed to the hash of a key's inputs. */
export type Digest = string & { readonly brand: 'Digest' };

export function digestOf(content: string | Uint8Array): Digest {
  return hash('sha256', content) as Digest;
}
