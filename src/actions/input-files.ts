import path from 'node:path';
import { type Digest, digestOf } from '../base/digest.js';
import { memo } from '../base/memo.js';
import { digestOfFile } from '../host/digest-of-file.js';
import * as fs from '../host/fs.js';
import { type Stamp, stampOf, stillHolds, wasSettled } from '../host/stamps.js';

/** The files that decide one call. Each is stamped before it is read, so that a later change shows. */
export class InputFiles {
  readonly stamps = new Map<string, Stamp>();
  private readonly digests = new Map<string, Digest | undefined>();
  /** Those that were stamped elsewhere, for reasons that are not known here. */
  private readonly foreign = new Set<string>();

  constructor(
    private readonly directory: string,
    private readonly startedAtMs: number,
  ) {}

  /** Not normalised, since `..` after a link is not the folder before it. */
  resolve(name: string): string {
    return path.isAbsolute(name) ? name : `${this.directory}/${name}`;
  }

  /** A pipe or a device is no file: reading it would use it up. */
  kindOf(name: string): 'file' | 'other' | 'absent' {
    const file = this.resolve(name);
    const [, , answer] = memo(this.stamps, file, () => stampOf('stat', file));
    return answer === '' ? 'absent' : answer.includes(' ') ? 'file' : 'other';
  }

  read(name: string): Buffer | undefined {
    try {
      const bytes = this.kindOf(name) === 'file' ? fs.readFileSync(this.resolve(name)) : undefined;
      this.digests.set(this.resolve(name), bytes && digestOf(bytes));
      return bytes;
    } catch {
      return undefined;
    }
  }

  digestOf(name: string): Digest | undefined {
    const file = this.resolve(name);
    return memo(this.digests, file, () => {
      try {
        return this.kindOf(name) === 'file' ? digestOfFile(file) : undefined;
      } catch {
        return undefined;
      }
    });
  }

  /** The digest of a stamped file, if nothing else about it matters. */
  contentOf(file: string): Digest | undefined {
    return this.foreign.has(file) ? undefined : this.digests.get(file);
  }

  /** Where links lead a path: empty if nowhere else, and undefined if it is absent. */
  targetOf(name: string): string | undefined {
    const file = this.resolve(name);
    const [, , real] = memo(this.stamps, `real${file}`, () => stampOf('real', file));
    return real === '' ? undefined : real === path.resolve(file) ? '' : real;
  }

  dependOn(stamps: Stamp[]): void {
    for (const stamp of stamps) {
      this.stamps.set(stamp[0] === 'stat' ? stamp[1] : stamp[0] + stamp[1], stamp);
      this.foreign.add(stamp[1]);
    }
  }

  /** Whether any change since the call began has given its file another stamp. */
  get areSettled(): boolean {
    return [...this.stamps.values()].every((stamp) => stamp[0] !== 'stat' || wasSettled(stamp, this.startedAtMs));
  }

  /** A file that may have changed since the call began. */
  findChanged(): string | undefined {
    return [...this.stamps.values()].find(
      (stamp) => stamp[0] === 'stat' && !(wasSettled(stamp, this.startedAtMs) && stillHolds(stamp)),
    )?.[1];
  }
}
