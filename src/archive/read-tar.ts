import { pipeline } from 'node:stream/promises';
import { extract, type Header } from 'tar-stream';
import { isSystemError, messageOf } from '../base/errors.js';
import { BadArchive, type FileSink } from './tree-writer.js';
import { type RawEntry, walkTar } from './walk-tar.js';

export type TarHeader = Header;
export type Chunks = AsyncIterable<Buffer>;

/**
 * Calls `visit` for each entry of a plain tar, and feeds its content to the sink that it returns. A system error, and
 * whatever the visitor throws, is passed on as it is. Any other failure becomes a BadArchive.
 */
export async function readTar(
  input: Chunks,
  visit: (header: TarHeader, raw: RawEntry) => FileSink | undefined,
): Promise<void> {
  const parser = extract({ allowUnknownFormat: true } as object);
  /** The entries that the walk has passed, and the parser has not reached yet. */
  const ahead: RawEntry[] = [];
  let failure: Error | undefined;

  function guarded(action: () => void): void {
    if (failure) return;
    try {
      action();
    } catch (error) {
      failure = error as Error;
      parser.destroy(failure);
    }
  }

  parser.on('entry', (header, content, next) => {
    let sink: FileSink | undefined;
    guarded(() => (sink = visit(header, ahead.shift()!)));
    content.on('error', () => {}); // The parser reports the same error.
    content.on('data', (chunk) => guarded(() => sink?.write(chunk as Buffer)));
    content.on('end', () =>
      guarded(() => {
        sink?.end();
        next();
      }),
    );
  });

  try {
    const walked = walkTar(input, (entry) => ahead.push(entry));
    await pipeline(walked, parser as unknown as NodeJS.WritableStream);
  } catch (error) {
    failure ??= isSystemError(error) ? error : new BadArchive(messageOf(error));
  }
  if (failure) throw failure;
}
