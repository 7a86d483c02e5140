import { homeFolder, NO_HOME } from '../config/user-folders.js';
import { processVariables, setProcessVariable } from '../host/variables.js';

/** Sets the variables that bundled packages read from the process. Call it after copying the variables for Needy itself. */
export function prepareDependencies(): void {
  // The AWS client works on every Node that Needy supports, whatever its later releases will.
  setProcessVariable('AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED', 'true');
  // cosmiconfig and the AWS client ask Node for the home folder, and Node throws for a user who has none.
  if (homeFolder(processVariables()) === NO_HOME) setProcessVariable('HOME', NO_HOME);
}
