import stream from 'node:stream';
import zlib from 'node:zlib';
import { CHUNK_BYTES } from '../host/files.js';
import type { FileReader } from './file-reader.js';
import type { Chunks } from './read-tar.js';
import { BadArchive } from './tree-writer.js';

const MAGIC = Buffer.from('1f8b', 'hex');
const DEFLATE = 8;
const HAS = { headerChecksum: 2, extra: 4, name: 8, comment: 16 };

/**
 * Decodes each member of a gzip file and verifies its checksum. Like gzip, it ignores whatever follows the last
 * member. Node's own gunzip fails there, and drops the output that it still holds.
 */
export async function* gunzip(file: FileReader): Chunks {
  while (file.isAt(MAGIC)) {
    skipHeader(file);
    const start = file.position;
    const inflater = zlib.createInflateRaw({ chunkSize: CHUNK_BYTES });
    const input = stream.Readable.from(file.chunks());
    input.on('error', (error) => inflater.destroy(error)).pipe(inflater);
    let [checksum, length] = [0, 0];
    try {
      for await (const chunk of inflater as Chunks) {
        checksum = zlib.crc32(chunk, checksum);
        length += chunk.length;
        yield chunk;
      }
    } finally {
      // The input reads ahead, so it must have stopped before the position is put back.
      if (!input.closed) await new Promise((resolve) => input.destroy().once('close', resolve));
    }
    file.position = start + inflater.bytesWritten;
    const trailer = file.read(8);
    if (trailer.readUInt32LE(0) !== checksum || trailer.readUInt32LE(4) !== length % 2 ** 32)
      throw new BadArchive('its gzip data does not match its own checksum');
  }
}

function skipHeader(file: FileReader): void {
  const [, , method, flags = 0] = file.read(10);
  if (method !== DEFLATE) throw new BadArchive('its gzip header is damaged');
  if (flags & HAS.extra) file.read(file.read(2).readUInt16LE());
  for (const text of [HAS.name, HAS.comment]) if (flags & text) while (file.byte() !== 0);
  if (flags & HAS.headerChecksum) file.read(2);
}
