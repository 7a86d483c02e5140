import { cmakeWord } from '../../base/cmake.js';

/** Returns the CMake line that sets a global property to a list. */
export function globalProperty(name: string, values: string[]): string {
  return `set_property(GLOBAL PROPERTY ${[name, ...values].map(cmakeWord).join(' ')})`;
}
