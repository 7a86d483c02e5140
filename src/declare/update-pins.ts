import { compareText } from '../base/canonical-json.js';
import { settleAll } from '../base/job-pool.js';
import { tagOf } from '../needs/lock-file.js';
import type { Checkout } from '../plan/checkout.js';
import { Pins } from '../plan/pins.js';
import { selectLibraries } from '../plan/select-libraries.js';
import type { Target } from '../toolchain/targets.js';

export interface Update {
  name: string;
  requested: string;
  previous: string | null;
  commit: string;
  /** The tag that is now pinned, or null if the pin is of a branch. */
  tag: string | null;
  previousTag: string | null;
}

export async function updatePins(checkout: Checkout, patterns: string[], targets: Target[]): Promise<Update[]> {
  const readings = await Promise.all(targets.map((target) => checkout.needs(target)));
  const libraries = readings.flatMap((needs) => selectLibraries(needs, patterns));
  const pins = new Pins(
    checkout,
    libraries.map(({ name }) => name),
  );
  await settleAll(
    libraries.flatMap((library) => (library.source.kind === 'repository' ? pins.pin(library, library.source) : [])),
  );
  pins.save(readings);
  return pins.resolved
    .map(({ pin, previous }) => ({
      name: pin.library,
      requested: pin.requested.replace(/^semver:/, ''),
      previous: previous?.commit ?? null,
      commit: pin.commit,
      tag: tagOf(pin) ?? null,
      previousTag: tagOf(previous) ?? null,
    }))
    .sort((a, b) => compareText(a.name, b.name));
}
