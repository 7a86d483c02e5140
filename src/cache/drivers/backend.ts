import path from 'node:path';
import type { Readable } from 'node:stream';
import { missingTool } from '../../base/errors.js';
import { CHUNK_BYTES, statOf } from '../../host/files.js';
import { findExecutable } from '../../host/find-executable.js';
import * as fs from '../../host/fs.js';
import { lastLines, type ProcessResult, runProcess } from '../../host/processes.js';
import { claimTemporaryFolder } from '../../host/temporary-file.js';
import { withRetries } from '../../net/retries.js';
import { Watchdog } from '../../net/watchdog.js';
import { type CacheDriver, type DriverSetup, type ObjectKey, transferAllowanceMs, unlisted } from '../driver.js';

const POLL_MS = 200;

class CommandFailed extends Error {}

/**
 * Makes a driver that runs a program `cache_NAME` with `exists KEY`, `get KEY FILE` and `save KEY FILE`, as Buildkite's
 * cache plugin does.
 */
export function backendDriver({ address, options, limits, context }: DriverSetup): CacheDriver {
  const name = `cache_${options.backend}`;
  const program = findExecutable(name, context.environment);
  if (!program) throw missingTool(name, 'use this cache');

  // A backend may use a key as a file's name, so the key that it gets must hold no slash.
  const flatten = (key: ObjectKey): string => [address || [], key].flat().join('/').replaceAll('/', '--');

  async function call(
    args: string[],
    watchdog = new Watchdog(limits.idleTimeoutMs, limits.signal),
  ): Promise<ProcessResult> {
    const { environment, directory } = context;
    return watchdog.during(
      runProcess([program!, ...args], { environment, directory, signal: watchdog.signal, supervised: true }),
    );
  }

  async function insist(args: string[], watchdog: Watchdog): Promise<void> {
    const attempt = async (): Promise<void> => {
      const { status, stderr } = await call(args, watchdog);
      if (status !== 0)
        throw new CommandFailed(
          [`"${name} ${args[0]}" failed with status ${status}`, ...lastLines(stderr, 1)].join(': '),
        );
    };
    await withRetries(limits, attempt, (error) => error instanceof CommandFailed);
  }

  const exists = async (key: ObjectKey): Promise<boolean> => (await call(['exists', flatten(key)])).status === 0;

  async function get(key: ObjectKey): Promise<Readable | undefined> {
    if (!(await exists(key))) return undefined;
    const claim = claimTemporaryFolder();
    const folder = claim.path;
    const watchdog = new Watchdog(limits.idleTimeoutMs, limits.signal);
    // The program may write under any name, so the growth of any file in the folder counts as progress.
    let seen = 0;
    const poll = setInterval(() => {
      const bytes = fs
        .readdirSync(folder)
        .reduce((sum, entry) => sum + (statOf(path.join(folder, entry))?.size ?? 0), 0);
      if (bytes !== seen) watchdog.touch();
      seen = bytes;
    }, POLL_MS);
    try {
      await insist(['get', flatten(key), path.join(folder, 'object')], watchdog);
      return (await fs.promises().open(path.join(folder, 'object'))).createReadStream({ highWaterMark: CHUNK_BYTES });
    } finally {
      clearInterval(poll);
      claim.release();
    }
  }

  async function set(key: ObjectKey, file: string, { replace = false } = {}): Promise<'stored' | 'exists'> {
    if (!replace && (await exists(key))) return 'exists';
    await insist(
      ['save', flatten(key), file],
      new Watchdog(limits.idleTimeoutMs + transferAllowanceMs(fs.statSync(file).size), limits.signal),
    );
    return 'stored';
  }

  return {
    get,
    set,
    maintain: () => unlisted([`${name} has no way to list or delete. Set an expiry in the store behind it.`]),
  };
}
