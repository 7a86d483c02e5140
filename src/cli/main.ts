import { CommanderError } from 'commander';
import { hasCode, NeedyError } from '../support/errors.js';
import { describeError } from './describe-error.js';
import { prepareDependencies } from './prepare-dependencies.js';
import { createProgram, spreadDefines } from './program.js';
import { Terminal } from './terminal.js';
import { watchVariables } from './watch-variables.js';

export async function main(id: string): Promise<void> {
  const variables = watchVariables();
  prepareDependencies();

  const terminal = new Terminal(process.stderr, process.env);
  const interruption = new AbortController();

  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => {
      // The second signal waits for nothing. Builds end with this process, and the next run clears what is left.
      if (interruption.signal.aborted) process.exit(130);
      interruption.abort(new NeedyError('interrupted', 'interrupted'));
    });
  }
  // A reader such as `head` may close the pipe early.
  process.stdout.on('error', (error) => hasCode(error, 'EPIPE') || (process.exitCode = 1));
  process.stderr.on('error', () => {});

  try {
    await createProgram({ terminal, signal: interruption.signal, id, variables }).parseAsync(
      spreadDefines(process.argv),
    );
  } catch (thrown) {
    const error: unknown = interruption.signal.aborted ? interruption.signal.reason : thrown;
    if (!(error instanceof CommanderError)) terminal.write(describeError(error, terminal));
    process.exitCode = exitStatus(error);
  }
  // Idle connections would keep the process alive.
  process.stdout.write('', () => process.stderr.write('', () => setImmediate(() => process.exit())));
}

function exitStatus(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (!(error instanceof NeedyError)) return 1;
  return error.code === 'interrupted' ? 130 : error.code === 'usage' || error.code === 'invalid-file' ? 2 : 1;
}
