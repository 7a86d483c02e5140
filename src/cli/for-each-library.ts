import type { PlannedLibrary } from '../plan/plan-library.js';
import type { Run } from '../satisfy/run.js';
import type { Invocation } from './invocation.js';

/**
 * Runs `work` on each library in turn, and shows the user the text that it returns. A library that fails is reported,
 * and doesn't stop the others.
 */
export async function forEachLibrary(
  invocation: Invocation,
  libraries: PlannedLibrary[],
  work: (library: PlannedLibrary, run: Run) => Promise<string>,
): Promise<void> {
  const { withRun } = await import('../satisfy/run.js');
  const { context, reporter } = invocation;
  await withRun(await invocation.openCheckout(), {}, async (run) => {
    for (const library of libraries) {
      try {
        context.emit({ type: 'notice', message: `${library.subject.name}: ${await work(library, run)}` });
      } catch (error) {
        context.signal.throwIfAborted();
        reporter.reportError(library.subject, error);
        invocation.fail();
      }
    }
  });
}
