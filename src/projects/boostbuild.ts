import path from 'node:path';
import { jamWord } from '../base/jam.js';
import { writeFile } from '../host/files.js';
import { standardFlag } from '../toolchain/profile-flags.js';
import type { Build } from './build.js';
import { findFile, hasFile } from './find-file.js';
import { withoutProfileFlags } from './make.js';
import type { ProjectType } from './project-type.js';

const TARGET_SYSTEMS: Record<string, string> = {
  macos: 'darwin',
  ios: 'iphone',
  tvos: 'appletv',
  android: 'android',
  windows: 'windows',
  linux: 'linux',
};

const ARCHITECTURES: [RegExp, string][] = [
  [/^(arm|aarch64)/, 'arm'],
  [/^(x86|amd64|i[3-6]86)/, 'x86'],
  [/^(ppc|powerpc)/, 'power'],
];

/** Builds a Boost.Build project with b2. */
export const boostbuild: ProjectType = {
  detect: (root) => hasFile(root, 'Jamroot', 'Jamroot.jam'),
  tools: ({ setup }) => (findFile(setup.root, 'bootstrap.sh', 'b2') ? [] : ['b2']),

  async configure(build) {
    const { root, definition, toolchain } = build.setup;
    const args = build.expandAll(build.options['bootstrap-args']);
    if (!findFile(root, 'bootstrap.sh')) {
      if (args.length === 0) return;
      throw definition.projectError('bootstrap-args', 'is given, and the source has no bootstrap.sh', 'remove it');
    }
    // The bootstrap script builds b2, which must run on this machine, so the script gets the host's compilers.
    const { HOST_CC: CC, HOST_CXX: CXX, HOST_PATH: PATH, HOST_LDFLAGS: LDFLAGS } = build.environment;
    const environment = { CC, CXX, PATH, LDFLAGS, CFLAGS: undefined, CXXFLAGS: undefined, CPPFLAGS: undefined };
    await (toolchain.kit.isMsvc
      ? build.run(['cmd', '/d', '/c', 'bootstrap.bat', ...args])
      : build.run(['sh', './bootstrap.sh', ...args], { environment }));
  },

  async install(build) {
    const { root, work, prefix } = build.setup;
    const given = build.expandAll(build.options['b2-args']);
    const isGiven = (name: string): boolean =>
      given.some(
        (argument) => argument.startsWith(`${name}=`) || (name === 'variant' && /^(debug|release)$/.test(argument)),
      );
    const defaults = Object.entries(propertiesOf(build)).filter(
      ([name, value]) => value && (name.endsWith('flags') || !isGiven(name)),
    );
    const places = [
      `--prefix=${prefix}`,
      `--build-dir=${path.join(work, 'b2')}`,
      `--user-config=${writeUserConfig(build)}`,
      '--ignore-site-config',
    ];
    const b2 = findFile(root, 'b2', 'b2.exe') ? path.join(root, 'b2') : 'b2';
    await build.runParallel((jobs) => [
      b2,
      'install',
      `-j${jobs}`,
      ...places,
      ...defaults.map((property) => property.join('=')),
      ...given,
    ]);
  },
};

function toolsetOf({ setup: { toolchain } }: Build): string {
  return toolchain.kit.isMsvc ? 'msvc' : toolchain.identity.cxx.family === 'gcc' ? 'gcc' : 'clang';
}

function propertiesOf(build: Build): Record<string, string | undefined> {
  const { platform, architecture } = build.setup.target;
  const { buildType, linkage, cxxStandard, msvcRuntime } = build.setup.choices;
  // b2 gives its cflags to C++ too, so the profile's flags are left to the compiler wrappers.
  const { CPPFLAGS, CFLAGS, CXXFLAGS, LDFLAGS } = { ...build.environment, ...withoutProfileFlags(build) };
  return {
    toolset: toolsetOf(build) === 'msvc' ? 'msvc' : `${toolsetOf(build)}-needy`,
    variant: buildType === 'debug' ? 'debug' : 'release',
    'debug-symbols': buildType === 'relwithdebinfo' ? 'on' : undefined,
    optimization: buildType === 'minsizerel' ? 'space' : undefined,
    link: linkage,
    cxxstd: cxxStandard && standardFlag(cxxStandard).slice(-2),
    'runtime-link': toolsetOf(build) === 'msvc' && !msvcRuntime?.endsWith('DLL') ? 'static' : undefined,
    'target-os': TARGET_SYSTEMS[platform.replace('simulator', '')],
    architecture: ARCHITECTURES.find(([pattern]) => pattern.test(architecture))?.[1],
    'address-model': /64|s390x/.test(architecture) ? '64' : '32',
    cflags: [platform === 'windows' ? '' : '-fPIC', CPPFLAGS, CFLAGS].filter(Boolean).join(' '),
    cxxflags: CXXFLAGS,
    linkflags: LDFLAGS,
  };
}

/**
 * Writes a user-config.jam that names the build's compiler, and returns its path. Passing this file to b2 also keeps
 * the user's own user-config.jam, which is in no key, out of the build.
 */
function writeUserConfig(build: Build): string {
  const { AR, RANLIB } = build.environment;
  const tools = [AR && `<archiver>${AR}`, RANLIB && `<ranlib>${RANLIB}`].flatMap((option) =>
    option ? jamWord(option) : [],
  );
  const file = path.join(build.setup.work, 'user-config.jam');
  writeFile(
    file,
    toolsetOf(build) === 'msvc'
      ? ''
      : `using ${toolsetOf(build)} : needy : ${jamWord(build.compilers.cxx)} : ${tools.join(' ')} ;\n`,
  );
  return file;
}
