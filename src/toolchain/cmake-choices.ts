import path from 'node:path';
import type { Environment } from '../base/context.js';
import { shellLine, splitWords } from '../base/shell.js';
import { isFile } from '../host/files.js';
import type { ToolchainDefinition } from '../needs/definitions.js';
import { twinCompiler } from './compilers.js';
import type { TargetOptions } from './kits/kit.js';
import { hostTarget } from './targets.js';

/** The compilers, flags and target that CMake chose for the user's project, in Needy's terms. */
export interface CMakeChoices {
  environment: Environment;
  target: string;
  targetOptions?: TargetOptions;
  /** Set for a cross build to a target that Needy has no built-in kit for. */
  toolchain?: ToolchainDefinition;
}

type Variables = Record<string, string | undefined>;

/**
 * Flags that CMake adds for a build type. They are dropped: libraries are always optimised, so that debug and release
 * builds of the user's project share the same libraries.
 */
const BUILD_TYPE_FLAG = /^([-/](O\w*|g\w*|DNDEBUG|Z[i7]|RTC1|MDd?|debug|INCREMENTAL.*))$/;
/** Flags that suit the user's own code but can break a third party's library, so they are not passed on. */
const PROJECT_FLAG = /^-(Werror.*|static(-pie)?|(no-)?pie)$/;

/** Works out the environment and target for libraries from the NAME=VALUE lines that needy.cmake writes. */
export function readCMakeChoices(text: string, caller: Environment): CMakeChoices {
  const lines = [...text.matchAll(/^(\w+)=(.*)$/gm)];
  const given: Variables = Object.fromEntries(lines.map(([, name, value]) => [name!, value!.trim() || undefined]));
  const vendor = given.NEEDY_TARGET ? { target: given.NEEDY_TARGET } : vendorTarget(given);
  // A toolchain file may set the processor's flags with add_compile_options, so those lists count as flags too.
  const listed = (name: string): string[] =>
    (given.CMAKE_TOOLCHAIN_FILE && !vendor ? (given[name]?.split(';') ?? []) : []).filter(
      (word) => !word.includes('$<'),
    );
  const ofDirectory = [
    ...listed('COMPILE_OPTIONS').flatMap((word) => (word.startsWith('SHELL:') ? splitWords(word.slice(6)) : word)),
    ...listed('COMPILE_DEFINITIONS').map((word) => `-D${word}`),
  ];
  const flagsOf = (name: string): string => {
    const own = splitWords(given[name]);
    const added = [
      ...splitWords(given[`${name}_${given.TYPE}`]),
      ...(name.includes('LINKER') ? [] : ofDirectory),
    ].filter((flag) => !BUILD_TYPE_FLAG.test(flag) && !/^-W(?![pal],)/.test(flag));
    // The flags that a vendor's toolchain file adds are dropped, because the target's kit adds its own.
    const vendors = vendor ? splitWords(given[`${name}_INIT`]) : [];
    const kept = [...own, ...added].filter((flag) => !PROJECT_FLAG.test(flag) && !vendors.includes(flag));
    return String(kept) === String(own) ? (given[name] ?? '') : shellLine(kept);
  };
  // With MSVC, the Visual Studio kit chooses the compilers and flags, so CMake's are not passed on.
  const environment = given.MSVC
    ? { ...caller }
    : {
        ...caller,
        ...(given.CMAKE_C_COMPILER && { CFLAGS: flagsOf('CMAKE_C_FLAGS') }),
        ...(given.CMAKE_CXX_COMPILER && { CXXFLAGS: flagsOf('CMAKE_CXX_FLAGS') }),
        LDFLAGS: flagsOf('CMAKE_EXE_LINKER_FLAGS'),
        CMAKE_TOOLCHAIN_FILE: undefined,
      };
  if (vendor)
    return {
      environment: { ...environment, ANDROID_NDK_HOME: given.CMAKE_ANDROID_NDK ?? caller.ANDROID_NDK_HOME },
      ...vendor,
    };

  const [cc, cxx] = [compilerOf(given, 'C', caller), compilerOf(given, 'CXX', caller)];
  if (given.MSVC || !/^(1|true|on)$/i.test(given.CMAKE_CROSSCOMPILING ?? '')) {
    const minimumOsxVersion = given.CMAKE_OSX_DEPLOYMENT_TARGET;
    const compilers = !given.MSVC && { CC: cc ?? caller.CC, CXX: cxx ?? caller.CXX };
    return {
      environment: { ...environment, ...compilers },
      target: 'host',
      targetOptions: { ...(minimumOsxVersion && { minimumOsxVersion }) },
    };
  }
  const system = given.CMAKE_SYSTEM_NAME!;
  const processor =
    given.CMAKE_SYSTEM_PROCESSOR ??
    /^(\w+)-/.exec(path.basename(given.CMAKE_CXX_COMPILER ?? given.CMAKE_C_COMPILER ?? ''))?.[1];
  const architecture = (processor ?? 'default').toLowerCase().replace('amd64', 'x86_64');
  const named = /^(Linux|Windows)$/.test(system) ? {} : { 'cmake-system-name': system };
  const platform = system === 'Generic' ? 'none' : system.toLowerCase();
  return { environment, target: `${platform}:${architecture}`, toolchain: { cc: cc ?? cxx, cxx, ...named } };
}

