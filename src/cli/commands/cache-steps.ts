import { NeedyError } from '../../base/errors.js';
import { suggest } from '../../base/suggest.js';
import type { Level } from '../../step-cache/levels.js';
import { type CommandSpec, JSON_OPTION, option, repeatable } from '../command.js';
import type { StepOptions } from '../open-step-caches.js';
import { SIGNING_OPTION } from '../signing-option.js';

const LEVEL_NAMES = 'file, step, branch, pipeline or all';

const SHARED_OPTIONS = [
  repeatable('--manifest <path>', 'a file or folder whose content is the key of the level "file"'),
  option('--cache <cache>', 'use only this folder, URL or backend:NAME'),
  ...['pipeline', 'branch', 'step'].map((name) => option(`--${name} <name>`, "by default the CI service's")),
  option('--strict-cache', 'make a failing cache or a bad object an error'),
  JSON_OPTION,
];

async function levelsOf(given: string[]): Promise<Level[]> {
  const { LEVELS } = await import('../../step-cache/levels.js');
  return [...new Set(given.flatMap((text) => text.split(',')))].map((text) => {
    const level = LEVELS.find((name) => name === text);
    if (!level) throw new NeedyError('usage', `there is no level "${text}"`, { hint: suggest(text, LEVELS) });
    return level;
  });
}

export const cacheSave: CommandSpec<StepOptions & { level: string[]; force?: boolean }> = {
  usage: 'save <paths...>',
  summary: 'keep files or folders for a later CI step',
  options: [
    repeatable('--level <level>', `${LEVEL_NAMES}; may be repeated`).makeOptionMandatory(),
    option('-f, --force', 'replace what is there'),
    option('--publish', 'also write to the caches that the needs file names'),
    SIGNING_OPTION,
    ...SHARED_OPTIONS,
  ],
  async run(invocation, paths) {
    const { savePaths } = await import('../../step-cache/save-paths.js');
    const { withStepCaches } = await import('../open-step-caches.js');
    const { level, force = false } = invocation.options;
    const wanted = await levelsOf(level);
    const levels = await withStepCaches(invocation, paths, (subjects, steps) =>
      savePaths(subjects, wanted, force, steps),
    );
    const words = { saved: 'saved', exists: 'already there; --force replaces it', failed: 'not saved in every cache' };
    for (const each of levels)
      invocation.context.emit({
        type: 'notice',
        message: `${paths.join(', ')} at level ${each.level}: ${words[each.outcome]}`,
      });
    invocation.answer({ levels }, '');
  },
};

export const cacheRestore: CommandSpec<StepOptions & { level: string; failOnMiss?: boolean }> = {
  usage: 'restore <paths...>',
  summary: 'get files or folders that an earlier CI step saved',
  options: [
    option('--level <level>', `the broadest to try: ${LEVEL_NAMES}`).makeOptionMandatory(),
    option('--fail-on-miss', 'exit 1 if no level is there'),
    ...SHARED_OPTIONS,
  ],
  async run(invocation, paths) {
    const { restorePaths } = await import('../../step-cache/restore-paths.js');
    const { withStepCaches } = await import('../open-step-caches.js');
    const [level, second] = await levelsOf([invocation.options.level]);
    if (second)
      throw new NeedyError('usage', 'restore takes one level', {
        hint: 'name the broadest; the narrower ones are tried first',
      });
    const hit = await withStepCaches(invocation, paths, (subjects, steps) => restorePaths(subjects, level!, steps));
    const outcome = hit ? `restored at level ${hit.level} from ${hit.cache}` : `a miss at every level up to ${level}`;
    invocation.context.emit({ type: 'notice', message: `${paths.join(', ')}: ${outcome}` });
    invocation.answer({ outcome: hit ? 'restored' : 'miss', level: null, key: null, cache: null, ...hit }, '');
    if (!hit && invocation.options.failOnMiss) invocation.fail();
  },
};
