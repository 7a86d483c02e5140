import path from 'node:path';
import validate from '#validators/lock';
import schema from '../../schemas/lock.schema.json';
import needsSchema from '../../schemas/needs.schema.json';
import recipeSchema from '../../schemas/recipe.schema.json';
import { compareText } from '../base/canonical-json.js';
import { conform } from '../documents/conform.js';
import { Document } from '../documents/document.js';
import { readText } from '../documents/read-text.js';
import { isFile, writeAtomically } from '../host/files.js';
import * as fs from '../host/fs.js';
import type { LockedRecipe } from './catalogue/recipe.js';

const LOCK_FORMAT = 2;

export const FULL_HASH = /^([0-9a-f]{40}|[0-9a-f]{64})$/i;

/** What a needs file asks of a repository. */
export interface Request {
  library: string;
  /** Without credentials, and relative to the project if it is a path. */
  repository: string;
  requested: string;
}

export interface Pin extends Request {
  ref?: string | undefined;
  commit: string;
  /** The hash of the tag itself. It is pinned only for a shared source, so that a cache can't forge the tag. */
  tagObject?: string | undefined;
}

export interface PinnedChecksum {
  library: string;
  /** Without credentials, and relative to the project if it is a path. */
  download: string;
  checksum: string;
}

export interface LockedPackage {
  name: string;
  version: string;
  /** Without credentials. */
  download: string;
  checksum: string;
  license?: string;
}

/** What a library's conda specs led to, for one target. */
export interface CondaPin {
  library: string;
  /** Conda's name for the target, such as `linux-64`. */
  subdir: string;
  specs: string[];
  packages: LockedPackage[];
}

export interface Lock {
  pins: Pin[];
  downloads: PinnedChecksum[];
  recipes: LockedRecipe[];
  conda: CondaPin[];
}

export function condaPinId({ library, subdir, specs }: Omit<CondaPin, 'packages'>): string {
  return [library, subdir, ...specs].join('\n');
}

export function requestId({ library, repository, requested }: Request): string {
  return [library, repository, requested].join('\n');
}

/** Indexes pins by their request. If two pins have the same request, the later pin wins. */
export function byRequest(pins: Pin[]): Map<string, Pin> {
  return new Map(pins.map((pin) => [requestId(pin), pin]));
}

/** A run reads the lock several times, and checking one with many recipes is slow. */
let lastRead: { text: string; lock: Lock } | undefined;

/** Reads the lock. A lock that is absent or empty pins nothing. */
export function readLock(lockFile: string): Lock {
  const empty = { pins: [], downloads: [], recipes: [], conda: [] };
  if (!isFile(lockFile)) return empty;
  const label = path.basename(lockFile);
  const text = readText(lockFile, label);
  if (lastRead?.text !== text) lastRead = { text, lock: parseLock(text, label) ?? empty };
  return structuredClone(lastRead.lock);
}

function parseLock(text: string, label: string): Lock | undefined {
  const document = new Document(text, (line) => ({ place: `${label}:${line}` }));
  if (document.value === null) return undefined;
  if (document.value instanceof Map && Number(document.value.get('format')) > LOCK_FORMAT) {
    throw document.error(['format'], 'is that of a newer Needy', 'upgrade Needy');
  }
  const lock = conform<Pick<Lock, 'pins'> & Partial<Lock>>(document, [schema, recipeSchema, needsSchema], validate);
  const { pins, downloads = [], recipes = [], conda = [] } = lock;
  return { pins: pins.map((pin) => ({ ...pin, commit: pin.commit.toLowerCase() })), downloads, recipes, conda };
}

/** Writes the lock, sorted, in the oldest format that can hold it. If it pins nothing, the file is removed. */
export function writeLock(lockFile: string, lock: Lock): void {
  if (Object.values(lock).flat().length === 0) return fs.rmSync(lockFile, { force: true });
  const pins = lock.pins
    .toSorted((a, b) => compareText(requestId(a), requestId(b)))
    .map(({ library, repository, requested, ref, commit, tagObject }) => ({
      library,
      repository,
      requested,
      ref,
      commit,
      tagObject,
    }));
  // The sort is stable. Of two recipes for one library, the older comes first and is chosen wherever it suits.
  const byLibrary = (a: { library: string }, b: { library: string }): number => compareText(a.library, b.library);
  const [downloads, recipes] = [lock.downloads.toSorted(byLibrary), lock.recipes.toSorted(byLibrary)];
  const conda = lock.conda.toSorted((a, b) => compareText(condaPinId(a), condaPinId(b)));
  const content =
    downloads.length + recipes.length + conda.length > 0 || pins.some(({ tagObject }) => tagObject)
      ? { format: LOCK_FORMAT, pins, downloads, recipes, ...(conda.length > 0 && { conda }) }
      : { format: 1, pins };
  writeAtomically(lockFile, `${JSON.stringify(content, null, 2)}\n`);
}

export function tagOf(pin: Pick<Pin, 'ref'> | undefined): string | undefined {
  return /^refs\/tags\/(.+)/.exec(pin?.ref ?? '')?.[1];
}

/** Returns a name for a commit in messages: its tag, or else the start of its hash. */
export function nameOfCommit(found: Pick<Pin, 'ref' | 'commit'>): string {
  return tagOf(found) ?? found.commit.slice(0, 12);
}
