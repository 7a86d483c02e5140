import { editAsByteText, toByteText } from '../base/byte-text.js';
import { replacePath } from '../base/replace-path.js';

/** Takes a checkout's folders out of text, and puts this checkout's back. No path or message holds a NUL. */
export class PathTokens {
  /** Their order gives them their tokens. */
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

  /** For a program's output, which may be in any encoding. A colour code may come right before a path. */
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
