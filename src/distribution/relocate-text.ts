import path from 'node:path';
import { editAsByteText, toByteText } from '../base/byte-text.js';
import { memo } from '../base/memo.js';
import { replaceInstalledPath } from '../base/replace-path.js';

/** The folders of a checkout whose paths may appear in installed text files. */
export interface Places {
  /** Holds the build directories of the library and its dependencies, laid out alike in every checkout. */
  workspace: string;
  /** The workspace itself, where `workspace` is a profile's folder inside it. Sources and work folders are there. */
  shared?: string | undefined;
  /**
   * The project's folder, if the build was given that path. Otherwise a match such as /src in a file is a coincidence.
   */
  root: string | undefined;
}

/** Replaces a checkout's paths with placeholders in a distribution's text files, and the placeholders with paths. */
export class TextRelocator {
  private readonly needlesByExtension = new Map<string, Buffer[]>();
  private readonly swaps: { folder: string; placeholder: string }[];

  /** Each placeholder includes part of the key's hash, so that it can't occur in a file by chance. */
  constructor(places: Places, hash: string) {
    this.swaps = (
      [
        ['WORKSPACE', places.workspace],
        ['WORKSPACE', places.shared],
        ['PROJECT', places.root],
      ] as const
    )
      .flatMap(([name, folder]) => (folder ? { folder, placeholder: `@NEEDY_${name}_${hash.slice(0, 12)}@` } : []))
      .sort((a, b) => b.folder.length - a.folder.length);
  }

  /** Returns the byte sequences to search a file for. A file that has none of them needs no relocation. */
  needles(file: string): Buffer[] {
    return memo(this.needlesByExtension, path.extname(file), () =>
      this.swaps.flatMap(({ folder }) => spellings(folder, file)).map((spelling) => Buffer.from(spelling)),
    );
  }

  toPlaceholders(content: Buffer, file: string): Buffer {
    return editAsByteText(content, (text) => {
      for (const { folder, placeholder } of this.swaps) {
        for (const spelling of spellings(folder, file))
          text = replaceInstalledPath(text, toByteText(spelling), placeholder);
      }
      return text;
    });
  }

  toPaths(content: Buffer, file: string): Buffer {
    return editAsByteText(content, (text) => {
      for (const { folder, placeholder } of this.swaps) {
        text = text.replaceAll(placeholder, () => toByteText(escapedFor(file, folder)));
      }
      return text;
    });
  }
}

function spellings(folder: string, file: string): string[] {
  return [...new Set([escapedFor(file, folder), folder.replaceAll(' ', '\\ '), folder])];
}

function escapedFor(file: string, folder: string): string {
  const extension = path.extname(file);
  if (extension === '.pc') return folder.replace(/[\s"'#\\]/g, '\\$&');
  return extension === '.cmake' ? folder.replace(/["$\\]/g, '\\$&') : folder;
}
