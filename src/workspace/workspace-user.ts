import type { Subject } from '../base/events.js';
import type { Checkout } from '../plan/checkout.js';
import type { Workspace } from './workspace.js';

/** What the code in this folder needs of the command that is running. */
export interface WorkspaceUser {
  readonly checkout: Checkout;
  readonly workspace: Workspace;
  warn(subject: Subject, message: string, hint?: string): void;
}
