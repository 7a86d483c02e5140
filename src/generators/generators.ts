import type { Generation } from './generation.js';

/** For each generator: the name of its file in the workspace, and the function that makes the file's text. */
export const GENERATORS: Record<string, { file: string; generate: (generation: Generation) => Promise<string> }> = {
  cmake: { file: 'needy.cmake', generate: async (generation) => (await import('./cmake.js')).cmakeInclude(generation) },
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
