import { editAsByteText } from '../base/byte-text.js';
import { toUtf8 } from '../documents/read-text.js';
import * as fs from '../host/fs.js';

/** Reads a script as UTF-8 with Unix line endings, so that the script gives the same key however an editor saved it. */
export function readScript(file: string): Buffer {
  return editAsByteText(toUtf8(fs.readFileSync(file)), (text) => text.replaceAll('\r\n', '\n'));
}
