import path from 'node:path';
import { CacheTiers } from '../cache/tiers.js';
import { withTemporaryFolder } from '../host/temporary-file.js';
import { downloadAnew } from '../sources/download.js';
import type { Checkout } from './checkout.js';

/** Downloads a file whose checksum nobody has stated, and returns that. The local cache keeps the file for the build. */
export function firstChecksum(url: string, { settings, context }: Checkout): Promise<string> {
  return withTemporaryFolder((folder) => {
    let count = 0;
    const temporary = (): string => path.join(folder, String(count++));
    const caches = new CacheTiers(settings, { enabled: true, publish: false, temporary }, context);
    return downloadAnew(new URL(url), { caches, offline: settings.offline, temporary, onTransfer: () => {}, context });
  });
}
