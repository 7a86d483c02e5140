import path from 'node:path';
import type { Digest } from '../base/digest.js';
import { NeedyError } from '../base/errors.js';
import { settleAll } from '../base/job-pool.js';
import { counted } from '../base/units.js';
import { distributionObject, formatKey, type Key } from '../cache/object-keys.js';
import type { Cache } from '../cache/open-cache.js';
import type { Delivery, Tier } from '../cache/tiers.js';
import { Packer } from '../distribution/pack-distribution.js';
import { readDistribution } from '../distribution/read-distribution.js';
import { plainReceipt, serializeReceipt } from '../distribution/receipt.js';
import { recordBuild } from '../distribution/record-build.js';
import { TextRelocator } from '../distribution/relocate-text.js';
import { signReceipt } from '../distribution/signatures.js';
import { isDirectory, isFile, remove } from '../host/files.js';
import * as fs from '../host/fs.js';
import type { Level, Subjects } from './levels.js';
import { listEntries } from './list-entries.js';
import { type StepCaches, TIMES } from './step-caches.js';
import { findMatches, type StepPath, textOf } from './step-path.js';
import { warnOfExpansion } from './warn-of-expansion.js';

export interface Saved {
  level: Level;
  key: string;
  outcome: 'saved' | 'exists' | 'failed';
}

/**
 * Saves the paths at each level, in each writable cache that lacks them. The paths are packed at most once, and not at
 * all if no cache needs them.
 */
export async function savePaths(
  subjects: Subjects,
  levels: Level[],
  force: boolean,
  steps: StepCaches,
): Promise<Saved[]> {
  const { caches } = steps;
  const wanted = levels.map((level) => ({ level, ...subjects.keyFor(level) }));
  const absent = subjects.paths.find((each) =>
    each.pattern.length > 0 ? findMatches(each).length === 0 : !isFile(each.root) && !isDirectory(each.root),
  );
  if (absent)
    throw new NeedyError('usage', `there is nothing to save at ${textOf(absent)}`, {
      hint: 'save after the step that makes it',
    });
  warnOfExpansion(subjects.paths, steps.context);
  if (subjects.fork !== undefined)
    steps.context.emit({
      type: 'notice',
      message: `This job builds a pull request from ${subjects.fork}, so what it saves is kept apart from the project's own.`,
    });
  const { signingKey, refusal } = steps.trust.sharingOf([]);
  const isTrusted = refusal === undefined;
  let packing: ReturnType<typeof packPaths> | undefined;
  const saved: Saved[] = [];

  for (const { level, key, inputs } of wanted) {
    const name = distributionObject(key);
    const writable = writableTiers(key, isTrusted, steps);
    // The existing object is read to its end. If only its receipt were checked, an object with damage further in would
    // never be replaced.
    const holds = (cache: Cache): Promise<unknown> =>
      caches.readFrom(cache, name, (content) =>
        readDistribution(content, key, { admit: (heading) => steps.trust.admit(key, heading, cache) }),
      );
    const held = await settleAll(writable.map(async ({ cache }) => !force && holds(cache)));
    const lacking = writable.filter((_, index) => !held[index]);
    let deliveries: Delivery[] = lacking.map(({ cache }) => ({ cache, outcome: 'failed' }));
    const packed =
      lacking.some(({ cache }) => caches.health.takesWrites(cache)) &&
      (await (packing ??= packPaths(subjects.paths, steps)));
    if (packed) {
      const receipt = plainReceipt(key, inputs, packed.digest);
      const file = steps.temporary();
      await packed.packer.write(receipt, signingKey && signReceipt(serializeReceipt(receipt), signingKey), file);
      deliveries = await caches.write(name, file, lacking, { replace: force, trusted: isTrusted });
      recordBuild(deliveries, key, { receipt, origins: [] });
      remove(file);
    }
    const outcomes = deliveries.map(({ outcome }) => outcome);
    saved.push({
      level,
      key: formatKey(key),
      outcome: outcomes.includes('failed') ? 'failed' : outcomes.includes('stored') ? 'saved' : 'exists',
    });
  }
  await caches.tidy();
  return saved;
}

function writableTiers(key: Key, isTrusted: boolean, steps: StepCaches): Tier[] {
  const writable = steps.tiersOf(key).filter((tier) => tier.writable);
  if (writable.length === 0)
    throw new NeedyError('usage', 'there is no cache to write to', {
      hint: 'name one with --cache, or give --publish',
    });
  if (isTrusted || steps.caches.shared(writable).length === 0) return writable;
  throw new NeedyError('usage', 'this project would refuse what is saved, since no trusted key signs it', {
    hint: 'give one in NEEDY_SIGNING_KEY or --signing-key',
  });
}

async function packPaths(
  paths: StepPath[],
  { settings, temporary, context }: StepCaches,
): Promise<{ packer: Packer; digest: Digest }> {
  const [scratch, timesFile] = [temporary(), temporary()];
  const listed = listEntries(paths, path.dirname(scratch));
  fs.writeFileSync(
    timesFile,
    JSON.stringify(listed.map(({ file }) => Number(fs.lstatSync(file, { bigint: true }).mtimeNs / 1000n))),
  );
  listed.push({ path: TIMES, file: timesFile, type: 'file', stats: { ...fs.statSync(timesFile), mode: 0o644 } });
  context.emit({ type: 'notice', message: `packing ${counted(listed.length - 1, 'entry', 'entries')}` });
  const packer = new Packer({ scratch, level: settings['compression-level'], signal: context.signal });
  return { packer, digest: await packer.addAll(listed, new TextRelocator({ workspace: '', root: undefined }, '')) };
}
