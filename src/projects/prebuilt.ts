import path from 'node:path';
import { remove } from '../host/files.js';
import * as fs from '../host/fs.js';
import type { ProjectType } from './project-type.js';

/** Installs a source as it is. */
export const prebuilt: ProjectType = {
  detect: () => undefined,
  tools: () => [],

  install({ setup: { root, prefix, isIncremental } }) {
    remove(prefix);
    fs.mkdirSync(path.dirname(prefix), { recursive: true });
    // A toolchain may take gigabytes, so the private copy of the source is moved. In dev mode the source is the user's.
    if (isIncremental) fs.cpSync(root, prefix, { recursive: true, verbatimSymlinks: true });
    else fs.renameSync(root, prefix);
    remove(path.join(prefix, '.git'));
    return Promise.resolve();
  },
};
