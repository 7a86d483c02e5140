import { pathToFileURL } from 'node:url';
import { redact } from '../base/redact.js';
import type { Checksum, DownloadDefinition, LibraryDefinition, WrittenLibrary } from './definitions.js';

type Complain = LibraryDefinition['error'];

const ALGORITHMS: Record<number, Checksum['algorithm']> = { 32: 'md5', 40: 'sha1', 64: 'sha256', 128: 'sha512' };

/** As a `checksum`, this word leaves it to the lock. */
export const PINNED_CHECKSUM = 'lock';

/** Checks a `download` with its `checksum` and `mirrors`. `resolve` makes a path from the needs file absolute. */
export function defineDownload(
  written: Pick<WrittenLibrary, 'download' | 'checksum' | 'mirrors'>,
  resolve: (file: string) => string,
  error: Complain,
): DownloadDefinition {
  if (written.checksum === undefined)
    throw error(
      ['download'],
      'needs a "checksum"',
      'give the output of sha256sum, or "lock" to pin that of the first download',
    );
  const [url, ...mirrors] = [written.download!, ...(written.mirrors ?? [])].map((text, index) => {
    if (/^\.\.?\//.test(text)) return pathToFileURL(resolve(text)).href;
    if (URL.canParse(text)) return text;
    throw error(index === 0 ? ['download'] : ['mirrors', index - 1], 'is not a valid URL');
  });
  return {
    kind: 'download',
    url: url!,
    name: redact(written.download!),
    mirrors,
    checksum: written.checksum === PINNED_CHECKSUM ? undefined : parseChecksum(written.checksum, error),
  };
}

export function parseChecksum(text: string, error: Complain): Checksum {
  const [, named, hex = ''] = /^(?:([a-z0-9-]+):)?([0-9a-f]+)$/.exec(text.trim().toLowerCase()) ?? [];
  const algorithm = ALGORITHMS[hex.length];
  if (algorithm && (named === undefined || named.replace('-', '') === algorithm)) return { algorithm, hex };
  const hint = 'give 32 (md5), 40 (sha1), 64 (sha256) or 128 (sha512) hexadecimal digits';
  throw error(['checksum'], named && hex ? `is not a valid ${named} checksum` : 'is not a valid checksum', hint);
}
