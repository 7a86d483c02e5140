import type { Ran } from '../../actions/run-command.js';
import { print } from '../../host/output.js';

/** Prints a command's output, and lets this process end as that command did. */
export function endLike({ status, stdout, stderr }: Ran): void {
  print(1, stdout);
  print(2, stderr);
  if (typeof status === 'string') process.kill(process.pid, status);
  if (status !== 0) process.exitCode = typeof status === 'number' ? status : 1;
}
