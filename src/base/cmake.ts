import { withSlashes } from './paths.js';

/** Text as one argument of CMake's language. */
export function cmakeWord(text: string): string {
  return `"${withSlashes(text).replace(/["$\\]/g, '\\$&')}"`;
}
