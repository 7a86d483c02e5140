import { helpWithSteps } from '../host/take-steps.js';
import { checkAndLink } from './check-and-link.js';

// The second thread with which shared-tree.ts links a large tree.
helpWithSteps(checkAndLink);
