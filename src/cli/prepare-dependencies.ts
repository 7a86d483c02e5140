import { homeFolder, NO_HOME } from '../config/user-folders.js';

/** Adjusts the bundled packages in ways that they have no options for. Call it before they load. */
export function prepareDependencies(): void {
  // The AWS client works on every Node that Needy supports, whatever its later releases will.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';
  // cosmiconfig and the AWS client ask Node for the home folder, and Node throws for a user who has none.
  if (homeFolder(process.env) === NO_HOME) process.getBuiltinModule('node:os').homedir = () => NO_HOME;
}
