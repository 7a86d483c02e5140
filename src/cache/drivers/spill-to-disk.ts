import path from 'node:path';
import type { Readable } from 'node:stream';
import { CHUNK_BYTES } from '../../host/files.js';
import * as fs from '../../host/fs.js';
import { withTemporaryFolder } from '../../host/temporary-file.js';

/**
 * Writes the bytes to a temporary file and returns a stream of that file, so that they need not stay in memory until
 * they are read.
 */
export function spillToDisk(content: Buffer): Promise<Readable> {
  return withTemporaryFolder(async (folder) => {
    const file = path.join(folder, 'object');
    await fs.promises().writeFile(file, content);
    // An open file can still be read after its folder has been removed.
    return (await fs.promises().open(file)).createReadStream({ highWaterMark: CHUNK_BYTES });
  });
}
