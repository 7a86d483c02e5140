import fs from 'node:fs';
import { expect, test } from 'vitest';
import { newMachine, SOURCE, warningsOf } from '../helpers/sandbox.ts';
import { expectStraysLeftOut } from '../helpers/strays.ts';

const HEAD = 'cmake_minimum_required(VERSION 3.15)\nproject(lib NONE)\n';
const copyTo = (...folders) => folders.map((folder) => `\tmkdir -p ${folder}\n\tcp a.h ${folder}\n`).join('');

async function built(files, project = {}) {
  const checkout = newMachine().project('a', { lib: { directory: 'src', project } }, { ...SOURCE, ...files });
  expect(warningsOf(await checkout.ok('satisfy'))).toEqual([]);
  return checkout;
}

test('what CMake installs outside the build directory is left out and named', async () => {
  await expectStraysLeftOut((system) => ({
    'src/CMakeLists.txt':
      HEAD + ['include', '../Tools', system].map((folder) => `install(FILES a.h DESTINATION ${folder})\n`).join(''),
  }));
});

test('what make installs outside the build directory is left out and named', async () => {
  await expectStraysLeftOut((system) => ({
    'src/Makefile': `all:\ninstall:\n${copyTo('$(DESTDIR)$(PREFIX)/include', '$(PREFIX)/../Tools', `$(DESTDIR)${system}`)}`,
  }));
});

test('a rule that forgets DESTDIR still finds the installed files, and those of pre-build stay', async () => {
  const project = await built(
    {
      'src/CMakeLists.txt': `${HEAD}install(FILES a.h DESTINATION include)
install(CODE "file(RENAME \${CMAKE_INSTALL_PREFIX}/include/a.h \${CMAKE_INSTALL_PREFIX}/include/b.h)")`,
    },
    { 'pre-build': 'cp a.h {build_directory}/include/early.h' },
  );
  expect(project.files(project.installed('lib', 'include'))).toEqual(['b.h', 'early.h']);
});

test('a link or a file that a Makefile writes DESTDIR into leads to the build directory', async () => {
  const project = await built({
    'src/Makefile': `TO = $(DESTDIR)/$(PREFIX)\nall:\ninstall:\n${copyTo('$(TO)/include')}\tln -s $(TO)/include/a.h $(TO)/link\n\techo $(TO) > $(TO)/where\n`,
  });
  expect(fs.readlinkSync(project.installed('lib', 'link'))).toBe('include/a.h');
  expect(project.read(project.installed('lib', 'where'))).toBe(`${project.installed('lib')}\n`);
});

test.each([
  ['a Makefile takes DESTDIR for the prefix', 'DESTDIR ?= $(PREFIX)', {}],
  ['make-prefix-arg names DESTDIR', '', { 'make-prefix-arg': 'DESTDIR' }],
  ['make-targets sets DESTDIR', '', { 'make-targets': 'DESTDIR={build_directory}' }],
  ['the environment sets DESTDIR', '', { environment: { DESTDIR: '{build_directory}' } }],
])('the files arrive when %s', async (_, line, options) => {
  const project = await built({ 'src/Makefile': `${line}\nall:\ninstall:\n${copyTo('$(DESTDIR)/include')}` }, options);
  expect(project.files(project.installed('lib', 'include'))).toEqual(['a.h']);
});

test.each([
  [
    'knows nothing of DESTDIR',
    `${copyTo('$(PREFIX)/include', '$(PREFIX)/lib')}\tfind $(PREFIX) -path '*/lib/a.h' -delete\n`,
  ],
  [
    'removes the prefix first',
    `\trm -rf $(PREFIX)\n${copyTo('$(PREFIX)/include')}\tmkdir -p $(DESTDIR)$(PREFIX)/lib\n`,
  ],
])('a Makefile that %s installs as it would without a stage', async (_, rules) => {
  const project = await built({ 'src/Makefile': `all:\ninstall:\n${rules}` });
  expect(project.files(project.installed('lib'))).toEqual(['include/a.h', 'lib/pkgconfig/lib.pc', 'needy.status']);
});

test('post-build finds what was installed into the source', async () => {
  const project = await built(
    { 'src/CMakeLists.txt': `${HEAD}install(FILES a.h DESTINATION \${CMAKE_SOURCE_DIR}/out)` },
    { 'post-build': 'cp out/a.h {build_directory}/include' },
  );
  expect(project.files(project.installed('lib', 'include'))).toEqual(['a.h']);
});

test('an installer that fails leaves no build directory', async () => {
  const files = { 'src/CMakeLists.txt': `${HEAD}install(FILES absent DESTINATION include)` };
  const project = newMachine().project('a', { lib: { directory: 'src' } }, files);
  expect((await project.needy('satisfy')).status).toBe(1);
  expect(fs.lstatSync(project.installed('lib'), { throwIfNoEntry: false })).toBeUndefined();
});

// The rules below fail before they would write to the system, so a fault in Needy does no harm.
test("a Makefile's own prefix variable is used once a dry run confirms it, in the build too", async () => {
  const project = await built({
    'src/Makefile': `OTHER = /usr\nTOP = /usr/local # where to install\nall:\n\techo $(TOP) $(OTHER) > made\ninstall:\n\tcase $(TOP) in /usr/local*) false ;; *) cp made $(TOP) ;; esac\n`,
  });
  expect(project.read(project.installed('lib', 'made'))).toBe(`${project.installed('lib')} /usr\n`);
});

test('a Makefile that ignores DESTDIR is refused if any of its files would land in the system', async () => {
  const files = {
    'src/Makefile': `all:\ninstall:\n\tfalse\n${copyTo('$(PREFIX)/include')}\tcp a.h /etc/needy-test/a.h\n`,
  };
  const project = newMachine().project('a', { lib: { directory: 'src' } }, { ...SOURCE, ...files });
  expect((await project.needy('satisfy')).stderr).toContain('ignores the prefix for /etc/needy-test/a.h');
});
