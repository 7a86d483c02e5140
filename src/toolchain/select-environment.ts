import path from 'node:path';
import type { Environment } from '../base/context.js';
import { withVariables } from '../base/environment-view.js';
import { isWithin } from '../base/paths.js';
import { splitSearchPath } from '../host/find-executable.js';
import { type LibraryDefinition, STEP_KEYS } from '../needs/definitions.js';
import { expandFields, type Fields } from '../needs/fields.js';
import { withoutSearchFlags } from './search-flags.js';
import { KEYED_VARIABLES, PASSED_VARIABLES, PROVIDED_VARIABLES, SEARCH_PATH_VARIABLES } from './variables.js';

/** The part of the caller's environment that reaches one library's build. */
export interface SelectedEnvironment {
  /** In the key by value. */
  keyed: Record<string, string>;
  /** In the key by digest: the definition names them, and they may be secret. */
  named: Record<string, string>;
  /** Not in the key. `CC` and `CXX` are here because the compiler's identity stands for them. */
  passed: Record<string, string>;
}

/** The caller's environment without search paths into the workspace, such as `needy pkg-config-path` prints. */
export function withoutWorkspacePaths(environment: Environment, workspaces: string[]): Environment {
  const isOwn = (folder: string): boolean =>
    path.isAbsolute(folder) && workspaces.some((workspace) => isWithin(workspace, folder));
  const cleaned: Record<string, string> = {};
  for (const name of SEARCH_PATH_VARIABLES.filter((variable) => environment[variable])) {
    cleaned[name] = splitSearchPath(environment[name])
      .filter((folder) => !isOwn(folder))
      .join(path.delimiter);
  }
  return withVariables(withoutSearchFlags(environment, isOwn), cleaned);
}

/** `provided` is what the target's toolchain sets, which the key covers in its own way. */
export function selectEnvironment(
  { project, passEnvironment }: Pick<LibraryDefinition, 'project' | 'passEnvironment'>,
  caller: Environment,
  provided: Record<string, string> = {},
): SelectedEnvironment {
  const entries = Object.entries(project.environment ?? {});
  const extended = entries.filter(([, value]) => value.includes('{current}')).map(([name]) => name);
  const replaced = entries.map(([name]) => name).filter((name) => !extended.includes(name));
  const pick = (names: string[]): Record<string, string> =>
    Object.fromEntries(
      names.filter((name) => caller[name] && !replaced.includes(name)).map((name) => [name, caller[name]!]),
    );

  const script = STEP_KEYS.flatMap((key) => project[key] ?? []).join('\n');
  const mentioned = [...script.matchAll(/\$[{(#]*([A-Za-z_]\w*)|%([A-Za-z_]\w+)[%:]/g)].map(
    ([, sh, cmd]) => sh ?? cmd!.toUpperCase(),
  );
  const passed = [...PASSED_VARIABLES, ...passEnvironment, 'CC', 'CXX'];
  const accounted = new Set([...KEYED_VARIABLES, ...PROVIDED_VARIABLES, ...passed, ...Object.keys(provided)]);
  return {
    keyed: pick(KEYED_VARIABLES.filter((name) => !(name in provided))),
    named: pick([...mentioned, ...extended].filter((name) => !accounted.has(name))),
    passed: { ...pick(passed), ...provided },
  };
}

/** The selected variables with the library's `environment` entries on top. */
export function declaredEnvironment(
  { keyed, named, passed }: SelectedEnvironment,
  entries: Record<string, string> | undefined,
  fields: Fields,
): Record<string, string> {
  const environment = { ...passed, ...named, ...keyed };
  for (const [name, value] of Object.entries(entries ?? {})) {
    environment[name] = expandFields(value, { ...fields, current: environment[name] ?? '' });
  }
  return environment;
}
