import fs from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { INSTALL, newMachine, scripted, snapshot, SOURCE, until } from '../helpers/sandbox.ts';
import { untilReplayed } from '../helpers/until-replayed.ts';

/** Keeps the file's size and times. */
function editQuietly(project, name, from, to) {
  return project.sh(`cp -p ${name} ../was; sed 's/${from}/${to}/' ../was > ${name}; touch -r ../was ${name}`);
}

const LIBRARY = scripted([INSTALL, 'cat {needs_file_directory}/named # $TOKEN one'], {
  patches: 'fix.patch',
  inputs: 'data',
});
const FILES = {
  ...SOURCE,
  named: 'one',
  'data/x': 'one',
  'data/large': `${'\n'.repeat(200_000)}one`,
  'fix.patch': '--- /dev/null\n+++ b/new\n@@ -0,0 +1 @@\n+one\n',
};

test('whatever changes a key, or the workspace, ends the replay of a run with nothing to do', async () => {
  const project = newMachine().project('a', { lib: LIBRARY }, FILES);
  const changes = [
    ...['named', 'data/x', 'fix.patch', 'needs.yaml'].map((name) => () => editQuietly(project, name, 'one', 'two')),
    () => editQuietly(project, 'src/a.h', '1', '2'),
    () => editQuietly(project, 'data/large', 'one', 'two'),
    () => project.write({ 'src/new.h': '' }),
    () => project.sh('chmod +x src/a.h'),
    () => (project.environment.TOKEN = 'x'),
    () => (project.environment.CFLAGS = '-DX'),
    () => project.write({ '../bin/cc': '#!/bin/sh\nexec gcc -DX2 "$@"' }),
  ];
  for (const change of changes) {
    await untilReplayed(project);
    await change();
    expect((await project.ok('satisfy')).stderr, String(change)).toContain('1 built');
  }
  project.remove('../bin/cc');
  await untilReplayed(project);
  project.remove('needs/lib/build');
  expect((await project.ok('satisfy')).stderr).toContain('1 restored');
  await untilReplayed(project);
  project.write({ '../.needyconfig': 'jobs: many' });
  expect((await project.needy('satisfy')).status).toBe(2);
});

test('a run is replayed after files were only touched or written again, as git does on a change of branch', async () => {
  const machine = newMachine();
  const { root } = await machine.repository('upstream', { 'a.h': '' });
  const libraries = { lib: LIBRARY, locked: { repository: root, commit: 'main', project: { 'build-steps': INSTALL } } };
  const project = machine.project('a', libraries, { ...FILES, '.gitignore': '/needs' });
  await project.sh('ln -s a.h src/link; needy satisfy; git init -qb main; git add -A; git commit -qm all');
  await project.sh('git checkout -qb bare; git rm -qr .; git commit -qm none; git checkout -q main');
  expect(project.has('needs.lock')).toBe(true);
  await untilReplayed(project);
  const records = () => project.sh(`cat ${machine.cache}-state/runs-1/*`);
  const before = await records();
  for (const NEEDY_SHORTCUTS of ['on', 'verify']) {
    await project.sh('git checkout -q bare; git checkout -q main');
    const { stdout } = await project.ok('satisfy', { NEEDY_SHORTCUTS });
    expect(stdout).toBe(NEEDY_SHORTCUTS === 'on' ? 'replayed\n' : '');
    if (NEEDY_SHORTCUTS === 'on') await until(async () => (await project.ok('satisfy'), (await records()) !== before));
  }
  await untilReplayed(project);
  await project.sh('ln -sf other.h src/link');
  expect((await project.ok('satisfy')).stderr).toContain('1 built');
});

test('a run is replayed whatever variables change, unless it read them', async () => {
  const project = newMachine().project('a', { lib: scripted(INSTALL) }, SOURCE);
  await untilReplayed(project, 'cflags');
  expect((await project.ok('cflags', { MAKELEVEL: '2' })).stdout).toBe(
    `-I${project.installed('lib', 'include')}replayed\n`,
  );
  await untilReplayed(project);
  expect((await project.ok('satisfy', { UNRELATED: '1' })).stdout).toBe('replayed\n');
  for (const [use, isNamed] of [
    ["env['LEVEL']", true],
    ['env.LEVEL', true],
    ["env.get('LEVEL', '')", true],
    ["2 if 'LEVEL' in env else ''", true],
    ["env['LEV' ~ 'EL']", false],
    ["2 if 'LEV' ~ 'EL' in env else ''", false],
    ["env.values() | select('eq', '2') | join", false],
  ]) {
    project.write({ 'needs.yaml': `libraries:\n  lib{{ ${use} }}: { directory: src }` });
    await untilReplayed(project, 'cflags');
    expect((await project.ok('cflags', { UNRELATED: '1' })).stdout.includes('replayed'), use).toBe(isNamed);
    expect((await project.ok('cflags', { LEVEL: '2' })).stdout, use).toContain('/lib2/');
  }
});

