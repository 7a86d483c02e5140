import { EARLY_STANDARDS } from '../../toolchain/cmake-flags.js';

/** Returns a profile's spelling of a C++ standard such as `gnu17` or `c++2a`, or undefined if it is none. */
export function cxxStandardOf(text: string | undefined): string | undefined {
  const year = /^(?:cxx_std_|(?:c|gnu|vc)(?:\+\+)?)?(\d\w)$/.exec(text ?? '')?.[1] ?? '';
  return EARLY_STANDARDS[year] ?? (/^(98|11|14|17|20|23|26)$/.test(year) ? year : undefined);
}

/** Returns the latest of the standards. */
export function latestStandard(standards: (string | undefined)[]): string | undefined {
  const known = standards.filter((standard) => standard !== undefined);
  return known.sort((a, b) => (Number(a) % 98) - (Number(b) % 98)).at(-1);
}
