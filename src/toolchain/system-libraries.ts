import { wordsOf } from '../base/words-of.js';
import type { Target } from './targets.js';

/** The names that an archive defines for others, and those that it uses without defining them. */
export interface Symbols {
  defined: Set<string>;
  used: string[];
}

const MATH_FUNCTIONS = wordsOf(`
  a?(sin|cos|tan)h? atan2 sincos cbrt ceil floor trunc l?l?round roundeven l?l?rint nearbyint erfc? exp(2|10|m1)? log(2|10|1p|b)?
  ilogb fabs fdim fma fmax fmin fmod hypot [lt]gamma nan nextafter nexttoward pow sqrt remainder remquo scalbl?n [jy][01n]
  c(a?(sin|cos|tan)h?|abs|arg|exp|log|pow|proj|sqrt)`).join('|');

/**
 * The parts of the C library that need a linker flag of their own. Each entry has the flag, the systems that need the
 * flag, and the symbols that show that an archive uses the part.
 */
const SEPARATE_PARTS: { flag: string; systems: RegExp; symbols: RegExp }[] = [
  { flag: '-latomic', systems: /linux/, symbols: /^__atomic_(?!thread_fence|signal_fence)/ },
  {
    flag: '-lm',
    systems: /linux|android|bsd|none/,
    symbols: new RegExp(
      `^((__)?(${MATH_FUNCTIONS})[fl]?(_r|_finite)?|fe(get|set|clear|raise|test|hold|update|enable|disable)(round|env|except(flag)?)|_ZGV\\w+_(${MATH_FUNCTIONS})f?)$`,
    ),
  },
  { flag: '-ldl', systems: /linux|android/, symbols: /^dl(m?open|v?sym|close|error|addr1?|info)$/ },
  { flag: '-lrt', systems: /linux/, symbols: /^(shm_(open|unlink)|timer_(create|delete|[gs]ettime)|(aio|mq)_\w+)$/ },
  { flag: '-lutil', systems: /linux|bsd/, symbols: /^(openpty|forkpty|login_tty)$/ },
  { flag: '-lresolv', systems: /linux/, symbols: /^((__)?res_n?(query|search|send)|ns_(initparse|parserr))$/ },
  { flag: '-pthread', systems: /linux|bsd/, symbols: /^(pthread_|sem_(init|open|wait|post)$|(thrd|mtx|cnd|tss)_)/ },
];

const CXX_RUNTIME =
  /^(__gxx_personality_|__cxa_(throw|begin_catch|guard_|pure_virtual)|_Z(n[wa]|d[la]|N?K?S[tsoia]|TVN10__cxxabiv))/;

/** Returns the flags for the system libraries that a C program needs to link an archive with these symbols. */
export function systemLibrariesFor(symbols: Symbols, { platform }: Target): string[] {
  const parts = SEPARATE_PARTS.filter(
    (part) => part.systems.test(platform) && symbols.used.some((symbol) => part.symbols.test(symbol)),
  );
  return [...cxxRuntimeFor(symbols, platform), ...parts.map(({ flag }) => flag)];
}

/**
 * Returns the flag for the C++ runtime, but only for a C++ archive that offers C functions. Any other C++ archive is
 * linked with the C++ compiler, which adds the runtime itself; naming it again would undo a user's -static-libstdc++.
 */
function cxxRuntimeFor({ defined, used }: Symbols, platform: string): string[] {
  const isApple = /^(macos|ios|tvos)/.test(platform);
  if (!isApple && !/linux|bsd/.test(platform)) return [];
  // Mach-O puts an underscore in front of every name.
  const bare = (symbol: string): string => (isApple ? symbol.slice(1) : symbol);
  const offersC = [...defined].some((symbol) => /^[A-Za-z]\w*$/.test(bare(symbol)));
  if (!offersC || !used.some((symbol) => CXX_RUNTIME.test(bare(symbol)))) return [];
  return [platform !== 'linux' || used.some((symbol) => symbol.includes('St3__1')) ? '-lc++' : '-lstdc++'];
}
