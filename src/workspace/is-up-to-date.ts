import type { PlannedLibrary } from '../plan/plan-library.js';
import type { Workspace } from './workspace.js';

/**
 * Whether `satisfy` may leave a library's installation as it is. The status file normally decides. The installed files
 * are read only if the disk has been restarted since they were written or checked.
 */
export async function isUpToDate(
  library: PlannedLibrary,
  workspace: Workspace,
  requireChecked = false,
): Promise<boolean> {
  const status = workspace.statusOf(library);
  if (!status || library.isDev || status.provisional || !workspace.holds(library, status)) return false;
  const { checked, system } = status.receipt;
  if (library.needs.strictInputs ? !checked || system?.undeclared.length : requireChecked && !checked) return false;
  if (workspace.isOnDisk(library, status)) return true;
  const { checkInstallation } = await import('./installation-check.js');
  return typeof (await checkInstallation(library, status, workspace)) === 'string';
}