/**
 * Returns the command of the compiler that CMake chose for a language. If the project doesn't use that language, the
 * compiler is derived from the other language's, such as `g++` from `gcc`.
 */
function compilerOf(given: Variables, language: 'C' | 'CXX', caller: Environment): string | undefined {
  const from = given[`CMAKE_${language}_COMPILER`] ? language : language === 'C' ? 'CXX' : 'C';
  const chosen = given[`CMAKE_${from}_COMPILER`];
  const program = chosen && (from === language ? chosen : twinCompiler(chosen));
  if (!program || (from !== language && (caller[language === 'C' ? 'CC' : 'CXX'] || !isFile(program))))
    return undefined;
  const triple = /clang/.test(program) && given[`CMAKE_${from}_COMPILER_TARGET`];
  const flags = [triple && `--target=${triple}`, given.CMAKE_SYSROOT && `--sysroot=${given.CMAKE_SYSROOT}`];
  const args = [...splitWords(given[`CMAKE_${from}_COMPILER_ARG1`]), ...flags.flatMap((flag) => flag || [])];
  return args.length > 0 ? shellLine([program, ...args]) : program;
}

function vendorTarget(given: Variables): Pick<CMakeChoices, 'target' | 'targetOptions'> | undefined {
  const system = given.CMAKE_SYSTEM_NAME?.toLowerCase();
  if (system === 'emscripten') return { target: `emscripten:wasm${given.CMAKE_SIZEOF_VOID_P === '8' ? 64 : 32}` };
  if (system === 'android') {
    const androidApiLevel = given.ANDROID_PLATFORM_LEVEL ?? given.CMAKE_SYSTEM_VERSION;
    return {
      target: `android:${given.CMAKE_ANDROID_ARCH_ABI}`,
      targetOptions: { androidApiLevel, androidRuntime: given.CMAKE_ANDROID_STL_TYPE },
    };
  }
  const architecture = given.CMAKE_OSX_ARCHITECTURES?.split(';')[0];
  const isOtherMac = system === 'darwin' && architecture !== undefined && architecture !== hostTarget().architecture;
  if (system !== 'ios' && system !== 'tvos' && !isOtherMac) return undefined;
  const version = given.CMAKE_OSX_DEPLOYMENT_TARGET;
  const platform = system + (/simulator/i.test(given.CMAKE_OSX_SYSROOT ?? '') ? 'simulator' : '');
  return {
    target: [platform, architecture ?? []].flat().join(':'),
    targetOptions: { minimumOsxVersion: version, minimumIosVersion: version, minimumTvosVersion: version },
  };
}
