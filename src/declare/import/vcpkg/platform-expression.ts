import { every, not, some, type Truth } from '../guard.js';
import type { Platform } from '../platforms.js';
import type { JsonValue } from '../read-json.js';

/** Systems and processors that vcpkg knows and Needy has no target for. */
const FOREIGN = /^(uwp|xbox|openbsd|netbsd|solaris|qnx|vxworks|visionos|watchos|tvos|arm64ec|mips64|ohos)$/;

/** Evaluates a `platform` field, such as `windows & !arm`. An absent field holds everywhere. */
export function holdsOn(field: JsonValue, { system, processor }: Platform, isStatic: Truth): Truth {
  const text = field.text()?.trim();
  if (!text) return true;
  const tokens = text.match(/[a-z0-9-]+|&+|\|+|\S/g)!;
  const fail = (): never => {
    throw field.error('is not a platform expression', 'write it like "windows & !arm" or "(linux | osx) & x64"');
  };
  const take = (pattern: RegExp): boolean => pattern.test(tokens[0] ?? '') && Boolean(tokens.shift());
  const series = (operator: RegExp, operand: () => Truth): Truth[] => {
    const truths = [operand()];
    while (take(operator)) truths.push(operand());
    return truths;
  };
  const either = (): Truth => some(series(/^[|,]/, () => every(series(/^(&|and$)/, single))));

  function single(): Truth {
    if (take(/^(!|not)$/)) return not(single());
    if (take(/^\($/)) {
      const truth = either();
      return take(/^\)$/) ? truth : fail();
    }
    const word = tokens.shift() ?? '';
    if (!/^[a-z0-9]/.test(word)) return fail();
    if (/^(linux|windows|android|ios|emscripten|freebsd)$/.test(word)) return system === word;
    if (/^(x64|x86|arm64|wasm32)$/.test(word)) return processor === word;
    if (word === 'osx') return system === 'macos';
    if (word === 'bsd') return system === 'freebsd';
    if (word === 'arm') return processor.startsWith('arm');
    if (word === 'arm32') return processor === 'arm';
    if (word === 'static') return isStatic;
    if (word === 'mingw' || word === 'staticcrt') return system === 'windows' ? undefined : false;
    return FOREIGN.test(word) ? false : undefined;
  }

  const truth = either();
  return tokens.length > 0 ? fail() : truth;
}
