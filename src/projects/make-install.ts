import fs from 'node:fs';
import path from 'node:path';
import type { Environment } from '../support/context.js';
import type { ProcessResult } from '../support/processes.js';
import type { Build } from './build.js';
import { findFile } from './find-file.js';
import { setsOwnDestination, stageInstall, stageOf } from './stage-install.js';

export const MAKEFILES = ['GNUmakefile', 'makefile', 'Makefile'];

/** What `make install` would do. */
export interface DryRun extends ProcessResult {
  /** The command that was tried, with DESTDIR if the Makefile can take it. */
  command: string[];
  usesPrefix: boolean;
  /** A place in the system that it would write to. */
  stray: string | undefined;
}

/** The text of the Makefile at the top of a project. */
export function readMakefile(root: string): string {
  const name = findFile(root, ...MAKEFILES);
  return name ? fs.readFileSync(path.join(root, name), 'utf8') : '';
}

/** Adds DESTDIR to `make install`. On Windows a prefix has a drive letter, so a Makefile can put nothing in front of it. */
export function withStage(build: Build, install: string[]): string[] {
  return setsOwnDestination(build) || process.platform === 'win32'
    ? install
    : [...install, `DESTDIR=${stageOf(build)}`];
}

/** Asks make what a command that installs would do, and whether it can be given the stage as DESTDIR. */
export async function tryInstall(build: Build, install: string[], environment?: Environment): Promise<DryRun> {
  const { prefix } = build.setup;
  const attempt = async (command: string[]): Promise<DryRun> => {
    const result = await build.ask([...command, '--dry-run'], { environment });
    const stdout = result.stdout.replace(/\/{2,}/g, '/');
    return { ...result, stdout, command, usesPrefix: stdout.includes(prefix), stray: findStray(build, stdout) };
  };
  const staged = await attempt(withStage(build, install));
  // Some Makefiles take DESTDIR for the prefix itself, and would put the whole library in the wrong place.
  const isMisread = staged.stdout.includes(stageOf(build)) && !staged.stdout.includes(stageOf(build) + prefix);
  return isMisread ? attempt(install) : staged;
}

/** Runs a command that came from `withStage` or `tryInstall`. */
export function runMakeInstall(build: Build, command: string[], environment?: Environment): Promise<void> {
  const install = (): Promise<void> => build.run(command, { environment });
  return setsOwnDestination(build) ? install() : stageInstall(build, install);
}

function findStray({ setup: { prefix, root, work } }: Build, commands: string): string | undefined {
  const copies = /^[ \t]*(?:\S*\/)?(?:install|cp|mkdir)[ \t](?:.*[ \t])?["']?(\/[^\s"']+)["']?[ \t]*$/gm;
  return [...commands.matchAll(copies)]
    .map(([, destination]) => destination!)
    .filter((destination) => /^\/(usr|opt|etc|var(?!\/(tmp|folders)\/)|s?bin|lib(32|64)?)(\/|$)/.test(destination))
    .find((destination) => ![prefix, root, work].some((own) => destination.startsWith(own)));
}
