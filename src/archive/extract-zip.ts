import { isUtf8 } from 'node:buffer';
import { text } from 'node:stream/consumers';
import zlib from 'node:zlib';
import yauzl from 'yauzl';
import { isSystemError, messageOf } from '../base/errors.js';
import * as fs from '../host/fs.js';
import { archiveLimits } from './archive-limits.js';
import type { Chunks } from './read-tar.js';
import { BadArchive, type TreeWriter } from './tree-writer.js';

export async function extractZip(file: string, writer: TreeWriter, signal: AbortSignal): Promise<void> {
  try {
    const zip = await yauzl.openPromise(file, { decodeStrings: false });
    const count = archiveLimits();
    for await (const entry of zip.eachEntry()) {
      signal.throwIfAborted();
      const name = nameOf(entry);
      count(name, entry.uncompressedSize);
      const mode = entry.externalFileAttributes >>> 16;
      // Finder adds this folder beside the real top folder.
      if (name.startsWith('__MACOSX/')) continue;
      if (name.endsWith('/')) {
        writer.directory(name, 0o755);
      } else if ((mode & fs.constants.S_IFMT) === fs.constants.S_IFLNK) {
        writer.symlink(name, await text(contentOf(zip, entry)));
      } else {
        const sink = writer.file(name, mode & 0o100 ? 0o755 : 0o644, entry.getLastModDate());
        for await (const chunk of contentOf(zip, entry)) sink.write(chunk);
        sink.end();
      }
    }
  } catch (error) {
    throw isSystemError(error) || signal.aborted ? error : new BadArchive(messageOf(error));
  }
}

/** Yields an entry's content, and then verifies its checksum, which yauzl leaves to its caller. */
async function* contentOf(zip: yauzl.ZipFile, entry: yauzl.Entry): Chunks {
  let checksum = 0;
  for await (const chunk of (await zip.openReadStreamPromise(entry)) as Chunks) {
    checksum = zlib.crc32(chunk, checksum);
    yield chunk;
  }
  if (checksum !== entry.crc32) throw new BadArchive(`"${nameOf(entry)}" does not match its own checksum`);
}

/** Many tools write UTF-8 names without setting the flag that says so. */
function nameOf({ fileNameRaw, generalPurposeBitFlag, extraFields }: yauzl.Entry): string {
  const flags = generalPurposeBitFlag | (isUtf8(fileNameRaw) ? 0x800 : 0);
  return yauzl.getFileNameLowLevel(flags, fileNameRaw, extraFields, false);
}
