import path from 'node:path';
import { remove } from '../host/files.js';
import * as fs from '../host/fs.js';
import { hasSteps } from '../needs/uses-compiler.js';
import type { ProjectType } from './project-type.js';

/** Installs a source as it is. */
export const prebuilt: ProjectType = {
  detect: () => undefined,
  tools: () => [],

  install({ setup: { source, root, prefix, isIncremental, definition } }) {
    remove(prefix);
    fs.mkdirSync(path.dirname(prefix), { recursive: true });
    // A toolchain may take gigabytes, so the source is moved, unless steps will run in it or it is the user's own.
    if (isIncremental || hasSteps(definition)) fs.cpSync(root, prefix, { recursive: true, verbatimSymlinks: true });
    else {
      fs.renameSync(root, prefix);
      remove(source);
    }
    remove(path.join(prefix, '.git'));
    return Promise.resolve();
  },
};
