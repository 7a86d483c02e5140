import { expect, test } from 'vitest';
import { INSTALL, newMachine, scripted, SOURCE, spyOnReplays, until } from '../helpers/sandbox.ts';

function projectWith(files) {
  return newMachine().project('a', { lib: scripted(INSTALL) }, { ...SOURCE, ...files });
}

/** Each value of a setting, with the file that gives it. */
async function settingsOf(project, environment) {
  const { settings } = await project.json('config', environment);
  return (wanted) => settings.filter(({ name }) => name === wanted).map(({ value, origin }) => `${value} ${origin}`);
}

test('a file overrides its imports, a later import overrides an earlier one, and caches add up', async () => {
  const project = projectWith({
    '.needyconfig': '{ $import: [one.yaml, two.json], jobs: 1, build-caches: own }',
    'one.yaml': '{ $import: base, jobs: 2, link-mode: clone, cc: { namespace: one }, build-caches: one }',
    'two.json': { $import: 'base', jobs: 3, 'link-mode': 'hardlink', cc: { recache: true }, 'build-caches': 'two' },
    base: '{ compression-level: 1, build-caches: base }',
    '../.needyconfig': 'compression-level: 2',
  });
  const setting = await settingsOf(project);
  expect(['jobs', 'link-mode', 'cc.namespace', 'cc.recache', 'compression-level'].flatMap(setting)).toEqual([
    '1 .needyconfig',
    'hardlink two.json',
    'one one.yaml',
    'true two.json',
    '1 base',
  ]);
  expect(setting('build-caches')).toEqual(['own .needyconfig', 'two two.json', 'base base', 'one one.yaml']);
});

test('a relative path starts at the imported file that names it', async () => {
  const project = projectWith({
    '.needyconfig': '$import: ../team/shared.yaml',
    '../team/shared.yaml': '{ $import: more/local.yaml, build-caches: shared }',
    '../team/more/local.yaml': 'cache: { directory: local }',
  });
  await project.satisfy();
  for (const cache of ['../team/shared', '../team/more/local'])
    expect(project.files(cache).join(), cache).toContain('distribution.tar.gz');
});

test('an import may be blank, have any name, and use ~ or a variable', async () => {
  const project = projectWith({
    '.needyconfig': '$import: [blank, package.yaml, "~/mine", "${TEAM}.yaml"]',
    blank: '\n',
    'package.yaml': 'jobs: 7',
    '../home/mine': 'frozen: true',
    'red.yaml': 'offline: true',
  });
  const setting = await settingsOf(project, { TEAM: 'red' });
  expect(['jobs', 'frozen', 'offline'].flatMap(setting)).toEqual([
    '7 package.yaml',
    expect.stringMatching(/^true .*home.mine$/),
    'true red.yaml',
  ]);
});

test.each([
  ['is missing', {}, '.needyconfig:3: $import[0] names no file: '],
  ['is a folder', { 'one/x': '' }, '.needyconfig:3: $import[0] names no file: '],
  ['imports itself', { one: '\n$import: one' }, 'one:2: $import[0] makes a cycle: one -> one'],
  [
    'leads back to its importer',
    { one: '$import: two', two: 'jobs: 1\n$import: .needyconfig' },
    'two:2: $import[0] makes a cycle: .needyconfig -> one -> two -> .needyconfig',
  ],
  ['has an unknown key', { one: '\n\njbos: 1' }, 'one:3: the file has an unknown key "jbos"'],
  ['has a bad value', { one: 'cache:\n  max-size: big' }, 'one:2: cache.max-size cannot be "big"'],
])('an import that %s is an error with its file and line', async (_, files, message) => {
  const project = projectWith({ '.needyconfig': 'jobs: 1\n$import:\n  - one\n', ...files });
  expect(await project.needy('config')).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test('a cycle through a link is found', async () => {
  const project = projectWith({ '.needyconfig': '$import: here/.needyconfig' });
  await project.sh('ln -s . here');
  expect((await project.needy('config')).stderr).toContain('.needyconfig:1: $import[0] makes a cycle');
});

test('JavaScript is never run, whether it is imported or lies where cosmiconfig would look', async () => {
  const script = 'require("fs").writeFileSync("ran", "")';
  const project = projectWith({ '.needyconfig': '$import: x.cjs', 'x.cjs': script, '.config/config.js': script });
  expect((await project.needy('config')).stderr).toContain('x.cjs:1: the file must be a mapping');
  expect(project.has('ran')).toBe(false);
});

test('an import that is edited, filled or removed ends the replay of a run', async () => {
  const files = { '.needyconfig': '$import: one', one: '$import: [two, blank]', two: 'jobs: 1', blank: '' };
  const project = projectWith(files);
  Object.assign(project.environment, spyOnReplays(project));
  for (const [change, message] of [
    [() => project.write({ two: 'jobs: x' }), 'two:1: jobs'],
    [() => project.write({ blank: 'jobs: x' }), 'blank:1: jobs'],
    [() => project.remove('two'), 'one:1: $import[0] names no file'],
  ]) {
    project.write(files);
    await until(async () => (await project.ok('satisfy')).stdout.includes('replayed'));
    change();
    expect((await project.needy('satisfy')).stderr).toContain(message);
  }
});

test('CMake configures again when an import changes', async () => {
  const project = projectWith({ '.needyconfig': '$import: team.yaml', 'team.yaml': 'jobs: 1' });
  project.write({ 'build/choices.txt': 'FORMAT=1\nTYPE=\n' });
  await project.ok(['satisfy', '--from-cmake', project.path('build')]);
  expect(project.read('build/targets.cmake')).toContain('team.yaml');
});
