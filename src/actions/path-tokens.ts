import { editAsByteText, toByteText } from '../base/byte-text.js';
import { replacePath } from '../base/replace-path.js';

const unchanged = (folder: string): string => folder;

/**
 * Replaces a checkout's folders in text with tokens, and replaces tokens with this checkout's folders. A token is a
 * digit between two NULs, which no path or message contains.
 */
export class PathTokens {
  private readonly longestFirst: { folder: string; index: number }[];

  /** A folder's position in the list is the digit in its token. */
  constructor(readonly folders: string[]) {
    this.longestFirst = folders
      .map((folder, index) => ({ folder, index }))
      .sort((a, b) => b.folder.length - a.folder.length);
  }

  hide(text: string, spell = unchanged): string {
    // Most texts are the names of headers, for which the answer is plain without a search.
    const first = spell === unchanged ? this.longestFirst.find(({ folder }) => text.includes(folder)) : null;
    if (first === undefined) return text;
    if (first && text.startsWith(`${first.folder}/`)) {
      const rest = text.slice(first.folder.length);
      if (!this.folders.some((folder) => rest.includes(folder))) return `\0${first.index}\0${rest}`;
    }
    return this.longestFirst.reduce(
      (hidden, { folder, index }) => replacePath(hidden, spell(folder), `\0${index}\0`),
      text,
    );
  }

  show(text: string, spell = unchanged): string {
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
