import type { Environment } from '../base/context.js';
import type { Layout } from '../needs/layout.js';
import { PLAIN_RELEASE, type Profile } from '../needs/profile.js';

// A step may run Needy again: to ask for a path in the same workspace, or in a source that has a needs file of its own.
// Either way, that Needy should go by the profile of the build that started it.

const VARIABLE = 'NEEDY_INHERITED_PROFILE';

/** The variable that tells a build's own Needy of the profile. Nothing is passed on for `release` as it is built in. */
export function profileVariable(profile: Profile | undefined, { workspace }: Layout): Record<string, string> {
  const isPlain = !profile || JSON.stringify(profile) === JSON.stringify(PLAIN_RELEASE);
  return isPlain ? {} : { [VARIABLE]: JSON.stringify({ workspace, profile }) };
}

/** The profile of the build that started this Needy, if one did. */
export function inheritedProfile(environment: Environment, layout: Layout): Profile | undefined {
  if (!environment[VARIABLE]) return undefined;
  const { workspace, profile } = JSON.parse(environment[VARIABLE]) as { workspace: string; profile: Profile };
  // The source's own build files expect its libraries in the usual place.
  return workspace === layout.workspace ? profile : { ...profile, folder: '', exceptions: {} };
}
