import path from 'node:path';
import type { Readable } from 'node:stream';
import { CHUNK_BYTES } from '../../host/files.js';
import * as fs from '../../host/fs.js';
import { withTemporaryFolder } from '../../host/temporary-file.js';

/** A stream of the bytes that reads them from a temporary file, so that they can leave memory before it is read. */
export function spillToDisk(content: Buffer): Promise<Readable> {
  return withTemporaryFolder(async (folder) => {
    const file = path.join(folder, 'object');
    await fs.promises().writeFile(file, content);
    // An open file can still be read after its folder has been removed.
    return (await fs.promises().open(file)).createReadStream({ highWaterMark: CHUNK_BYTES });
  });
}
