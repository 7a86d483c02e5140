import path from 'node:path';
import validate from '#validators/lock';
import schema from '../../schemas/lock.schema.json';
import { compareText } from '../base/canonical-json.js';
import { conform } from '../documents/conform.js';
import { Document } from '../documents/document.js';
import { readText } from '../documents/read-text.js';
import { isFile, writeAtomically } from '../host/files.js';
import * as fs from '../host/fs.js';

const LOCK_FORMAT = 1;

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
}

export function requestId({ library, repository, requested }: Request): string {
  return [library, repository, requested].join('\n');
}

/** Indexes pins by their request. If two pins have the same request, the later pin wins. */
export function byRequest(pins: Pin[]): Map<string, Pin> {
  return new Map(pins.map((pin) => [requestId(pin), pin]));
}

/** Reads the pins in the lock. A lock that is absent or empty has none. */
export function readPins(lockFile: string): Pin[] {
  if (!isFile(lockFile)) return [];
  const label = path.basename(lockFile);
  const document = new Document(readText(lockFile, label), (line) => ({ place: `${label}:${line}` }));
  if (document.value === null) return [];
  if (document.value instanceof Map && Number(document.value.get('format')) > LOCK_FORMAT) {
    throw document.error(['format'], 'is that of a newer Needy', 'upgrade Needy');
  }
  const { pins } = conform<{ pins: Pin[] }>(document, [schema], validate);
  return pins.map((pin) => ({ ...pin, commit: pin.commit.toLowerCase() }));
}

/** Writes the lock, with its pins sorted. If there are no pins, it removes the file. */
export function writePins(lockFile: string, pins: Pin[]): void {
  if (pins.length === 0) return fs.rmSync(lockFile, { force: true });
  const sorted = pins
    .toSorted((a, b) => compareText(requestId(a), requestId(b)))
    .map(({ library, repository, requested, ref, commit }) => ({ library, repository, requested, ref, commit }));
  writeAtomically(lockFile, `${JSON.stringify({ format: LOCK_FORMAT, pins: sorted }, null, 2)}\n`);
}

export function tagOf(pin: Pick<Pin, 'ref'> | undefined): string | undefined {
  return /^refs\/tags\/(.+)/.exec(pin?.ref ?? '')?.[1];
}

/** Returns a name for a commit in messages: its tag, or else the start of its hash. */
export function nameOfCommit(found: Pick<Pin, 'ref' | 'commit'>): string {
  return tagOf(found) ?? found.commit.slice(0, 12);
}
