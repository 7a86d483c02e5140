import path from 'node:path';
import { shellLine } from '../base/shell.js';
import { namesIn, remove } from '../host/files.js';
import { type BuildChoices, hasDebugInformation } from '../needs/profile.js';
import { APPLE_SDKS } from '../toolchain/kits/apple.js';
import { standardFlag } from '../toolchain/profile-flags.js';
import { installProducts } from './headers.js';
import type { ProjectType } from './project-type.js';

const LIBRARY = /\.(a|dylib|so|la)$/;

export const xcode: ProjectType = {
  detect(root, options, { platform }) {
    const project = options['xcode-project'] ?? namesIn(root).find((name) => name.endsWith('.xcodeproj'));
    return project && Object.hasOwn(APPLE_SDKS, platform) ? `it has ${project}` : undefined;
  },
  tools: () => ['xcodebuild'],

  async install(build) {
    const { prefix, work, target, toolchain, definition } = build.setup;
    if (!toolchain.kit.apple)
      throw definition.projectError('type', 'is for Apple targets only', 'put it in a conditional');
    const { sdk, deploymentVariable, minimumVersion } = toolchain.kit.apple;
    const chosen = (['project', 'scheme', 'target'] as const).flatMap((name) => {
      const value = build.options[`xcode-${name}`];
      return value === undefined ? [] : [`-${name}`, build.expand(value)];
    });
    // Installation paths are taken below DSTROOT.
    const settings = {
      DSTROOT: prefix,
      INSTALL_PATH: '/extras',
      PUBLIC_HEADERS_FOLDER_PATH: '/include',
      PRIVATE_HEADERS_FOLDER_PATH: '/include',
      SKIP_INSTALL: 'NO',
      SYMROOT: path.join(work, 'products'),
      OBJROOT: path.join(work, 'objects'),
      [deploymentVariable]: minimumVersion,
      ...settingsOfProfile(build.setup.choices),
    };
    const rest = [
      ...(build.setup.choices.buildType === 'debug' ? ['-configuration', 'Debug'] : []),
      '-sdk',
      sdk,
      '-arch',
      target.architecture,
      ...Object.entries(settings).map((setting) => setting.join('=')),
      'install',
      'installhdrs',
    ];
    // Xcode reads variables as build settings, and has its own compilers.
    await build.runParallel((jobs) => ['xcodebuild', ...chosen, '-jobs', String(jobs), ...rest], {
      environment: { CC: undefined, CXX: undefined },
    });

    const extras = path.join(prefix, 'extras');
    installProducts(build, extras, { lib: LIBRARY });
    if (namesIn(extras).length === 0) remove(extras);
  },
};

/** Xcode has its own compilers, so the wrappers can't add the profile's flags. */
function settingsOfProfile({
  buildType,
  cflags,
  cxxflags,
  ldflags,
  cxxStandard,
  linkage,
}: BuildChoices): Record<string, string> {
  const flags = Object.entries({
    OTHER_CFLAGS: cflags,
    OTHER_CPLUSPLUSFLAGS: cxxflags,
    OTHER_LDFLAGS: [...cxxflags, ...ldflags],
  });
  return {
    ...Object.fromEntries(
      flags.flatMap(([name, words]) => (words.length > 0 ? [[name, `$(inherited) ${shellLine(words)}`]] : [])),
    ),
    ...(cxxStandard && { CLANG_CXX_LANGUAGE_STANDARD: standardFlag(cxxStandard).replace('-std=', '') }),
    ...(linkage && { MACH_O_TYPE: linkage === 'static' ? 'staticlib' : 'mh_dylib' }),
    ...(buildType === 'minsizerel' && { GCC_OPTIMIZATION_LEVEL: 's' }),
    // Installing strips a product unless it is told not to.
    ...(hasDebugInformation(buildType) && { GCC_GENERATE_DEBUGGING_SYMBOLS: 'YES', STRIP_INSTALLED_PRODUCT: 'NO' }),
  };
}
