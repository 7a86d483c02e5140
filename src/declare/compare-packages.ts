import type { LockedPackage } from '../needs/lock-file.js';

/** A conda package whose pin moves. Null stands for a package that is not there. */
export interface PackageChange {
  package: string;
  previous: string | null;
  version: string | null;
}

/** Lists the packages that differ. Where only the build differs, each version is given with its build. */
export function comparePackages(before: LockedPackage[], after: LockedPackage[]): PackageChange[] {
  const names = [...new Set([...before, ...after].map(({ name }) => name))].sort();
  return names.flatMap((name) => {
    const [old, now] = [before, after].map((list) => list.find((each) => each.name === name));
    if (old?.checksum === now?.checksum) return [];
    const spell = (each: LockedPackage | undefined): string | null => {
      if (!each || old?.version !== now?.version) return each?.version ?? null;
      return /[^-]+-[^-]+(?=\.(conda|tar\.bz2)$)/.exec(each.download)?.[0] ?? each.version;
    };
    return { package: name, previous: spell(old), version: spell(now) };
  });
}
