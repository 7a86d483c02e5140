import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { newGate } from '../helpers/gate.ts';
import { INSTALL, newMachine, outcomesOf, scripted, SOURCE, until, warningsOf } from '../helpers/sandbox.ts';

const COPY_BASE = 'cp {{ build_directory("base") }}/include/a.h {build_directory}/include/b.h';

/** `lib` copies a header of `base`, after the given steps. */
function twoLibraries(machine, name, ...steps) {
  const needs = `libraries:
  base: { directory: src, project: { build-steps: 'cat a.h > {build_directory}/include/a.h; printf %s "$CFLAGS" >> {build_directory}/include/a.h' } }
  lib:
    directory: src
    dependencies: base
    project:
      build-steps:
${[...steps, COPY_BASE].map((step) => `        - '${step}'`).join('\n')}`;
  return machine.project(name, needs, SOURCE);
}

const storedOf = (machine, library) => machine.objects().filter((name) => name.startsWith(`${library}/`));

describe('a dependency that was changed before a build', () => {
  const header = (project) => project.installed('base', 'include/a.h');
  test.each([
    ['edited', (project) => fs.writeFileSync(header(project), '#define A 2\n')],
    [
      'edited, with its size and time put back',
      (project) => project.sh(`f=${header(project)}; cp -p $f t; echo '#define A 2' > $f; touch -r t $f`),
    ],
    ['lost a file', (project) => fs.rmSync(header(project))],
    ['gained a file', (project) => fs.writeFileSync(project.installed('base', 'include/stdio.h'), '')],
  ])('%s: it is repaired first, and Needy says so', async (_, change) => {
    const machine = newMachine();
    const project = twoLibraries(machine, 'a');
    await project.satisfy();
    await change(project);
    const result = await project.ok('satisfy -f lib');
    expect(warningsOf(result)).toEqual([expect.stringMatching(/base: its installed files are not those of its key/)]);
    expect(project.read(project.installed('lib', 'include/b.h'))).toBe(SOURCE['src/a.h']);
    await project.ok('verify');
  });

  test.each(['copy', 'hardlink'])('the edit is kept, and no other checkout gets it (%s)', async (NEEDY_LINK_MODE) => {
    const machine = newMachine();
    machine.environment.NEEDY_LINK_MODE = NEEDY_LINK_MODE;
    await twoLibraries(machine, 'first').satisfy('base');
    const project = twoLibraries(machine, 'a');
    await project.satisfy('base');
    await project.sh(`chmod u+w ${header(project)}; echo mine > ${header(project)}`);
    await project.satisfy();
    expect(await project.sh('cat needs/base/set-aside/*/include/a.h')).toBe('mine');
    const other = twoLibraries(machine, 'b');
    expect(await other.satisfy()).toEqual({ base: 'restored', lib: 'restored' });
    expect(other.read(other.installed('lib', 'include/b.h'))).toBe(SOURCE['src/a.h']);
  });

  test('with no cache to restore it from, it is built again', async () => {
    const project = twoLibraries(newMachine(), 'a');
    await project.satisfy('base --no-cache');
    fs.writeFileSync(header(project), 'mine');
    await project.satisfy('--no-cache');
    expect(project.read(project.installed('lib', 'include/b.h'))).toBe(SOURCE['src/a.h']);
  });
});

