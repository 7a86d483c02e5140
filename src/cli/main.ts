import { CommanderError } from 'commander';
import { hasCode, NeedyError } from '../base/errors.js';
import { suggest } from '../base/suggest.js';
import { SHORTCUT_MODES, shortcutMode, SHORTCUTS_VARIABLE } from '../config/shortcut-mode.js';
import { copyOfVariables, observedVariables, processVariables } from '../host/variables.js';
import { RunRecorder } from '../shortcuts/record-run.js';
import type { RecordedRun } from '../shortcuts/replay-run.js';
import { describeError } from './describe-error.js';
import { prepareDependencies } from './prepare-dependencies.js';
import { createProgram, spreadDefines } from './program.js';
import { Terminal } from './terminal.js';

/**
 * Runs a command. Under `NEEDY_SHORTCUTS=verify`, `recorded` is the shortcut that would have answered this call, and it
 * is compared with the real result.
 */
export async function main(id: string, recorded?: RecordedRun): Promise<void> {
  // When a shortcut is being verified, smaller shortcuts are turned off too, so that the check relies on none.
  const variables = { ...copyOfVariables(), ...(recorded && { [SHORTCUTS_VARIABLE]: 'off' }) };
  prepareDependencies();
  const recorder = new RunRecorder(variables);
  const environment = observedVariables(variables);
  const terminal = new Terminal(process.stderr, environment, (text) => recorder.onPrint('stderr', text));
  const interruption = new AbortController();

  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => {
      // A second signal exits at once. Running builds end with this process, and the next run clears what is left.
      if (interruption.signal.aborted) process.exit(130);
      interruption.abort(new NeedyError('interrupted', 'interrupted'));
    });
  }
  // A reader such as `head` may close the pipe early.
  process.stdout.on('error', (error) => hasCode(error, 'EPIPE') || (process.exitCode = 1));
  process.stderr.on('error', () => {});

  const reportingErrors = async (work: () => unknown): Promise<void> => {
    try {
      await work();
    } catch (thrown) {
      const error: unknown = interruption.signal.aborted ? interruption.signal.reason : thrown;
      if (!(error instanceof CommanderError)) terminal.write(describeError(error, terminal));
      process.exitCode = exitStatus(error);
    }
  };
  await reportingErrors(() => {
    requireShortcutMode(shortcutMode(processVariables()));
    const program = createProgram({ terminal, environment, signal: interruption.signal, id, recorder });
    return program.parseAsync(spreadDefines(process.argv));
  });
  if (recorded && shortcutMode(processVariables()) === 'verify' && !interruption.signal.aborted)
    await reportingErrors(() => recorder.requireSameAs(recorded, Number(process.exitCode ?? 0)));
  // Exit once the output is flushed, because idle connections would keep the process alive.
  process.stdout.write('', () => process.stderr.write('', () => setImmediate(() => process.exit())));
}

function requireShortcutMode(mode: string): void {
  if (SHORTCUT_MODES.includes(mode)) return;
  throw new NeedyError('usage', `${SHORTCUTS_VARIABLE} cannot be "${mode}"`, { hint: suggest(mode, SHORTCUT_MODES) });
}

function exitStatus(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (!(error instanceof NeedyError)) return 1;
  return error.code === 'interrupted' ? 130 : error.code === 'usage' || error.code === 'invalid-file' ? 2 : 1;
}
