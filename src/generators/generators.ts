import type { Target } from '../toolchain/targets.js';
import type { Generation } from './generation.js';

interface Generator {
  /** The name of its file in the workspace. */
  file: string;
  /** Set if the file is to be committed. It is the variable in which CMake is given the file. */
  variable?: string;
  /** Whether each cross target gets a file of its own. */
  isPerTarget?: boolean;
  generate: (generation: Generation) => Promise<string>;
}

/** Returns the name of a generator's file for a target, such as needy-toolchain-linux-aarch64.cmake. */
export function fileNameOf(
  { file, isPerTarget }: Generator,
  { isCross, triple, platform, architecture }: Target,
): string {
  return isPerTarget && isCross ? file.replace('.', `-${triple ?? `${platform}-${architecture}`}.`) : file;
}

export const GENERATORS: Record<string, Generator> = {
  cmake: {
    file: 'needy.cmake',
    variable: 'CMAKE_PROJECT_TOP_LEVEL_INCLUDES',
    generate: async (generation) => (await import('./cmake.js')).cmakeInclude(generation),
  },
  'cmake-toolchain': {
    file: 'needy-toolchain.cmake',
    variable: 'CMAKE_TOOLCHAIN_FILE',
    isPerTarget: true,
    generate: async (generation) => (await import('./cmake-toolchain.js')).cmakeToolchain(generation),
  },
  jamfile: { file: 'Jamfile', generate: async (generation) => (await import('./jamfile.js')).jamfile(generation) },
  'pkgconfig-jam': {
    file: 'pkgconfig.jam',
    generate: async (generation) => (await import('./pkgconfig-jam.js')).pkgConfigJam(generation),
  },
  xcconfig: {
    file: 'search-paths.xcconfig',
    generate: async (generation) => (await import('./xcconfig.js')).xcconfig(generation),
  },
};
