import { editAsByteText, toByteText } from '../base/byte-text.js';
import { replacePath } from '../base/replace-path.js';

/**
 * Replaces a checkout's folders in text with tokens, and replaces tokens with this checkout's folders. A token is a
 * digit between two NULs, which no path or message contains.
 */
export class PathTokens {
  /** A folder's position in the list is the digit in its token. */
  constructor(readonly folders: string[]) {}

  hide(text: string, spell = (folder: string): string => folder): string {
    return this.folders
      .map((folder, index) => ({ folder, index }))
      .sort((a, b) => b.folder.length - a.folder.length)
      .reduce((hidden, { folder, index }) => replacePath(hidden, spell(folder), `\0${index}\0`), text);
  }

  show(text: string, spell = (folder: string): string => folder): string {
    return text.replace(/\0(\d)\0/g, (token, index: string) =>
      this.folders[Number(index)] ? spell(this.folders[Number(index)]!) : token,
    );
  }

  /**
   * Hides the folders in a program's output, which may be in any encoding and may have a colour code right before a
   * path.
   */
  hideIn(bytes: Buffer): Buffer {
    return editAsByteText(bytes, (text) =>
      text
        .split(COLOR_CODE)
        .map((part) => this.hide(part, toByteText))
        .join(''),
    );
  }

  showIn(bytes: Buffer): Buffer {
    return editAsByteText(bytes, (text) => this.show(text, toByteText));
  }
}

const COLOR_CODE = new RegExp(String.raw`(\x1b\[[\d;]*[mK])`);
