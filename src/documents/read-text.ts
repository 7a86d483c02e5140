import { isUtf8 } from 'node:buffer';
import { NeedyError } from '../base/errors.js';
import * as fs from '../host/fs.js';

/** Far above any file written by hand, and small enough to parse in a moment. */
export const MAX_TEXT_FILE_BYTES = 4 << 20;

/** Mistakes that merging and pasting leave behind. A parser would misread them or report them obscurely. */
const SLIPS: [RegExp, string, string][] = [
  [/^<{7}( |$)/, 'the file has merge conflict marks', 'resolve the conflict'],
  [/^```/, 'this line is a Markdown fence', 'remove it'],
  [/^[^#]*\u00a0/, 'this line has a non-breaking space', 'type it again as an ordinary space'],
  [/^[^#]*(?<!\\)\\u0000/, 'this line has a NUL character', 'remove it'],
];

/** Converts UTF-16 to UTF-8, and removes a byte-order mark. Bytes in any other encoding are left as they are. */
export function toUtf8(bytes: Buffer): Buffer {
  const order = utf16OrderOf(bytes);
  if (order) bytes = Buffer.from((order === 'big' ? Buffer.from(bytes).swap16() : bytes).toString('utf16le'));
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
}

/** Reads a file that a person wrote, however their editor saved it. `label` is its name in messages. */
export function readText(file: string, label: string): string {
  const fail = (where: string, problem: string, hint: string): never => {
    throw new NeedyError('invalid-file', `${where}: ${problem}`, { hint });
  };
  if (fs.statSync(file).size > MAX_TEXT_FILE_BYTES)
    fail(label, 'the file is larger than 4 MiB', 'check that it is the right file');

  const bytes = toUtf8(fs.readFileSync(file));
  const text = bytes.toString('utf8').replace(/\r\n?/g, '\n');
  const lineOf = (pattern: RegExp): number => text.split('\n').findIndex((line) => pattern.test(line)) + 1;
  if (!isUtf8(bytes)) {
    // The code page can't be told from the bytes. It doesn't matter inside a comment, so only other lines are refused.
    const line = lineOf(/^(?:(?!(?:^|\s)#).)*\uFFFD|^[^#]*["'].*\uFFFD/);
    if (line > 0) fail(`${label}:${line}`, 'this line is not UTF-8 (Windows-1252, perhaps)', 'save the file as UTF-8');
  }
  for (const [pattern, problem, hint] of SLIPS) {
    if (lineOf(pattern) > 0) fail(`${label}:${lineOf(pattern)}`, problem, hint);
  }
  return text;
}

/** Returns the byte order of a UTF-16 text, or undefined if the bytes don't look like UTF-16. */
export function utf16OrderOf(bytes: Buffer): 'little' | 'big' | undefined {
  if (bytes.length === 0 || bytes.length % 2 !== 0) return undefined;
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] !== 0 && bytes[1] === 0)) return 'little';
  return (bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] !== 0) ? 'big' : undefined;
}
