import path from 'node:path';
import { isDirectory, namesIn } from '../host/files.js';
import * as fs from '../host/fs.js';
import { usualRuntime } from '../needs/profile.js';
import { msvcStandardFlag, runtimeFlag, standardFlag } from '../toolchain/profile-flags.js';
import type { Build } from './build.js';
import { writeMesonCrossFile } from './cross-files.js';
import { hasFile } from './find-file.js';
import type { ProjectType } from './project-type.js';
import { runInstaller } from './stage-install.js';

// Downloads are off, because a subproject that Meson downloaded by itself would be in no key.
const DEFAULTS = { libdir: 'lib', wrap_mode: 'nodownload' };

const BUILD_TYPE_NAMES = {
  debug: 'debug',
  release: 'release',
  relwithdebinfo: 'debugoptimized',
  minsizerel: 'minsize',
};

/** Configures, builds and installs a Meson project. */
export const meson: ProjectType = {
  appliesProfile: true,
  detect: (root) => hasFile(root, 'meson.build'),
  tools: () => ['meson', 'ninja'],

  async configure(build) {
    const options = Object.entries({
      ...DEFAULTS,
      ...optionsOfProfile(build),
      prefix: '{build_directory}',
      ...build.options['meson-options'],
    });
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
    const command = (jobs?: number): string[] => ['ninja', '-C', treeOf(build), ...(jobs ? [`-j${jobs}`] : [])];
    await build.runSharing({ kind: 'ninja', program: 'ninja' }, command);
    build.setup.onPhase('installing');
    await runInstaller(build, ['meson', 'install', '-C', treeOf(build), '--no-rebuild']);
  },
};

function treeOf({ setup: { root, work }, options }: Build): string {
  const configured =
    options['configure-steps'] && namesIn(root).find((name) => isDirectory(path.join(root, name, 'meson-private')));
  return configured ? path.join(root, configured) : path.join(work, 'meson');
}

function optionsOfProfile({ setup: { choices, toolchain, root } }: Build): Record<string, string> {
  const { buildType, cxxStandard, linkage, msvcRuntime, cflags, cxxflags } = choices;
  const { isMsvc } = toolchain.kit;
  // Meson refuses an option of a language that the project doesn't use. If only a subfolder adds C++, the compiler
  // wrappers give the standard.
  const usesCxx = (): boolean => /^[^#\n]*'cpp'/m.test(fs.readFileSync(path.join(root, 'meson.build'), 'utf8'));
  const standard = (year: string): string =>
    (isMsvc ? msvcStandardFlag(year) : standardFlag(year)).replace(/^.std./, '');
  return {
    buildtype: BUILD_TYPE_NAMES[buildType],
    ...(buildType === 'debug' && { b_ndebug: 'false' }),
    ...(cxxStandard && usesCxx() && { cpp_std: standard(cxxStandard) }),
    ...(linkage && { default_library: linkage }),
    ...(isMsvc &&
      msvcRuntime !== usualRuntime(buildType) && { b_vscrt: runtimeFlag(msvcRuntime!).slice(1).toLowerCase() }),
    // Clang leaves a sanitizer's symbols in a shared library for the program to provide.
    ...([...cflags, ...cxxflags].some((flag) => flag.startsWith('-fsanitize=')) && { b_lundef: 'false' }),
  };
}
