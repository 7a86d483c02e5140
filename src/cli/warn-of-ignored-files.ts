import path from 'node:path';
import { findExecutable } from '../host/find-executable.js';
import type { Checkout } from '../plan/checkout.js';
import { Git } from '../sources/git.js';

/**
 * Warns if git ignores a file that teammates need, as it does under the common patterns `*.cmake` and `*.lock`. The
 * files are beside the needs file.
 */
export async function warnOfIgnoredFiles(files: string[], { layout, context }: Checkout): Promise<void> {
  if (!findExecutable('git', context.environment)) return;
  const [needsFile, ...names] = [layout.needsFile, ...files].map((file) => path.basename(file));
  const git = new Git({ directory: layout.root, offline: true }, context);
  const ignored = (await git.attempt(['check-ignore', '--', needsFile!, ...names])).stdout.split('\n');
  // Where even the needs file is ignored, the project only lies in a scratch folder of some other repository.
  if (ignored.includes(needsFile!)) return;
  for (const name of names.filter((each) => ignored.includes(each))) {
    context.emit({
      type: 'warning',
      message: `git ignores ${name}, so a teammate's clone would lack it`,
      hint: `add the line "!${name}" at the end of .gitignore, or run "git add --force ${name}"`,
    });
  }
}
