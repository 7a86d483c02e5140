import path from 'node:path';
import { isWithin } from '../../base/paths.js';
import type { Sealed } from '../../distribution/seal-installation.js';
import type { PlannedLibrary } from '../../plan/plan-library.js';
import type { Status } from '../../workspace/workspace.js';
import type { Run } from '../run.js';

/** Why a fresh build must stay out of caches, if it must. `caveat` is a reason that came up during the build. */
export function reasonNotToShare(
  library: PlannedLibrary,
  sealed: Sealed,
  caveat: string | undefined,
  below: Map<PlannedLibrary, Status>,
  run: Run,
): string | undefined {
  if (library.isDev) return 'it is in dev mode';
  return (
    caveat ??
    emptiness(library, sealed, run) ??
    linkOutOfBuild(library, sealed, run.checkout.layout.root) ??
    unsharedDependency(below)
  );
}

/** A restored library has no source or work folder for a link to lead to, and its project is elsewhere. */
function linkOutOfBuild({ prefix, places }: PlannedLibrary, { entries }: Sealed, root: string): string | undefined {
  const leadsAstray = (file: string, link: string): boolean => {
    const target = path.resolve(path.dirname(file), link);
    const [, part] = path.relative(places.workspace, target).split(path.sep);
    if (isWithin(places.workspace, target)) return !isWithin(prefix, target) && part !== 'build';
    return path.isAbsolute(link) && isWithin(root, target);
  };
  const stray = entries.find(
    ({ type, path: name, content }) => type === 'symlink' && leadsAstray(path.join(prefix, name), content),
  );
  return stray && `${stray.path} is a link out of the build directories`;
}

function unsharedDependency(below: Map<PlannedLibrary, Status>): string | undefined {
  const [found] = [...below].find(([, status]) => status.unshared) ?? [];
  return found && `it is built on ${found.subject.name}, which is not stored`;
}

/** Steps may install nothing on purpose. Otherwise it is a mistake, which a cache would hide from the next user. */
function emptiness({ definition, subject }: PlannedLibrary, { entries }: Sealed, run: Run): string | undefined {
  if (
    definition.project['build-steps'] ||
    definition.project.plugin ||
    entries.some(({ type }) => type !== 'directory')
  )
    return undefined;
  run.warn(
    subject,
    'its build installed no files',
    'run with -v to see how it was built; it may need a "root", or "build-steps: []" if that is intended',
  );
  return 'it is empty';
}