describe('during a build', () => {
  test('a run with other flags waits before it replaces a dependency', async () => {
    const machine = newMachine();
    const gate = newGate(machine);
    const project = twoLibraries(machine, 'a', gate.step);
    const building = project.needy('satisfy');
    await gate.reached();
    const other = project.needy('satisfy base', { CFLAGS: '-DV=2' });
    await until(() => /base: waiting for process \d+ to build lib/.test(other.output.stderr));
    gate.open();
    expect([(await building).status, (await other).status]).toEqual([0, 0]);
    expect(project.read(project.installed('lib', 'include/b.h'))).toBe(SOURCE['src/a.h']);
    expect(project.read(project.installed('base', 'include/a.h'))).toContain('-DV=2');
  });

  test('a build that was killed keeps no one waiting', async () => {
    const machine = newMachine();
    const gate = newGate(machine);
    const project = twoLibraries(machine, 'a', gate.step);
    const building = project.needy('satisfy');
    await gate.reached();
    building.child.kill('SIGKILL');
    await building;
    expect(await project.satisfy('base', { CFLAGS: '-DV=2' })).toEqual({ base: 'built' });
  });

  test('a step that would replace its own dependency is an error, not a wait for ever', async () => {
    const project = twoLibraries(newMachine(), 'a', 'needy -C {needs_file_directory} satisfy -f base');
    expect((await project.needy('satisfy')).stderr).toContain('runs Needy to replace base, which it is built on');
  });

  test.each([
    ['edited and put back', 'cp -p include/a.h ~/t; echo 2 > include/a.h', 'cp -p ~/t include/a.h'],
    [
      'swapped and swapped back',
      'cp -R . ~/other; echo 2 > ~/other/include/a.h; mv "$PWD" ~/own; mv ~/other "$PWD"',
      'rm -r "$PWD"; mv ~/own "$PWD"',
    ],
    ['removed', ':', 'rm -r "$PWD"'],
    [
      'hard-linked, swapped and swapped back',
      'cp -R . ~/other; echo 2 > ~/t; mv -f ~/t ~/other/include/a.h; mv "$PWD" ~/own; mv ~/other "$PWD"',
      'rm -rf "$PWD"; mv ~/own "$PWD"',
      'hardlink',
    ],
    [
      'hard-linked but for one file, which is edited and put back',
      'cp -p include/a.h ~/t; echo 2 > include/a.h',
      'cp -p ~/t include/a.h',
      'hardlink',
      'cat include/a.h > copy; mv -f copy include/a.h',
    ],
  ])('a dependency that is %s fails the build, and nothing of it is kept', async (_, change, undo, linkMode, setUp) => {
    const machine = newMachine();
    if (linkMode) {
      machine.environment.NEEDY_LINK_MODE = linkMode;
      await twoLibraries(machine, 'first').satisfy('base');
    }
    const [first, second] = [newGate(machine, 'first'), newGate(machine, 'second')];
    const project = twoLibraries(machine, 'a', first.step, `${COPY_BASE}.early`, second.step, 'exit 0');
    if (setUp) await project.sh(`needy satisfy base; cd ${project.installed('base')}; ${setUp}`);
    const building = project.needy('satisfy');
    for (const [gate, script] of [
      [first, change],
      [second, undo],
    ]) {
      await gate.reached();
      await project.sh(`cd ${project.installed('base')}; ${script}`);
      gate.open();
    }
    expect(await building).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('files of base changed during the build'),
    });
    expect([storedOf(machine, 'lib'), project.has(project.installed('lib'))]).toEqual([[], false]);
    await project.satisfy();
    expect(project.read(project.installed('lib', 'include/b.h.early'))).toBe(SOURCE['src/a.h']);
  });

  test.each(['build-steps', 'post-clean'])('an edit to the source in %s reaches no build, and is kept', async (key) => {
    const machine = newMachine();
    const gate = newGate(machine);
    const steps = { 'build-steps': [INSTALL] };
    steps[key] = [gate.step, ...(steps[key] ?? [])];
    const project = machine.project('a', { lib: { directory: 'src', project: steps } }, SOURCE);
    const building = project.needy('satisfy');
    await gate.reached();
    project.write({ 'needs/lib/source/a.h': 'mine' });
    gate.open();
    expect((await building).stderr).toContain('its source was changed during the build');
    expect(storedOf(machine, 'lib')).toEqual([]);
    expect(project.read(project.installed('lib', 'include/a.h'))).toBe(SOURCE['src/a.h']);
    expect(await project.satisfy()).toEqual({ lib: 'built' });
    expect([storedOf(machine, 'lib').length, await project.sh('cat needs/lib/set-aside/*/a.h')]).toEqual([1, 'mine']);
  });

  test('a script of the project that is edited and put back keeps the build out of the caches', async () => {
    const machine = newMachine();
    const [first, second] = [newGate(machine, 'first'), newGate(machine, 'second')];
    const steps = [first.step, 'sh {needs_file_directory}/make.sh > {build_directory}/lib/made', second.step];
    const project = machine.project('a', { lib: scripted(steps) }, { ...SOURCE, 'make.sh': 'echo right' });
    const building = project.needy('satisfy');
    for (const [gate, text] of [
      [first, 'echo wrong'],
      [second, 'echo right'],
    ]) {
      await gate.reached();
      project.write({ 'make.sh': text });
      gate.open();
    }
    expect((await building).stderr).toMatch(/make.sh was changed during the build/);
    expect([storedOf(machine, 'lib'), await project.satisfy()]).toEqual([[], { lib: 'built' }]);
    expect(project.read(project.installed('lib', 'lib/made'))).toBe('right\n');
  });
});

describe('the private copy of a source', () => {
  test('steps may write into it, also by its usual paths, and afterwards it is the source', async () => {
    const machine = newMachine();
    const steps = [
      'chmod +x {needs_file_directory}/tool.sh; ../../../tool.sh > one',
      'echo 2 > {needs_file_directory}/needs/lib/source/two; echo 3 > {build_directory}/../../../source/three',
      'cat one two three > {build_directory}/lib/all',
    ];
    const project = machine.project('a', { lib: scripted(steps) }, { ...SOURCE, 'tool.sh': 'echo 1' });
    expect(warningsOf(await project.ok('satisfy'))).toEqual([]);
    expect([project.read(project.installed('lib', 'lib/all')), storedOf(machine, 'lib').length]).toEqual([
      '1\n2\n3\n',
      1,
    ]);
    expect(project.files('needs/lib/source')).toEqual(['a.h', 'one', 'three', 'two']);
  });

  test('debug information, __FILE__ and error messages name the source', async () => {
    const steps = '$CC -g -c "$PWD/a.c" -o {build_directory}/lib/a.o';
    const project = newMachine().project('a', { lib: scripted(steps) }, { 'src/a.c': 'const char *f = __FILE__;' });
    await project.satisfy();
    const object = project.read(project.installed('lib', 'lib/a.o'));
    expect([object.includes('./needs/lib/source/a.c'), object.includes('source-copy')]).toEqual([true, false]);
    const { stderr } = await project.write({ 'src/a.c': 'oops' }).needy('satisfy');
    expect(stderr).toContain(`${project.path('needs/lib/source/a.c')}:1`);
  });

  test("an edit to another library's source, which a step reads, is set aside first", async () => {
    const reads = scripted('cp {needs_file_directory}/needs/base/source/a.h {build_directory}/include');
    const project = newMachine().project('a', { base: scripted(INSTALL), lib: reads }, SOURCE);
    await project.satisfy('base');
    await project.sh('sleep 0.05; echo mine > needs/base/source/a.h');
    await project.satisfy();
    expect(project.read(project.installed('lib', 'include/a.h'))).toBe(SOURCE['src/a.h']);
    expect(await project.sh('cat needs/base/set-aside/*/a.h')).toBe('mine');
  });
});

