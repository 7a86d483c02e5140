import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isWithin } from '../base/paths.js';
import { type Claim, claimScratch } from '../host/claims.js';
import { namesIn, readState, writeFile } from '../host/files.js';

// While a library is being built, the installations that it needs must stay as they are. Each build lists them in a
// claim of its own. A run that wants to replace an installation waits until no running process's claim lists it.

const LIST = 'uses.json';
const ASKS_EVERY_MS = 100;

/** The content of a claim: which build is using which installations. */
export interface Use {
  /** The library that is being built. */
  library: string;
  pid: number;
  /** The build directories that the library is being built against. */
  prefixes: string[];
}

/** Keeps other runs from replacing these installations until the claim is released. */
export function claimUse(folder: string, use: Use): Claim {
  const claim = claimScratch(folder);
  writeFile(path.join(claim.path, LIST), JSON.stringify(use));
  return claim;
}

/** Waits until no build uses the build directory `prefix`. If it has to wait, it calls `onWait` once. */
export async function waitUntilUnused(
  folder: string,
  prefix: string,
  { signal, onWait }: { signal: AbortSignal; onWait: (use: Use) => void },
): Promise<void> {
  const findUse = (): Use | undefined =>
    namesIn(folder)
      .map((name) => readState<Use>(path.join(folder, name, LIST)))
      .find((use) => use?.prefixes.some((used) => isWithin(prefix, used)));
  for (let isFirst = true; findUse(); isFirst = false) {
    // A claim is made and released only because making a claim removes the claims of processes that have died.
    claimScratch(folder).release();
    const use = findUse();
    if (!use) return;
    if (isFirst) onWait(use);
    await sleep(ASKS_EVERY_MS, undefined, { signal });
  }
}
