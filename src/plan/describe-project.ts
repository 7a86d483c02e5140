import type { ProjectOptions } from '../needs/definitions.js';
import { KEY_TABLE } from './key-table.js';

const UNKEYED = Object.entries(KEY_TABLE.project).flatMap(([key, row]) => ('unkeyed' in row ? key : []));

/** Returns the project as a key holds it: without the unkeyed keys and CMake's compiler launchers, which change only the speed. */
export function describeProject(whole: ProjectOptions): ProjectOptions {
  const project: ProjectOptions = Object.fromEntries(Object.entries(whole).filter(([key]) => !UNKEYED.includes(key)));
  const options = project['cmake-options'];
  const kept = Object.entries(options ?? {}).filter(([name]) => !/^CMAKE_\w+_COMPILER_LAUNCHER$/.test(name));
  return options ? { ...project, 'cmake-options': Object.fromEntries(kept) } : project;
}
