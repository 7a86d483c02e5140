import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { checksumOf, newMachine, snapshot, warningsOf } from '../helpers/sandbox.ts';
import { runPathOf, shipAway, SHIPPING_FILES, twoShared } from '../helpers/shipping.ts';

const LINK = 'cc main.c $(needy ldflags --libs)';
const RECORD = '.needy-deploy.json';
const LICENSES = ['licenses/lower/LICENSE', 'licenses/upper/COPYING'];
const LIBRARIES = ['lib/liblower.so.1', 'lib/libupper.so.1'];
const OPENER = `#include <dlfcn.h>
#include <stdio.h>
int main(void) { printf("%d", ((int (*)(void))dlsym(dlopen("plugin.so", RTLD_NOW), "plugin"))()); }`;

async function withApp(libraries = twoShared(), files = {}) {
  const machine = newMachine();
  const project = machine.project('a', libraries, { ...SHIPPING_FILES, ...files });
  await project.sh(`needy satisfy; ${LINK} -o app`);
  return { machine, project };
}

describe.runIf(process.platform === 'linux')('needy deploy', () => {
  test('a program with no run path runs after the folder is moved, and the originals stay as they were', async () => {
    const { machine, project } = await withApp();
    const originals = () => [
      checksumOf(fs.readFileSync(project.path('app'))),
      ...['lower', 'upper'].map((name) => snapshot(project.installed(name))),
    ];
    const before = originals();
    const report = await project.json('deploy dist app');
    expect(report.files.map(({ path, kind, library }) => [path, kind, library])).toEqual([
      ['bin/app', 'program', null],
      [LIBRARIES[0], 'library', 'lower'],
      [LIBRARIES[1], 'library', 'upper'],
      [LICENSES[0], 'license', 'lower'],
      [LICENSES[1], 'license', 'upper'],
    ]);
    expect(report.files[1].from).toBe(project.installed('lower', 'lib/liblower.so.1.0'));
    expect(report).toMatchObject({ folder: project.path('dist'), system: [], removed: [] });
    expect(report.toolchain).toContainEqual({ name: 'libc.so.6', neededBy: expect.arrayContaining(['bin/app']) });
    expect(originals()).toEqual(before);

    const shipped = await shipAway(machine, project);
    expect(await shipped.sh('bin/app')).toBe('42');
    expect(await runPathOf(shipped, 'bin/app')).toBe('$ORIGIN/../lib');
    expect(await runPathOf(shipped, LIBRARIES[1])).toBe('$ORIGIN');
    expect(shipped.files().filter((file) => shipped.read(file).includes(machine.top))).toEqual([]);
  });

  test("a plugin, the user's own library, a library with no soname and an installed program all run", async () => {
    const steps = [
      '$CC -shared -fPIC bare.c -o {build_directory}/lib/libbare.so',
      'mkdir -p {build_directory}/bin && $CC tool.c {build_directory}/lib/libbare.so -o {build_directory}/bin/tool',
    ];
    const { machine, project } = await withApp(
      { ...twoShared(), bare: { directory: 'bare', project: { 'build-steps': steps } } },
      {
        'bare/bare.c': 'int bare(void) { return 7; }',
        'bare/tool.c': '#include <stdio.h>\nint bare(void); int main(void) { printf(" %d", bare()); }',
        'core.c': 'int upper(void), bare(void); int core(void) { return upper() + bare(); }',
        'plugin.c': 'int core(void); int plugin(void) { return core(); }',
        'opener.c': OPENER,
      },
    );
    await project.sh(`mkdir own; cc opener.c -ldl -o opener
      cc -shared -fPIC core.c $(needy ldflags --libs upper) ${project.installed('bare', 'lib/libbare.so')} -o own/libcore.so
      cc -shared -fPIC plugin.c -Lown -lcore -Wl,-rpath,$PWD/own,-soname,plugin.so.3 -o plugin.so
      needy deploy dist opener plugin.so tool`);
    const shipped = await shipAway(machine, project);
    expect(await shipped.sh('bin/opener; bin/tool')).toBe('49 7');
    expect(shipped.files().filter((file) => shipped.read(file).includes(machine.top))).toEqual([]);
  });

  test('a program linked against another installation gets the files that it really loads', async () => {
    const { machine, project } = await withApp();
    const other = (name) => project.installed(name, 'lib').replace('/needs/', '/needs/_profiles/debug/');
    await project.sh(`mkdir -p needs/_profiles/debug; cp -r needs/lower needs/upper needs/_profiles/debug
      rm ${other('lower')}/liblower.so.1.0
      echo 'int lower(void) { return 0; }' | cc -shared -xc - -Wl,-soname,liblower.so.1 -o ${other('lower')}/liblower.so.1.0
      ${LINK} -Wl,-rpath,${other('upper')} -o debug`);
    const mixed = await project.needy('deploy dist app debug');
    expect(mixed.stderr).toContain('two different files would both be lib/liblower.so.1');

    project.remove('needs/lower');
    const { files } = await project.json('deploy dist debug');
    expect(files[1]).toMatchObject({ library: 'lower', from: `${other('lower')}/liblower.so.1.0` });
    expect(await (await shipAway(machine, project)).sh('bin/debug')).toBe('2');
  });

  test("a library outside the project is named and left, unless it's given as a program", async () => {
    const { machine, project } = await withApp();
    const vendor = machine.folder('vendor', { 'v.c': 'int v;' });
    await vendor.sh('cc -shared v.c -o libv.so');
    await project.sh(`${LINK} -L${vendor.real} -Wl,--no-as-needed,-rpath,${vendor.real}:$PWD -lv -o app`);
    const left = await project.ok('deploy dist app --json');
    expect(JSON.parse(left.stdout).system).toEqual([{ name: 'libv.so', neededBy: ['bin/app'] }]);
    expect(warningsOf(left)).toEqual([expect.stringContaining(`libv.so is loaded from ${vendor.path('libv.so')}`)]);
    expect(await runPathOf(project, 'dist/bin/app')).toBe(`$ORIGIN/../lib:${vendor.real}`);

    await project.ok(`deploy dist app ${vendor.path('libv.so')}`);
    expect(await runPathOf(project, 'dist/bin/app')).toBe('$ORIGIN/../lib');
    vendor.remove();
    expect(await project.sh('dist/bin/app')).toBe('42');
    const missing = await project.needy('deploy other app');
    expect(missing.stderr).toContain(`can't find libv.so, which is needed by ${project.path('app')}`);
    expect([missing.status, project.has('other')]).toEqual([1, false]);
  });

  test('with no program, every shared library and licence is gathered, also after a restore', async () => {
    const machine = newMachine();
    const upstream = await machine.repository('upstream', { 'a.h': '', 'LICENSES/MIT.txt': 'MIT', NOTICE: 'Thanks' });
    const project = { 'build-steps': 'cp a.h {build_directory}/include/' };
    const libraries = {
      ...twoShared(),
      headers: { repository: upstream.real, commit: upstream.first, project },
      unlicensed: { directory: 'unlicensed', project },
    };
    const files = { ...SHIPPING_FILES, 'unlicensed/a.h': '' };
    await machine.project('a', libraries, files).satisfy();
    const second = machine.project('b', libraries, files);
    expect((await second.satisfy()).headers).toBe('restored');
    expect(second.has('needs/headers/source/NOTICE')).toBe(false);
    const result = await second.ok('deploy dist');
    const expected = [...LIBRARIES, 'licenses/headers/LICENSES/MIT.txt', 'licenses/headers/NOTICE', ...LICENSES];
    expect(second.files('dist')).toEqual([RECORD, ...expected]);
    expect(result.stdout.trim().split('\n')).toEqual(expected);
    expect(warningsOf(result)).toEqual([expect.stringContaining('unlicensed has no licence file')]);

    const third = machine.project('c', libraries, files);
    await third.sh('needy satisfy; needy fetch');
    upstream.remove();
    await third.ok('deploy dist --offline');
    expect(third.read('dist/licenses/headers/NOTICE')).toBe('Thanks');
  });

  test('another run updates the folder, and removes only its own files that no program uses', async () => {
    const { project } = await withApp(twoShared(), {
      'dist/lib/mine.txt': 'mine',
      'small.c': '#include <stdio.h>\nint lower(void); int main(void) { printf("%d ", lower()); }',
      'plain.c': '#include <stdio.h>\nint main(void) { puts("plain"); }',
    });
    await project.sh(`cc small.c $(needy ldflags --libs lower) -o small
      needy deploy dist app; needy deploy dist small; cc -static plain.c -o app`);
    expect(await project.sh('dist/bin/small; dist/bin/app')).toBe('40 42');
    expect((await project.json('deploy dist app')).removed).toEqual([LIBRARIES[1]]);
    expect(await project.sh('dist/bin/small; dist/bin/app')).toBe('40 plain');
    expect(project.files('dist')).toEqual([RECORD, 'bin/app', 'bin/small', LIBRARIES[0], 'lib/mine.txt', ...LICENSES]);
  });

  test('bad input is an error with a hint, and nothing is written', async () => {
    const { project } = await withApp(twoShared(), { 'run.sh': '#!/bin/sh\n', 'taken/bin/app': 'mine' });
    await project.sh(`mkdir -p two prefix/bin linked; ${LINK} -O2 -o two/app; cp app prefix/bin; cc -c main.c
      head -c 2000 app > cut; ln -s ../needs/lower linked/lib`);
    const expectRefusal = async ([args, message]) => {
      const { status, stderr, stdout } = await project.needy(`deploy ${args}`);
      expect(stderr).toContain(message);
      expect(stderr).toContain('hint: ');
      expect([status === 0, stdout]).toEqual([false, '']);
    };
    const outside = () => project.files().filter((file) => !file.startsWith('needs/'));
    const before = project.files();
    await Promise.all(
      [
        ['dist nothing', 'there is no file nothing'],
        ['dist run.sh', 'run.sh is not a program'],
        ['dist main.o', 'main.o is not a program'],
        ['dist cut', 'cut is not a program'],
        ['dist app two/app', 'two different files would both be bin/app'],
        ['dist app -t linux:riscv64', 'not for linux:riscv64'],
        ['needs/dist app', 'is inside the workspace'],
        ['linked app', 'is inside the workspace'],
        ['app', 'is a file, where a folder is needed'],
        ['prefix prefix/bin/app', 'would be replaced by its own copy'],
        ['taken app', 'is in the way'],
      ].map(expectRefusal),
    );
    expect(project.files()).toEqual(before);
    project.remove('linked');
    project.remove('needs/lower');
    const left = outside();
    await expectRefusal(['dist app', 'lower is not installed']);
    expect(outside()).toEqual(left);
  });
});