test('a compiler is asked again when a header that it read has changed', async () => {
  const project = newMachine().project(
    'a',
    { lib: scripted(INSTALL) },
    { ...SOURCE, '../sdk/newlib.h': '#define V 1' },
  );
  const environment = { CPATH: project.path('../sdk') };
  await untilReplayed(project, 'satisfy', environment);
  await editQuietly(project, '../sdk/newlib.h', '1', '2');
  expect((await project.ok('satisfy', environment)).stderr).toContain('1 built');
});

const TREE = scripted([
  'cp *.h {build_directory}/include; cd {build_directory}; echo $PWD > lib/where.pc; mkdir empty',
  'echo tool > lib/tool; chmod 755 lib/tool; ln lib/tool lib/twin; ln -s tool lib/link',
]);

test.each(['copy', 'clone', 'hardlink'])(
  'with %s, a switch of versions renews only the files that differ',
  async (mode) => {
    const project = newMachine().project('a', { lib: TREE }, { ...SOURCE, 'src/same.h': 'same' });
    project.environment.NEEDY_LINK_MODE = mode;
    const timeOf = (name) => fs.statSync(project.installed('lib', 'include', name)).mtimeMs;
    await project.satisfy();
    const first = timeOf('same.h');
    for (const [content, outcome] of [
      ['2', 'built'],
      [SOURCE['src/a.h'], 'restored'],
      ['2', 'restored'],
      [SOURCE['src/a.h'], 'restored'],
    ]) {
      const before = timeOf('a.h');
      project.write({ 'src/a.h': content });
      expect(await project.satisfy()).toEqual({ lib: outcome });
      expect(timeOf('a.h')).toBeGreaterThan(before);
      expect(timeOf('same.h')).toBeCloseTo(first, 2);
      await project.ok('verify');
    }
  },
);

test('hard links are read-only, relocated files are copies, and an edit through a link reaches no later restore', async () => {
  const machine = newMachine();
  const checkout = async (name) => {
    const project = machine.project(name, { lib: TREE }, SOURCE);
    await project.satisfy('', { NEEDY_LINK_MODE: 'hardlink' });
    return project;
  };
  await checkout('built');
  const packed = (await machine.json('cache stats')).bytes;
  const [one, two] = [await checkout('one'), await checkout('two')];
  const statOf = (project, name) => fs.statSync(project.installed('lib', name));
  expect(statOf(one, 'include/a.h')).toMatchObject({ ino: statOf(two, 'include/a.h').ino, mode: 0o100444 });
  expect([statOf(two, 'lib/where.pc').nlink, two.read(two.installed('lib', 'lib/where.pc')).trim()]).toEqual([
    1,
    two.installed('lib'),
  ]);
  expect((await machine.json('cache stats')).bytes).toBeGreaterThan(packed);

  await one.sh('cd $(needy builddir lib)/include; chmod +w a.h; echo "#define A 9" > a.h; chmod -w a.h');
  const three = await checkout('three');
  expect(three.read(three.installed('lib', 'include/a.h'))).toBe(SOURCE['src/a.h']);
  await machine.ok('cache clear');
  expect(machine.files(`${machine.cache}/.needy/trees-1`)).toEqual([]);
  await three.ok('verify');
});

test.runIf(fs.existsSync('/dev/shm'))('with the cache on another file system, files are copied', async () => {
  const NEEDY_CACHE_DIR = fs.mkdtempSync('/dev/shm/needy-test-');
  onTestFinished(() => fs.rmSync(NEEDY_CACHE_DIR, { recursive: true }));
  const project = newMachine().project('a', { lib: TREE }, SOURCE);
  await project.satisfy('', { NEEDY_CACHE_DIR });
  const built = snapshot(project.installed('lib'));
  project.remove('needs');
  expect(await project.satisfy('', { NEEDY_CACHE_DIR, NEEDY_LINK_MODE: 'hardlink' })).toEqual({ lib: 'restored' });
  expect(snapshot(project.installed('lib'))).toEqual(built);
});

test('a tree of thousands of files is restored whole on two threads, at any compression level', async () => {
  const steps =
    'cd {build_directory}/include; seq 1 900000 > ../lib/large; seq 1 5000 | split -l 2 -a 4; chmod 777 xaab*';
  const machine = newMachine();
  const project = machine.project('a', { lib: scripted(steps) }, SOURCE);
  const sizes = [];
  for (const NEEDY_COMPRESSION_LEVEL of ['0', '9']) {
    await project.satisfy('--recache', { NEEDY_COMPRESSION_LEVEL });
    const built = snapshot(project.installed('lib'));
    project.remove('needs');
    await project.satisfy();
    expect(snapshot(project.installed('lib'))).toEqual(built);
    sizes.push((await machine.json('cache stats')).bytes);
  }
  expect(sizes[0]).toBeGreaterThan(2 * sizes[1]);
  await project.sh('rm -r needs; needy satisfy; needy verify', { NEEDY_LINK_MODE: 'hardlink' });
});
