import { NeedyError } from '../../base/errors.js';
import { memo } from '../../base/memo.js';
import { compareVersions } from './compare-versions.js';
import type { CondaQuestion, PackageRecord } from './package-record.js';
import { parseSpec, type Spec } from './parse-spec.js';
import type { Channel } from './read-channel.js';

/** A compiler takes under a hundred tries. A search that takes this many needs a real solver. */
const MAX_TRIES = 20_000;

interface Demand {
  spec: Spec;
  /** The package that asks, or undefined for the needs file. */
  asker: string | undefined;
  /** False for an entry of `constrains`, which counts only if something else asks for that package. */
  isNeeded: boolean;
}

/** The packages whose choice led to a dead end. Trying another build of any other package would not help. */
type Culprits = Set<string | undefined>;

/**
 * Chooses one build of each package that the specs lead to. It takes the newest build that fits the choices so far, and
 * goes back to an earlier choice at a dead end.
 */
export function solve({ specs, system, subdir }: CondaQuestion, channel: Channel): PackageRecord[] {
  const [parsed, builds, matching] = [
    new Map<string, Spec>(),
    new Map<string, PackageRecord[]>(),
    new Map<Spec, Set<PackageRecord>>(),
  ];
  const demand = (text: string, asker: string | undefined, isNeeded: boolean): Demand => ({
    spec: memo(parsed, text, () => parseSpec(text)),
    asker,
    isNeeded,
  });
  const buildsOf = (name: string): PackageRecord[] =>
    memo(builds, name, () => {
      if (!name.startsWith('__')) return channel(name).sort(bestFirst);
      return system[name] === undefined ? [] : [{ name, version: system[name], build: '0', url: '' }];
    });
  const fits = (record: PackageRecord, { spec }: Demand): boolean =>
    memo(matching, spec, () => new Set(buildsOf(spec.name).filter((each) => spec.matches(each)))).has(record);
  const chosen = new Map<string, PackageRecord>();
  let [tries, firstDeadEnd] = [0, ''];

  function deadEnd(demands: Demand[]): Culprits {
    const told = demands.map(({ spec, asker }) => `${spec.text}${asker ? ` (for ${asker})` : ''}`);
    firstDeadEnd ||= `no package fits ${told.join(' and ')}`;
    return new Set(demands.map(({ asker }) => asker));
  }

  /** Returns undefined once `chosen` meets every demand. */
  function search(demands: Demand[]): Culprits | undefined {
    const on = (name: string): Demand[] => demands.filter(({ spec }) => spec.name === name);
    const broken = demands.find((each) => chosen.has(each.spec.name) && !fits(chosen.get(each.spec.name)!, each));
    if (broken) return deadEnd(on(broken.spec.name)).add(broken.spec.name);
    const open = [
      ...new Set(demands.flatMap(({ spec, isNeeded }) => (isNeeded && !chosen.has(spec.name) ? spec.name : []))),
    ]
      .map((name) => ({ name, own: on(name) }))
      .map((each) => ({
        ...each,
        left: buildsOf(each.name).filter((build) => each.own.every((one) => fits(build, one))),
      }));
    const next = open.find(({ left }) => left.length === 0) ?? open[0];
    if (!next) return undefined;
    if (next.left.length === 0) return deadEnd(next.own);

    const culprits: Culprits = new Set(next.own.map(({ asker }) => asker));
    for (const build of next.left) {
      if (++tries > MAX_TRIES) throw failure(`Needy's own resolver gave up on`, 'put micromamba on PATH');
      chosen.set(next.name, build);
      const found = search([
        ...demands,
        ...(build.depends ?? []).map((text) => demand(text, next.name, true)),
        ...(build.constrains ?? []).map((text) => demand(text, next.name, text.startsWith('__') && isPresent(text))),
      ]);
      if (!found) return undefined;
      chosen.delete(next.name);
      if (!found.delete(next.name)) return found;
      found.forEach((name) => culprits.add(name));
    }
    return culprits;
  }

  const isPresent = (text: string): boolean => parseSpec(text).name in system;
  const failure = (what: string, hint: string): NeedyError =>
    new NeedyError('source', `${what} ${specs.join(', ')} for ${subdir}`, { detail: [firstDeadEnd], hint });

  if (search(specs.map((text) => demand(text, undefined, true))))
    throw failure('the channel cannot supply', 'check the names and versions');
  return [...chosen.values()].filter(({ name }) => !name.startsWith('__'));
}

/** A channel marks a build that should not be the default by giving it `track_features`. */
function bestFirst(a: PackageRecord, b: PackageRecord): number {
  return (
    Number(Boolean(a.track_features)) - Number(Boolean(b.track_features)) ||
    compareVersions(b.version, a.version) ||
    (b.build_number ?? 0) - (a.build_number ?? 0) ||
    Number(b.url.endsWith('.conda')) - Number(a.url.endsWith('.conda')) ||
    (b.timestamp ?? 0) - (a.timestamp ?? 0)
  );
}
