import path from 'node:path';
import { NeedyError } from '../../base/errors.js';
import { suggest } from '../../base/suggest.js';
import { isFile, namesIn } from '../../host/files.js';
import { findExecutable } from '../../host/find-executable.js';
import * as fs from '../../host/fs.js';
import type { Target } from '../targets.js';
import { binaryTools, type Kit, type KitSearch } from './kit.js';

const ABIS: Record<string, { abi: string; triple: string }> = {
  armv7: { abi: 'armeabi-v7a', triple: 'armv7a-linux-androideabi' },
  arm64: { abi: 'arm64-v8a', triple: 'aarch64-linux-android' },
  x86: { abi: 'x86', triple: 'i686-linux-android' },
  x86_64: { abi: 'x86_64', triple: 'x86_64-linux-android' },
};

/** The lowest API level that the NDK has supported since r26. */
const DEFAULT_API_LEVEL = '21';

/** Returns the kit for Android. From r19 on, the NDK has a single Clang, which is told the target and API level. */
export function androidKit({ architecture }: Target, { environment, options, context }: KitSearch): Kit {
  if (!Object.hasOwn(ABIS, architecture)) {
    throw new NeedyError('usage', `android has no architecture "${architecture}"`, {
      hint: suggest(architecture, Object.keys(ABIS)),
    });
  }
  const { abi, triple } = ABIS[architecture]!;
  const { androidApiLevel: apiLevel = DEFAULT_API_LEVEL, androidRuntime: runtime = 'c++_static' } = options;
  const given = options.androidToolchain ?? environment.ANDROID_TOOLCHAIN;
  const chosen = given ? path.resolve(context.directory, given) : undefined;
  const ndk =
    [chosen && path.resolve(chosen, '../../../..'), chosen].find(
      (folder) => folder && isFile(path.join(folder, 'source.properties')),
    ) ?? findNdk(environment);
  const prebuilt = ndk && path.join(ndk, 'toolchains/llvm/prebuilt');
  const toolchain =
    chosen && chosen !== ndk
      ? chosen
      : prebuilt && path.join(prebuilt, namesIn(prebuilt).find((name) => !name.startsWith('.')) ?? '');
  const inToolchain = (name: string): string => path.join(toolchain ?? 'ANDROID_NDK_HOME', 'bin', name);

  const variables = { ANDROID_ABI: abi, ANDROID_PLATFORM: `android-${apiLevel}`, ANDROID_STL: runtime };
  return {
    compilers: { c: [inToolchain('clang')], cxx: [inToolchain('clang++')] },
    flags: [`--target=${triple}${apiLevel}`],
    linkFlags: { cxx: runtime === 'c++_static' ? ['-static-libstdc++'] : [] },
    triple,
    environment: {
      ...binaryTools('llvm-', (name) => findExecutable(inToolchain(name), environment)),
      ...(ndk && { ANDROID_NDK_HOME: ndk }),
    },
    settings: { apiLevel, runtime, ndk: ndk && revisionOf(ndk) },
    cmake: { system: 'Android', variables, file: ndk && path.join(ndk, 'build/cmake/android.toolchain.cmake') },
    remedy: 'set ANDROID_NDK_HOME to an NDK, r19 or later',
    android: { ndk, abi, apiLevel, runtime },
  };
}

function findNdk(environment: KitSearch['environment']): string | undefined {
  const named =
    environment.ANDROID_NDK_HOME || environment.ANDROID_NDK_ROOT || environment.ANDROID_NDK || environment.NDK_HOME;
  const sdk = environment.ANDROID_HOME || environment.ANDROID_SDK_ROOT;
  if (named || !sdk) return named && path.resolve(named);
  const newest = namesIn(path.join(sdk, 'ndk'))
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .at(-1);
  return newest && path.resolve(sdk, 'ndk', newest);
}

function revisionOf(ndk: string): string | undefined {
  const file = path.join(ndk, 'source.properties');
  return isFile(file) ? /^Pkg\.Revision\s*=\s*(\S+)/m.exec(fs.readFileSync(file, 'utf8'))?.[1] : undefined;
}
