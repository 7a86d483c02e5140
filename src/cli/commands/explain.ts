import path from 'node:path';
import { NeedyError } from '../../base/errors.js';
import { formatKey, isObjectKey, type KeyHash, parseObjectKey } from '../../cache/object-keys.js';
import { isFile } from '../../host/files.js';
import { describeDifference } from '../../plan/differences.js';
import type { PlannedLibrary } from '../../plan/plan-library.js';
import type { Baseline, Change, Explainer } from '../../satisfy/explain.js';
import type { OtherToolchains } from '../../satisfy/find-other-toolchains.js';
import type { BuildFolder } from '../../workspace/build-folders.js';
import { type CommandSpec, JSON_OPTION, OFFLINE_OPTION, option, TARGET_OPTIONS } from '../command.js';
import { formatTable } from '../format-table.js';
import type { Invocation } from '../invocation.js';

export const explain: CommandSpec<{ against?: string }> = {
  usage: 'explain <library>',
  summary: 'say why a library would be built, and what each cache answers',
  options: [
    option('--against <key-or-file>', 'compare with a cached key, a distribution, or the output of "key --json"'),
    ...TARGET_OPTIONS,
    OFFLINE_OPTION,
    JSON_OPTION,
  ],
  async run(invocation, [name = '']) {
    const { Explainer } = await import('../../satisfy/explain.js');
    const { findOtherToolchains } = await import('../../satisfy/find-other-toolchains.js');
    const { isUpToDate } = await import('../../workspace/is-up-to-date.js');
    const { withRun } = await import('../../satisfy/run.js');
    const { against } = invocation.options;
    const library = await invocation.planOne(name, { readOnly: true });
    await withRun(await invocation.openCheckout(), {}, async (run) => {
      const explainer = new Explainer(run);
      const caches = await explainer.answers(library);
      const baseline = await (against
        ? givenBaseline(against, library, explainer, invocation)
        : explainer.baseline(library));
      const changes = baseline ? await explainer.changes(library, baseline.inputs) : [];
      const toolchains = (await findOtherToolchains(library, explainer)) ?? null;
      const isCached = caches.some(({ answer }) => answer === 'hit');
      const action = (await isUpToDate(library, run.workspace)) ? 'none' : isCached ? 'restore' : 'build';
      const key = formatKey(library.key);
      const verdict = { none: 'is up to date', restore: 'would be restored', build: 'would be built' }[action];
      const { livingBuildFolders } = await import('../../workspace/build-folders.js');
      const folders = livingBuildFolders(run.checkout.layout).flatMap(({ folder, unmatched }) =>
        unmatched.map((each) => ({ folder, ...each })),
      );
      const lines = [
        `${name} ${verdict}${library.isDev ? ', since it is in dev mode' : ''}.`,
        `Its key is ${key}`,
        '',
        describeBaseline(baseline, changes.length > 0),
        ...changeLines(changes, '  '),
        ...(caches.length > 0 ? ['', 'The caches answer:'] : []),
        ...formatTable(
          caches.map(({ cache, answer, message }) => [`  ${cache}`, message ? `${answer}: ${message}` : answer]),
        ),
        ...(toolchains ? describeToolchains(toolchains, name) : []),
        ...folders.flatMap(describeFolder),
      ];
      const compared = baseline ? { kind: baseline.kind, hash: baseline.hash, cache: baseline.cache ?? null } : null;
      invocation.answer(
        { ...library.subject, key, action, against: compared, changes, caches, toolchains, folders },
        lines,
      );
    });
  },
};

async function givenBaseline(
  text: string,
  library: PlannedLibrary,
  explainer: Explainer,
  { context }: Invocation,
): Promise<Baseline> {
  const { readInputs } = await import('../../distribution/read-inputs.js');
  const { hashInputs } = await import('../../distribution/receipt.js');
  const file = path.resolve(context.directory, text);
  if (isFile(file)) {
    const inputs = await readInputs(file);
    return { kind: 'given', hash: hashInputs(inputs), inputs };
  }
  const whole = /^[0-9a-f]{64}$/.test(text) ? formatKey({ ...library.key, hash: text as KeyHash }) : text;
  const name = `${whole.replace(/\/distribution\.tar\.gz$/, '')}/distribution.tar.gz`;
  const parsed = isObjectKey(name) && !name.includes('/../') ? parseObjectKey(name) : undefined;
  const found = parsed && 'key' in parsed ? await explainer.cached(library, parsed.key) : undefined;
  if (found) return { ...found, kind: 'given' };
  throw new NeedyError(
    parsed ? 'not-cached' : 'usage',
    parsed ? `no cache holds ${whole}` : `"${text}" is neither a key nor a file`,
    {
      hint: `on the other machine, save the output of "needy key ${library.subject.name} --json", and give that file`,
    },
  );
}

function describeBaseline(baseline: Baseline | undefined, differs: boolean): string {
  if (!baseline) return 'It is not installed, and no cache lists a build of it to compare with.';
  const other = {
    installed: 'the installed build',
    cached: `the nearest build in ${baseline.cache}`,
    given: 'the given build',
  }[baseline.kind];
  return differs
    ? `Its inputs differ from those of ${other} (${baseline.hash.slice(0, 12)}):`
    : `Its inputs are those of ${other}.`;
}

function changeLines(changes: Change[], indent: string): string[] {
  return changes.flatMap((change) => [
    indent + describeDifference(change),
    ...changeLines(change.causes ?? [], `${indent}  `),
  ]);
}

function describeToolchains({ own, others, unlisted, fix }: OtherToolchains, name: string): string[] {
  const held = others.flatMap(({ cache, toolchains }) => [
    `The cache ${cache} holds it only for other toolchains:`,
    ...toolchains.map((toolchain) => `  ${toolchain}`),
  ]);
  const unknown = [
    `Needy cannot list ${unlisted.join(' or ')}, so it cannot tell whether ${name} is there for another toolchain than ${own}.`,
    `To compare, run "needy key ${name} --json" on the machine that fills the cache, and give the output to --against.`,
  ];
  return [
    ...(held.length > 0 ? ['', ...held, `This machine builds it with ${own}.`, `To share builds, ${fix}.`] : []),
    ...(unlisted.length > 0 ? ['', ...unknown] : []),
  ];
}

/** Tells how to declare the profile that a CMake build folder would match, so that CI can prebuild for that folder. */
function describeFolder({
  folder,
  configuration,
  profile,
}: BuildFolder['unmatched'][0] & { folder: string }): string[] {
  const name = [path.basename(folder), configuration]
    .join('-')
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .replace(/^-|-$/g, '');
  const quoted = (value: string): string => (/^[\w=+./-]+( [\w=+./-]+)*$/.test(value) ? value : JSON.stringify(value));
  return [
    '',
    `The flags of the build folder ${folder}${configuration && ` (${configuration})`} match no profile. This one would:`,
    '  profiles:',
    `    ${['release', 'debug', ''].includes(name) ? 'mine' : name.slice(0, 40)}:`,
    ...Object.entries(profile).map(([key, value]) => `      ${key}: ${quoted(value)}`),
  ];
}
