import { editAsByteText } from '../base/byte-text.js';
import { toUtf8 } from '../documents/read-text.js';
import * as fs from '../host/fs.js';

/** A script's text however it was saved, so that one script gives one key. */
export function readScript(file: string): Buffer {
  return editAsByteText(toUtf8(fs.readFileSync(file)), (text) => text.replaceAll('\r\n', '\n'));
}
