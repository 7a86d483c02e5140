import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { infoOf, serveChannel, withoutResolvers } from '../helpers/conda.ts';
import { describeFull } from '../helpers/full.ts';
import { newMachine } from '../helpers/sandbox.ts';

const FOR_TWO_HOSTS = ['linux-64', 'osx-arm64'].flatMap((subdir) => [
  { name: 'tool', subdir, version: '1.0', depends: ['base', subdir === 'linux-64' ? '__glibc >=2.17' : '__osx >=11'] },
  { name: 'tool', subdir, version: '2.0', depends: [subdir === 'linux-64' ? '__glibc >=2.28' : '__osx >=14'] },
]);

describeFull('conda packages', () => {
  test("micromamba pins for old systems and not for this machine, and agrees with Needy's own resolver", async () => {
    const channel = await serveChannel([...FOR_TWO_HOSTS, { name: 'base', subdir: 'noarch' }]);
    const machine = newMachine();
    machine.environment.NEEDY_CONDA_CHANNEL = channel.url;
    const libraries = {
      newer: { conda: { 'linux:x86_64': ['tool', '__glibc=2.28'] } },
      old: { conda: { 'linux:x86_64': 'tool', 'macos:arm64': 'tool' } },
    };
    const [project, other] = [machine.project('a', libraries), machine.project('b', libraries)];
    await project.ok('update');
    expect(channel.requests.map(({ headers }) => headers['user-agent']).join()).toContain('mamba');
    const { conda } = JSON.parse(project.read('needs.lock'));
    expect(
      conda.map(({ subdir, packages }) => [subdir, ...packages.map(({ name, version }) => `${name} ${version}`)]),
    ).toEqual([
      ['linux-64', 'tool 2.0'],
      ['linux-64', 'base 1.0', 'tool 1.0'],
      ['osx-arm64', 'base 1.0', 'tool 1.0'],
    ]);
    await other.ok('update', withoutResolvers(machine));
    expect(other.read('needs.lock')).toBe(project.read('needs.lock'));

    project.write({ 'needs.yaml': { libraries: { lib: { conda: { 'linux:x86_64': 'absent' } } } } });
    expect((await project.needy('update')).stderr).toContain('lib: micromamba cannot resolve absent for linux-64');
  });

  test('a .tar.bz2 package loses its info, and no folder', async () => {
    const machine = newMachine();
    await machine.folder('package', { 'sysroot/usr/a.h': '', ...infoOf({ name: 'a' }) }).sh('tar cjf ../a.tar.bz2 *');
    const project = machine.project('a', {
      lib: { download: '../a.tar.bz2', checksum: 'lock', project: { type: 'prebuilt' } },
    });
    await project.satisfy();
    expect(project.files(project.installed('lib'))).toEqual(['needy.status', 'sysroot/usr/a.h']);
  });

  test('a command of pure Python runs with the Python beside it, and writes nothing there', async () => {
    const python = execFileSync('python3', ['-c', 'import sys; print(sys.executable)'], { encoding: 'utf8' }).trim();
    // This Python finds its modules as one that is installed in the library would.
    const start = `import os, runpy, sys; sys.argv.pop(0); sys.path.append(sys.argv.pop(0)); runpy.run_path(sys.argv[0])`;
    const wrapper = `#!/bin/sh\nflags="$1 $2"; shift 2\nexec ${python} $flags -c '${start}' "\${0%/*}/../lib/python3.12/site-packages" "$@"\n`;
    const { url } = await serveChannel([
      { name: 'python', subdir: 'noarch', files: { 'bin/python3': wrapper, 'lib/python3.12/os.py': '' } },
      {
        name: 'greet',
        subdir: 'noarch',
        depends: ['python'],
        files: { 'site-packages/greet.py': 'import sys\ndef main():\n  print("hello", sys.argv[1])\n' },
        info: {
          'info/link.json': JSON.stringify({ noarch: { type: 'python', entry_points: ['greet = greet:main'] } }),
        },
      },
    ]);
    const project = newMachine().project('a', { lib: { conda: 'greet' } });
    await project.satisfy('', { NEEDY_CONDA_CHANNEL: url });
    expect(await project.sh(`${project.installed('lib', 'bin/greet')} 'to all'`)).toBe('hello to all');
    expect(project.files(project.installed('lib', 'lib/python3.12/site-packages'))).toEqual(['greet.py']);
  });
});
