import path from 'node:path';
import { editAsByteText, toByteText } from '../base/byte-text.js';
import { memo } from '../base/memo.js';
import { replaceInstalledPath } from '../base/replace-path.js';

/** The folders of one checkout that installed text may name. */
export interface Places {
  /** Holds the library's own prefix and its dependencies', in the same layout everywhere. */
  workspace: string;
  /** The project's folder, if the build was told of it. Otherwise a path such as /src in a file is a coincidence. */
  root: string | undefined;
}

/** Rewrites the text files of one distribution between a checkout's paths and placeholders. */
export class TextRelocator {
  private readonly needlesByExtension = new Map<string, Buffer[]>();
  private readonly swaps: { folder: string; placeholder: string }[];

  /** With part of the key's hash in it, a placeholder can't occur in a file by chance. */
  constructor(places: Places, hash: string) {
    this.swaps = Object.entries({ WORKSPACE: places.workspace, PROJECT: places.root })
      .flatMap(([name, folder]) => (folder ? { folder, placeholder: `@NEEDY_${name}_${hash.slice(0, 12)}@` } : []))
      .sort((a, b) => b.folder.length - a.folder.length);
  }

  /** The bytes to look for, to tell whether a file may need relocating. */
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
