import { expect, test } from 'vitest';
import { newMachine, scripted } from '../helpers/sandbox.ts';

const INSTALL_HEADER = 'mkdir -p {build_directory}/include/deep; cp deep.h {build_directory}/include/deep';
const INSTALL_PC = 'mkdir -p {build_directory}/lib/pkgconfig; cp lib.pc {build_directory}/lib/pkgconfig';
const FLAGS = ['-DWORDS="two #words"', '-I{build_directory}/include/deep'];
const HEAD = 'Name: lib\nDescription: lib\nVersion: 1\n';

test.for([
  { kind: 'that Needy writes', own: undefined, printed: 'two #words 0' },
  { kind: 'with no Cflags', own: `${HEAD}Libs:`, printed: 'two #words 0' },
  { kind: 'with flags of its own', own: `${HEAD}CFlags: \\\n  -DOWN=7 # A comment\n`, printed: 'two #words 7' },
])('public-cflags reach the users of a .pc file $kind, also after a restore', async ({ own, printed }) => {
  const library = scripted([INSTALL_HEADER, ...(own ? [INSTALL_PC] : [])]);
  const libraries = { lib: { ...library, project: { ...library.project, 'public-cflags': FLAGS } } };
  const files = {
    'src/deep.h': '#ifndef OWN\n#define OWN 0\n#endif\n',
    'src/lib.pc': own ?? '',
    'main.c': '#include <deep.h>\n#include <stdio.h>\nint main(void) { printf("%s %d", WORDS, OWN); }',
    'CMakeLists.txt': [
      'cmake_minimum_required(VERSION 3.15)\nproject(app C)\ninclude(needs/needy.cmake)',
      'add_executable(app main.c)\ntarget_link_libraries(app needy::lib)\n',
    ].join('\n'),
  };
  const machine = newMachine();
  await machine.project('first', libraries, files).sh('needy satisfy; rm -r needs');
  const project = machine.project('second', libraries, files);
  await project.sh('needy satisfy --no-build');
  const byPkgConfig = 'eval "cc main.c $(PKG_CONFIG_PATH=$(needy pkg-config-path) pkg-config --cflags lib)"; ./a.out';
  expect(await project.sh(byPkgConfig)).toBe(printed);
  expect(await project.sh('{ needy generate cmake; cmake -B build; cmake --build build; } >&2; build/app')).toBe(
    printed,
  );
});
