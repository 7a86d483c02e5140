import path from 'node:path';
import type { Environment } from '../base/context.js';
import { digestOf } from '../base/digest.js';
import { withVariables } from '../base/environment-view.js';
import { NeedyError } from '../base/errors.js';
import { BUILD_FOLDERS_FOLDER } from '../needs/profile.js';
import type { Checkout } from '../plan/checkout.js';
import { makePlan } from '../plan/make-plan.js';
import { type Match, matchProfile, profileToDeclare } from '../plan/match-profile.js';
import { type CMakeVariables, readFolderFlags } from '../toolchain/cmake-flags.js';
import type { Target } from '../toolchain/targets.js';
import { KEYED_VARIABLES } from '../toolchain/variables.js';

/** A CMake build folder, as needy.cmake describes it. */
export interface FolderDescription {
  given: CMakeVariables;
  /** The folder's own file that names the installations. It tells this build folder from all others. */
  targetsFile: string;
  /** The target, without a profile. */
  target: Target;
  hasOwnKit: boolean;
  /** The profile that the user chose, if any. */
  chosen: string | undefined;
  /** The flag variables that CMake took from the environment. */
  inherited: Record<string, string>;
  libraries: string[];
}

/** How the libraries of one configuration are built, and where they are installed. */
export interface ConfigurationPlan {
  configuration: string;
  /** The checkout, with the flag variables that this configuration's builds get. */
  checkout: Checkout;
  target: Target;
  /** The entry of `profiles` that it would match, if it matches none. */
  unmatched: Record<string, string> | undefined;
  unknown: string[];
}

/** CMake's variable for each flag variable of the environment. */
export const CMAKE_FLAG_VARIABLES = {
  CFLAGS: 'CMAKE_C_FLAGS',
  CXXFLAGS: 'CMAKE_CXX_FLAGS',
  LDFLAGS: 'CMAKE_EXE_LINKER_FLAGS',
};

/** Chooses the profile and the installations for one configuration of a build folder. */
export async function planConfiguration(
  configuration: string,
  folder: FolderDescription,
  given: Checkout,
): Promise<ConfigurationPlan> {
  const { match, flags, unknown } = await chooseProfile(configuration, folder, given);
  const checkout = given.withEnvironment(withVariables(given.context.environment, flags));
  const target = { ...folder.target, profile: match.profile };
  const unmatched = match.added && profileToDeclare(match);
  if (!match.added && (await hasKeysOfProfile(checkout, target, folder.libraries)))
    return { configuration, checkout, target, unmatched, unknown };

  // The name depends on the build folder and not on the keys, so that paths stay the same when a library changes.
  const label = path.basename(folder.given.CMAKE_BINARY_DIR ?? '').replace(/[^\w.+-]+/g, '-');
  const id = digestOf(JSON.stringify([folder.targetsFile, folder.given.MULTI_CONFIG && match.profile])).slice(0, 8);
  const profile = { ...match.profile, folder: path.join(BUILD_FOLDERS_FOLDER, `${label.slice(0, 20)}-${id}`) };
  return { configuration, checkout, target: { ...target, profile }, unmatched, unknown };
}

/**
 * Flags that CMake took from the environment stay variables, so that the folder has the keys of a plain `needy satisfy` in
 * the same shell. If they make the folder match a declared profile, though, that profile is taken.
 */
async function chooseProfile(
  configuration: string,
  { given, target, chosen, hasOwnKit, inherited }: FolderDescription,
  checkout: Checkout,
): Promise<{ match: Match; flags: Environment; unknown: string[] }> {
  const base = await checkout.profile(chosen ?? (/^debug$/i.test(configuration) ? 'debug' : 'release'), target);
  const declared = [...(await checkout.needs(target)).profiles.values()];
  const own = { ...given };
  for (const [variable, name] of Object.entries(CMAKE_FLAG_VARIABLES))
    own[name] = given[name]?.slice(inherited[variable]?.length ?? 0);

  const [all, rest] = [given, own].map((variables) => readFolderFlags(variables, configuration, hasOwnKit));
  const [ofAll, ofRest] = [all!, rest!].map((flags) => matchProfile(base, flags, declared));
  const isBetter = !ofAll!.added && ofAll!.profile !== ofRest!.profile;
  const replaced = [...all!.used.map((kind) => kind.toUpperCase()), 'LDFLAGS'];
  const flags = Object.fromEntries(replaced.map((name) => [name, isBetter ? undefined : inherited[name]]));
  return { match: isBetter ? ofAll! : ofRest!, flags, unknown: all!.unknown };
}

/**
 * Whether the folder's keys are those of its profile with the default compilers and no flag variables. Only then may it
 * use the profile's installations, since otherwise a plain `needy satisfy`, or another folder, would replace them.
 */
async function hasKeysOfProfile(checkout: Checkout, target: Target, libraries: string[]): Promise<boolean> {
  const keysIn = async (each: Checkout, readOnly: boolean): Promise<string> =>
    String((await makePlan(each, { libraries, targets: [target], readOnly })).libraries.map(({ key }) => key.hash));
  const own = await keysIn(checkout, false);
  const unset = Object.fromEntries([...KEYED_VARIABLES, 'CC', 'CXX'].map((name) => [name, undefined]));
  try {
    return own === (await keysIn(checkout.plain(withVariables(checkout.context.environment, unset)), true));
  } catch (error) {
    // The needs file may not even be readable without the folder's own variables.
    if (error instanceof NeedyError && error.code !== 'interrupted') return false;
    throw error;
  }
}
