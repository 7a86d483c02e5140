import { withSlashes } from './paths.js';

/** Quotes text so that CMake reads it as one argument. Path separators become slashes. */
export function cmakeWord(text: string): string {
  return `"${withSlashes(text).replace(/["$\\]/g, '\\$&')}"`;
}
