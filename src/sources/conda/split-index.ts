import { memo } from '../../base/memo.js';

interface RecordText {
  file: string;
  json: Buffer;
}

const [QUOTE, BACKSLASH, OPEN, CLOSE] = Buffer.from('"\\{}');
/** A package's file is called NAME-VERSION-BUILD, and only its name may have a hyphen. */
const PACKAGE_FILE = /^([\w.+-]+)-[^-/]+-[^-/]+\.(conda|tar\.bz2)$/;
/** The records lie in mappings such as "packages", which lie in the whole. */
const RECORD_DEPTH = 3;

/**
 * Cuts a `repodata.json` into the text of each record, by the package's name. A large channel's index has hundreds of
 * megabytes, which as objects would not fit in Node's heap, so only the records that a resolver asks for are parsed.
 */
export async function splitIndex(chunks: AsyncIterable<Buffer> | Iterable<Buffer>): Promise<Map<string, RecordText[]>> {
  const all: Buffer[] = [];
  for await (const chunk of chunks) all.push(chunk);
  const text = Buffer.concat(all.splice(0));
  if (!/^\s*\{/.test(text.toString('latin1', 0, 100))) throw new Error('it is not JSON');

  const records = new Map<string, RecordText[]>();
  let [depth, start, file] = [0, 0, ''];
  for (let at = 0; at < text.length; at++) {
    const byte = text[at];
    if (byte === QUOTE) {
      const first = ++at;
      while (at < text.length && text[at] !== QUOTE) at += text[at] === BACKSLASH ? 2 : 1;
      if (depth === RECORD_DEPTH - 1) file = text.toString('utf8', first, at);
    } else if (byte === OPEN) {
      if (++depth === RECORD_DEPTH) start = at;
    } else if (byte === CLOSE && depth-- === RECORD_DEPTH) {
      const name = PACKAGE_FILE.exec(file)?.[1];
      if (name) memo(records, name, () => []).push({ file, json: text.subarray(start, at + 1) });
    }
  }
  if (depth !== 0) throw new Error('it is cut short');
  return records;
}
