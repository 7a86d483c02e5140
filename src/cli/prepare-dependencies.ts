import { homeFolder, NO_HOME } from '../config/user-folders.js';
import { processVariables, setProcessVariable } from '../host/variables.js';

/**
 * Sets the process's variables that bundled packages read. Call this after copying the variables for Needy itself, so
 * that the changes don't reach builds.
 */
export function prepareDependencies(): void {
  // The AWS client warns that its later releases will drop older Node versions. The bundled release works on every Node
  // that Needy supports, so the warning is turned off.
  setProcessVariable('AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED', 'true');
  // cosmiconfig and the AWS client ask Node for the home folder, and Node throws for a user who has none.
  if (homeFolder(processVariables()) === NO_HOME) setProcessVariable('HOME', NO_HOME);
}
