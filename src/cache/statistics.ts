import path from 'node:path';
import { isFile, namesIn, uniqueName } from '../host/files.js';
import * as fs from '../host/fs.js';
import { writeState } from './permissions.js';
import type { MissReason } from './rejection.js';

export type Counter =
  `hit ${string}` | `miss ${MissReason}` | `cc ${string}` | 'saved-seconds' | 'installed-bytes' | 'packed-bytes';
export type Counters = Partial<Record<Counter, number>>;

/**
 * Each run appends a line to the statistics file, which needs no lock. At this size the file is set aside, and its
 * lines are added up later, once no run can still have it open.
 */
export const COMPACT_AT_BYTES = 1 << 18;
const CLOSED_AFTER_MS = 60_000;

export function statisticsFile(root: string): string {
  return path.join(root, '.needy', 'statistics-1');
}

export function addCounters(total: Counters, more: Counters): Counters {
  for (const [name, count] of Object.entries(more) as [Counter, number][]) total[name] = (total[name] ?? 0) + count;
  return total;
}

function allFiles(root: string): string[] {
  const { dir, base } = path.parse(statisticsFile(root));
  return namesIn(dir)
    .filter((name) => name.startsWith(base))
    .map((name) => path.join(dir, name));
}

function readCounters(file: string): Counters {
  const lines = isFile(file) ? fs.readFileSync(file, 'utf8').split('\n') : [];
  return lines.reduce<Counters>((total, line) => {
    try {
      return addCounters(total, JSON.parse(line) as Counters);
    } catch {
      return total;
    }
  }, {});
}

export function readStatistics(root: string): Counters {
  return allFiles(root).map(readCounters).reduce(addCounters, {});
}

export function appendStatistics(root: string, counters: Counters): void {
  const file = statisticsFile(root);
  const append = (more: Counters): void => fs.appendFileSync(file, `${JSON.stringify(more)}\n`);
  if (Object.keys(counters).length === 0) return;
  writeState(root, file, () => {
    append(counters);
    if (fs.statSync(file).size < COMPACT_AT_BYTES) return;
    fs.renameSync(file, `${file}.${uniqueName()}`);
    // The new file is made here, so that it gets the permissions of the cache and not those of the next writer.
    fs.appendFileSync(file, '');
    for (const old of allFiles(root).filter(
      (each) => each !== file && Date.now() - fs.statSync(each).mtimeMs > CLOSED_AFTER_MS,
    )) {
      const total = readCounters(old);
      // Of two runs that add up one file, only one can remove it.
      fs.unlinkSync(old);
      append(total);
    }
  });
}

export function zeroStatistics(root: string): void {
  for (const file of allFiles(root)) fs.rmSync(file, { force: true });
}
