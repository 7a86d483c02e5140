import path from 'node:path';
import type { Environment } from '../base/context.js';
import { namesIn } from '../host/files.js';
import * as fs from '../host/fs.js';
import { unobserved } from '../host/observer.js';
import { shortcutMode } from './shortcut-mode.js';
import { defaultCacheFolder } from './user-folders.js';

/** Holds one user's shortcuts, any of which may be deleted. It is apart from the local cache, which others may write. */
export function stateFolder(environment: Environment): string {
  return environment.NEEDY_STATE_DIR
    ? path.resolve(environment.NEEDY_STATE_DIR)
    : `${defaultCacheFolder(environment)}-state`;
}

/** So many digits of an id name a file, so a kind has a bounded number of files and needs no cleaning. */
const DIGITS = { runs: 2, compilers: 2, drivers: 3, calls: 3, sources: 3 };

type Kind = keyof typeof DIGITS;

/** An id has two places. With one, two answers that every run needs could displace each other for ever. */
function placesOf(kind: Kind, id: string, environment: Environment): string[] {
  const [folder, digits] = [`${stateFolder(environment)}/${kind}-1`, DIGITS[kind]];
  return [0, digits].map((start) => `${folder}/${id.slice(start, start + digits)}`);
}

function readPlace<T>(file: string, id: string): T | undefined {
  try {
    const text = fs.readFileSync(file, 'utf8');
    return text.startsWith(`${id}\n`) ? (JSON.parse(text.slice(id.length)) as T) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * What was remembered under this id. The observer is not told of the read: a shortcut only repeats what its stamps vouch
 * for, so the caller passes those on instead.
 */
export function recall<T>(kind: Kind, id: string, environment: Environment): T | undefined {
  if (shortcutMode(environment) === 'off') return undefined;
  const [first, second] = placesOf(kind, id, environment);
  return unobserved(() => readPlace<T>(first!, id) ?? readPlace<T>(second!, id));
}

/** Takes the place that the id already has, or else the one that is empty or older. */
export function remember(kind: Kind, id: string, value: object, environment: Environment): void {
  if (shortcutMode(environment) === 'off') return;
  const places = placesOf(kind, id, environment);
  const file = places.find((place) => readPlace(place, id)) ?? places.sort((a, b) => writtenAt(a) - writtenAt(b))[0]!;
  keepShortcut(file, `${id}\n${JSON.stringify(value)}`);
}

function writtenAt(file: string): number {
  try {
    return fs.statSync(file).mtimeMs;
  } catch {
    return 0;
  }
}

/** Writes a file whole, or not at all. False if it couldn't, which costs only time. */
export function keepShortcut(file: string, content: string | Buffer): boolean {
  const staged = `${file}.${process.pid}.${Math.random().toString(36).slice(2)}`;
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
    fs.writeFileSync(staged, content);
    fs.renameSync(staged, file);
    return true;
  } catch {
    fs.rm(staged, () => {});
    return false;
  }
}

/** The names of shortcuts and of their staged files. A folder such as `compiled` may hold the user's own files too. */
const SWEPT_NAME = /^([0-9a-f]{2,3}|[0-9a-f]{64})(\.\d+\.\w+)?$|^[\w-]+\.js\.\w+-\d/;

/** Removes the shortcuts that have not been written for so long. Those in use are made again. */
export function sweepShortcuts(environment: Environment, maxAgeMs: number): void {
  for (const kind of [...Object.keys(DIGITS).map((name) => `${name}-1`), 'compiled', 'down']) {
    const folder = path.join(stateFolder(environment), kind);
    const names = namesIn(folder).filter((name) => SWEPT_NAME.test(name));
    for (const file of names.map((name) => path.join(folder, name)))
      if (Date.now() - writtenAt(file) >= maxAgeMs) fs.rmSync(file, { force: true });
  }
}
