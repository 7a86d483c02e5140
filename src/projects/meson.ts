import path from 'node:path';
import { isDirectory, namesIn } from '../host/files.js';
import type { Build } from './build.js';
import { writeMesonCrossFile } from './cross-files.js';
import { hasFile } from './find-file.js';
import type { ProjectType } from './project-type.js';
import { runInstaller } from './stage-install.js';

// Downloads are off, because a subproject that Meson downloaded by itself would be in no key.
const DEFAULTS = { libdir: 'lib', buildtype: 'release', wrap_mode: 'nodownload' };

/** Configures, builds and installs a Meson project. */
export const meson: ProjectType = {
  detect: (root) => hasFile(root, 'meson.build'),
  tools: () => ['meson', 'ninja'],

  async configure(build) {
    const options = Object.entries({ ...DEFAULTS, prefix: '{build_directory}', ...build.options['meson-options'] });
    const cross = build.setup.target.isCross ? ['--cross-file', writeMesonCrossFile(build)] : [];
    await build.run([
      'meson',
      'setup',
      treeOf(build),
      ...cross,
      ...options.map(([name, value]) => `-D${name}=${build.expand(value)}`),
    ]);
  },

  async install(build) {
    await build.runParallel((jobs) => ['ninja', '-C', treeOf(build), `-j${jobs}`]);
    build.setup.onPhase('installing');
    await runInstaller(build, ['meson', 'install', '-C', treeOf(build), '--no-rebuild']);
  },
};

function treeOf({ setup: { root, work }, options }: Build): string {
  const configured =
    options['configure-steps'] && namesIn(root).find((name) => isDirectory(path.join(root, name, 'meson-private')));
  return configured ? path.join(root, configured) : path.join(work, 'meson');
}
