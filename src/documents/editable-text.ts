import { isUtf8 } from 'node:buffer';
import { NeedyError } from '../base/errors.js';
import { isFile, writeAtomically } from '../host/files.js';
import * as fs from '../host/fs.js';
import { utf16OrderOf } from './read-text.js';

export interface EditableText {
  /** With LF line ends. */
  text: string;
  /** Writes a new text the way that the file was saved: its encoding, byte-order mark and line ends. */
  save: (text: string) => void;
}

/** Reads a file so that it can be saved again in the same encoding. A file that does not exist reads as empty. */
export function openForEditing(file: string): EditableText {
  const bytes = isFile(file) ? fs.readFileSync(file) : Buffer.alloc(0);
  const order = utf16OrderOf(bytes);
  const encoding = order ? 'utf16le' : isUtf8(bytes) ? 'utf8' : 'latin1';
  const swapped = (content: Buffer): Buffer => (order === 'big' ? Buffer.from(content).swap16() : content);
  const whole = swapped(bytes).toString(encoding);
  const mark = whole.startsWith('\uFEFF') ? '\uFEFF' : '';
  const ending = /\r\n?|\n/.exec(whole)?.[0] ?? '\n';
  return {
    text: whole.slice(mark.length).replace(/\r\n?/g, '\n'),
    save(text) {
      // In an unknown code page, letters outside ASCII can only be kept, not added.
      const foreign = (content: string): number => content.replace(/[\0-\x7f]/g, '').length;
      if (encoding === 'latin1' && foreign(text) > foreign(whole))
        throw new NeedyError('invalid-file', `${file} is not UTF-8`, { hint: 'save it as UTF-8 first' });
      const content = swapped(Buffer.from(mark + text.replaceAll('\n', ending), encoding));
      writeAtomically(isFile(file) ? fs.realpathSync(file) : file, content);
    },
  };
}
