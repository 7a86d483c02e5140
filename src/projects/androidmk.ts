import path from 'node:path';
import { standardFlag } from '../toolchain/profile-flags.js';
import type { Build } from './build.js';
import { hasFile } from './find-file.js';
import { installProducts } from './headers.js';
import type { ProjectType } from './project-type.js';

/** Builds an Android.mk project with the NDK's ndk-build. */
export const androidmk: ProjectType = {
  detect: (root, _, { platform }) => (platform === 'android' ? hasFile(root, 'Android.mk') : undefined),
  tools: (build) => [ndkBuildOf(build)],

  async install(build) {
    const { work, toolchain, definition } = build.setup;
    if (!toolchain.kit.android) throw definition.projectError('type', 'is for Android only', 'put it in a conditional');
    const { abi, apiLevel, runtime } = toolchain.kit.android;
    const { CPPFLAGS, CFLAGS, CXXFLAGS, LDFLAGS } = build.environment;
    const { buildType, cxxStandard } = build.setup.choices;
    const variables = {
      NDK_PROJECT_PATH: '.',
      APP_BUILD_SCRIPT: './Android.mk',
      APP_ABI: abi,
      APP_PLATFORM: `android-${apiLevel}`,
      APP_STL: runtime,
      // In the NDK, APP_CFLAGS are for both languages and APP_CPPFLAGS for C++.
      APP_CFLAGS: CPPFLAGS,
      APP_CONLYFLAGS: CFLAGS,
      APP_CPPFLAGS: [cxxStandard && standardFlag(cxxStandard), CXXFLAGS].filter(Boolean).join(' '),
      APP_OPTIM: buildType === 'debug' ? 'debug' : undefined,
      APP_LDFLAGS: LDFLAGS,
      NDK_OUT: path.join(work, 'obj'),
      NDK_LIBS_OUT: path.join(work, 'libs'),
    };
    const assignments = Object.entries(variables).flatMap(([name, value]) => (value ? `${name}=${value}` : []));
    await build.runParallel((jobs) => [ndkBuildOf(build), `-j${jobs}`, ...assignments]);
    installProducts(build, path.join(work, 'libs', abi), { lib: /./ });
    installProducts(build, path.join(work, 'obj', 'local', abi), { lib: /\.a$/ });
  },
};

function ndkBuildOf({ setup }: Build): string {
  return path.join(setup.toolchain.kit.android?.ndk ?? '', 'ndk-build');
}