describe('what a key leaves out', () => {
  test.each([
    ['a step', (url) => [scripted(`echo ${url} > {build_directory}/lib/url`), {}]],
    ['an option', (url) => [scripted(INSTALL, { project: { environment: { URL: url } } }), {}]],
    ['a flag', (url) => [scripted(INSTALL), { CFLAGS: `-DURL=${url}` }]],
    ['a variable that a step names', (URL) => [scripted('test "$URL"'), { URL }]],
  ])('another user in a URL in %s is a miss, and no receipt shows it', async (_, define) => {
    const project = newMachine().folder('a', SOURCE);
    for (const user of ['staging', 'production:hunter22']) {
      const [lib, environment] = define(`https://${user}@127.0.0.1/`);
      const result = await project.write({ 'needs.yaml': { libraries: { lib } } }).ok('satisfy --json', environment);
      expect(outcomesOf(result)).toEqual({ lib: 'built' });
      expect(project.read(project.installed('lib', 'needy.status')) + result.stderr).not.toMatch(/staging|hunter22/);
    }
  });

  test.each([
    ['the cache is a parent of the checkout', 'make.sh', {}, '..'],
    ['the script lies in the cache', 'cache/make.sh', {}, 'cache'],
    ['the script lies in the workspace', 'needs/scripts/make.sh', {}, '../cache'],
    ['an input holds the cache, which holds the script', 'in/cache/make.sh', { inputs: 'in' }, 'in/cache'],
  ])('an edit to a script is a miss when %s', async (_, script, more, cache) => {
    const step = more.inputs ? `cd {needs_file_directory}; sh ${script}` : `sh {needs_file_directory}/${script}`;
    const project = newMachine().project('a', { lib: scripted(step, more) }, { ...SOURCE, [script]: ': 1' });
    const environment = { NEEDY_CACHE_DIR: project.path(cache) };
    await project.satisfy('', environment);
    expect(await project.satisfy('', environment)).toEqual({ lib: 'up-to-date' });
    expect(await project.write({ [script]: ': 2' }).satisfy('', environment)).toEqual({ lib: 'built' });
  });

  test('a step that names the lock has its content in the key, from the first run on', async () => {
    const machine = newMachine();
    const repository = await machine.repository('upstream', { file: '' });
    const base = { repository: repository.real, commit: 'main', project: { 'build-steps': [] } };
    const lib = scripted('cp {needs_file_directory}/needs.lock {build_directory}/lib');
    const project = machine.project('a', { base, lib }, SOURCE);
    await project.satisfy();
    expect((await project.satisfy()).lib).toBe('up-to-date');
    await repository.commit({ file: 'new' });
    await project.ok('update');
    expect((await project.satisfy()).lib).toBe('built');
  });
});

describe('after the machine has lost power', () => {
  /** Makes the installation one that an earlier start of the machine wrote. */
  function restart(project) {
    const file = project.installed('lib', 'needy.status');
    fs.writeFileSync(file, JSON.stringify({ ...JSON.parse(project.read(file)), writtenIn: 'an-earlier-boot 1 1' }));
  }

  test('a tree whose data never reached the disk is not up to date', async () => {
    const project = newMachine().project('a', { lib: scripted(INSTALL) }, SOURCE);
    await project.satisfy();
    restart(project);
    fs.writeFileSync(project.installed('lib', 'include/a.h'), Buffer.alloc(SOURCE['src/a.h'].length));
    expect((await project.json('status')).libraries[0].status).toBe('out-of-date');
    expect(await project.satisfy()).toEqual({ lib: 'restored' });
    expect(project.read(project.installed('lib', 'include/a.h'))).toBe(SOURCE['src/a.h']);
  });

  test('a whole tree is read once, and then trusted again', async () => {
    const project = newMachine().project('a', { lib: scripted(INSTALL) }, SOURCE);
    await project.satisfy();
    restart(project);
    expect(await project.satisfy()).toEqual({ lib: 'up-to-date' });
    fs.writeFileSync(project.installed('lib', 'include/a.h'), 'mine');
    expect(await project.satisfy()).toEqual({ lib: 'up-to-date' });
  });
});
