import { readElfLibraries } from '../../distribution/binaries/elf-libraries.js';
import type { Shipped } from './deployment.js';

/** Symbol versions that name a feature of the loader, each with the release of glibc that brought it. */
const FEATURES: Record<string, string> = { GLIBC_ABI_DT_RELR: '2.36' };

/** Returns the oldest version of glibc that has all that the files need, or null if none of them needs glibc. */
export function oldestGlibc(shipped: Shipped[]): string | null {
  const versions = shipped
    .flatMap(({ file }) => [...(readElfLibraries(file)?.needed ?? [])])
    // On some processors libgcc_s defines a version with glibc's name.
    .flatMap(([library, needed]) => (library.startsWith('libgcc_s') ? [] : needed))
    .flatMap((version) => FEATURES[version] ?? /^GLIBC_(\d[\d.]*)$/.exec(version)?.[1] ?? []);
  return versions.sort((a, b) => a.localeCompare(b, 'en', { numeric: true })).at(-1) ?? null;
}
