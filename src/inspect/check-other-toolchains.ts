import { JobPool, settleAll } from '../base/job-pool.js';
import { memo } from '../base/memo.js';
import type { PlannedLibrary } from '../plan/plan-library.js';
import { Explainer } from '../satisfy/explain.js';
import { findOtherToolchains } from '../satisfy/find-other-toolchains.js';
import type { Run } from '../satisfy/run.js';
import { LOOKUPS_AT_ONCE } from '../satisfy/satisfy-plan.js';
import type { Finding } from './finding.js';

/** Each search costs a listing and some receipts. A toolchain is common to all libraries, so a few tell enough. */
const LIBRARIES_SEARCHED = 10;

/** Warns of each shared cache that holds libraries only for other toolchains than this machine's. */
export async function checkOtherToolchains(libraries: PlannedLibrary[], run: Run): Promise<Finding[]> {
  const explainer = new Explainer(run);
  const lookups = new JobPool(LOOKUPS_AT_ONCE);
  const isMissing = async (library: PlannedLibrary): Promise<boolean> => {
    for (const cache of explainer.sharedCachesOf(library))
      if (await explainer.receiptIn(cache, library.key)) return false;
    return true;
  };
  const compiled = libraries.filter(({ inputs, isDev }) => inputs.toolchain && !isDev);
  const missing = await settleAll(compiled.map((library) => lookups.run(() => isMissing(library))));
  const searched = compiled.filter((_, index) => missing[index]).slice(0, LIBRARIES_SEARCHED);

  const groups = new Map<string, { cache: string; names: string[]; others: Set<string>; own: string; fix: string }>();
  const unlisted = new Map<string, string[]>();
  for (const library of searched) {
    const found = await findOtherToolchains(library, explainer);
    if (!found) continue;
    const { own, fix } = found;
    for (const cache of found.unlisted) memo(unlisted, cache, () => []).push(library.subject.name);
    for (const { cache, toolchains } of found.others) {
      const group = memo(groups, `${cache}\n${own}`, () => ({ cache, names: [], others: new Set<string>(), own, fix }));
      group.names.push(library.subject.name);
      toolchains.forEach((name) => group.others.add(name));
    }
  }
  const rest = missing.filter(Boolean).length - searched.length;
  const more = rest > 0 ? ` (${rest} more that it lacks were not examined)` : '';
  return [
    ...[...groups.values()].map(({ cache, names, others, own, fix }): Finding => {
      const text = `holds ${names.join(', ')} only for other toolchains${more}: ${[...others].join(' | ')}; this machine uses ${own}`;
      return { subject: `cache ${cache}`, level: 'warning', text, fix };
    }),
    ...[...unlisted].map(([cache, names]): Finding => {
      const text = `lacks ${names.join(', ')}${more}; it cannot be listed, so whether it has builds for other toolchains is unknown`;
      return { subject: `cache ${cache}`, level: 'ok', text };
    }),
  ];
}
