import { listed } from '../base/units.js';
import type { Receipt } from '../distribution/receipt.js';
import type { PlannedLibrary } from '../plan/plan-library.js';
import { AWKWARD_PATH_HINT, awkwardCharacter } from '../projects/awkward-path.js';
import type { Run } from './run.js';

/**
 * Warns of installed files that may not work where they are: a script that names a workspace with an awkward path, and
 * binaries that still hold the path that they were built at.
 */
export function warnOfRelocations(
  { subject, definition, prefix, choices }: PlannedLibrary,
  { relocations }: Receipt,
  run: Run,
): void {
  const script = awkwardCharacter(prefix) && relocations.text.find((file) => file.startsWith('bin/'));
  if (script)
    run.warn(
      subject,
      `${script} names the workspace, and may not cope with the "${awkwardCharacter(prefix)}" in its path`,
      AWKWARD_PATH_HINT,
    );
  const files = relocations.binary;
  // A sanitizer puts the path of each source file into the code, for its reports, and no compiler flag maps that path.
  const isSanitized = [...choices.cflags, ...choices.cxxflags].some((flag) => flag.startsWith('-fsanitize='));
  if (files.length === 0 || !definition.relocatable || isSanitized) return;
  run.warn(
    subject,
    `the path that it was built at remains in ${listed(files, 5)}`,
    'if it reads files from there when it runs, set "relocatable: false"',
  );
}
