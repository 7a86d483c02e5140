import { NeedyError } from '../base/errors.js';
import type { LibraryResult } from '../base/events.js';
import type { Invocation } from './invocation.js';

/** Ends a command that satisfied libraries: prints the summary and the JSON, and sets the exit status. */
export function reportResults(invocation: Invocation, results: (LibraryResult & { uploaded?: string[] })[]): void {
  invocation.reporter.summarize(results, performance.now() / 1000);
  const libraries = results.map(({ name, target, profile, key, outcome, cache, seconds, uploaded }) => {
    return { name, target, profile, key, outcome, cache, seconds: Number(seconds.toFixed(3)), uploaded };
  });
  invocation.answer({ libraries }, '');
  const errors = results.flatMap(({ error }) => error ?? []);
  if (errors.length > 0)
    invocation.fail(errors.every((error) => error instanceof NeedyError && error.code === 'invalid-file') ? 2 : 1);
}
