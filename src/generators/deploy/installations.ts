import path from 'node:path';
import { NeedyError } from '../../base/errors.js';
import { ancestors } from '../../base/paths.js';
import type { Receipt } from '../../distribution/receipt.js';
import { isFile, readState } from '../../host/files.js';
import { STATUS_FILE } from '../../needs/layout.js';
import type { KeyInputs } from '../../plan/key-inputs.js';

const SATISFY_HINT = 'run "needy satisfy" first, with the same target options';

/** The folder in which a library is installed, or is expected to be. */
export interface Installation {
  name: string;
  prefix: string;
  /** The hash of its key, if that is known. */
  hash?: string | undefined;
  /** The source that it was built from, as its key describes it. */
  source?: KeyInputs['source'];
}

/** Reads the status in a folder. Returns undefined if the folder holds no installation. */
export function readInstallation(prefix: string): Installation | undefined {
  const receipt = readState<{ receipt?: Receipt & { inputs: KeyInputs } }>(path.join(prefix, STATUS_FILE))?.receipt;
  return receipt?.inputs && { name: receipt.inputs.name, prefix, hash: receipt.hash, source: receipt.inputs.source };
}

/** The installations that the command was asked about, and any others that the programs turn out to load from. */
export class Installations {
  constructor(readonly asked: Installation[]) {}

  /** Finds the installation that a file belongs to, by the status above the file. */
  ownerOf(file: string): Installation | undefined {
    const prefix = ancestors(path.dirname(file)).find(isInstalled);
    // The status of a universal binary holds no receipt.
    return prefix ? (readInstallation(prefix) ?? this.asked.find((each) => each.prefix === prefix)) : undefined;
  }

  /**
   * Tells where the other libraries are that go with this installation. Installations keep their positions relative to
   * each other, so a library that was built with another profile leads to the rest of that profile.
   */
  beside(owner: Installation): Installation[] {
    const usual = this.asked.find(({ name }) => name === owner.name);
    if (!usual) return [owner];
    return this.asked.map(({ name, prefix }) => ({
      name,
      prefix: path.resolve(owner.prefix, path.relative(usual.prefix, prefix)),
    }));
  }

  /** Returns the owners of the loaded files, and an installation of every other library. A missing one is an error. */
  requireAll(owners: Installation[]): Installation[] {
    const candidates = [...owners, ...owners.flatMap((owner) => this.beside(owner)), ...this.asked];
    const others = this.asked.map(({ name, hash, prefix }): Installation => {
      const found = candidates.find((each) => each.name === name && isInstalled(each.prefix));
      if (!found) throw new NeedyError('workspace', `${name} is not installed`, { hint: SATISFY_HINT });
      const installed = readInstallation(found.prefix) ?? found;
      // A multi-config build folder names only one configuration's installations, so another's have no hash to match.
      if (!hash || found.prefix !== prefix || installed.hash === hash) return installed;
      throw new NeedyError('workspace', `${name} has been replaced in the workspace since CMake last configured`, {
        hint: 'run "cmake --build" on this build folder, which puts its own libraries back, and install again',
      });
    });
    return [...new Map([...others, ...owners].map((each) => [each.name, each])).values()];
  }
}

function isInstalled(prefix: string): boolean {
  return isFile(path.join(prefix, STATUS_FILE));
}
