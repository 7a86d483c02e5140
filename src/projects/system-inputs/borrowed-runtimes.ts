import { readElfLibraries } from '../../distribution/binaries/elf-libraries.js';
import type { Requirement } from '../../distribution/receipt.js';
import type { InstalledToolchain } from '../../toolchain/pinned/installed-toolchain.js';
import type { SystemSearch } from './system-search.js';

/**
 * A pinned toolchain without a sysroot builds against this machine's C library, which is in no key. What it builds may
 * fail with an older C library, so this returns a requirement for the version at hand. The C++ library is treated alike.
 */
export function borrowedRuntimes(
  { hasOwnLibc, hasOwnCxxLibrary }: InstalledToolchain,
  search: SystemSearch,
): Requirement[] {
  const machine = search.isCross ? undefined : readElfLibraries(process.execPath)?.machine;
  const require = (name: string, series: RegExp): Requirement[] => {
    const versions = (machine && search.findLoaded(name, machine)?.versions.filter((each) => series.test(each))) || [];
    const newest = versions.toSorted((a, b) => a.localeCompare(b, 'en', { numeric: true })).slice(-1);
    return machine && newest.length > 0 ? [{ kind: 'soname', name, machine, versions: newest }] : [];
  };
  return [
    ...(hasOwnLibc ? [] : require('libc.so.6', /^GLIBC_\d/)),
    ...(hasOwnCxxLibrary ? [] : require('libstdc++.so.6', /^GLIBCXX_\d/)),
  ];
}
