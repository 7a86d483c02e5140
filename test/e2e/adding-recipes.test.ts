import { describe, expect, test } from 'vitest';
import { machineWithCatalogue, notesOf, versionsIn } from '../helpers/catalogue.ts';
import { warningsOf } from '../helpers/sandbox.ts';

const declared = (project) =>
  project
    .read('needs.yaml')
    .replace(/^[^]*libraries:\n+/, '')
    .trimEnd();

test('add writes one line for a recipe, by any of its names or its repository, and remove undoes it', async () => {
  const { recipes, writeRecipes, needing } = await machineWithCatalogue();
  const repository = `file://${recipes.pictures.source.repository}`;
  writeRecipes({ pictures: { 'test-only': true, source: { ...recipes.pictures.source, repository } } });
  const project = needing('');
  await project.ok('add web');
  expect([declared(project), versionsIn(project)]).toEqual([
    '  web: ^8.0.0',
    { web: '8.0.0', tls: '3.0.0', zip: '1.3.0' },
  ]);
  await project.ok(`add squeeze[fast]@~1.3 ${repository}`);
  expect(declared(project)).toBe(
    '  web: ^8.0.0\n  squeeze:\n    recipe: zip\n    version: "~1.3"\n    features: [fast]\n' +
      '  pictures:\n    version: ^2.0.0\n    test-only: true',
  );
  expect(Object.keys(await project.satisfy('--frozen')).sort()).toEqual(['pictures', 'squeeze', 'tls', 'web']);

  expect((await project.needy('remove tls')).stderr).toMatch(/comes along with web/);
  await project.ok('remove web squeeze');
  expect([versionsIn(project), project.has('needs/tls/build')]).toEqual([{ pictures: '2.0.0', zip: '1.3.0' }, false]);
  expect(await project.satisfy('--frozen')).toEqual({ pictures: 'built', zip: 'built' });
});

test.each([
  ['add wep', /did you mean "web"/],
  ['add web --features quik', /web has no feature "quik"[^]*did you mean "quick"/],
  ['add pictures@^2', /no version of zip: the needs file asks for ~1.2, and pictures 2.0.0 asks for >=1.3/],
  ['add web tls --name x', /--name is for one library/],
  ['add web wep', /did you mean "web"/],
  ['add web@^9', /no version of web/],
])('%s fails and changes no file', async (args, message) => {
  const project = (await machineWithCatalogue()).needing('zip: ~1.2');
  const { status, stderr } = await project.needy(args);
  expect([status > 0, stderr]).toEqual([true, expect.stringMatching(message)]);
  expect([declared(project), project.has('needs.lock')]).toEqual(['  zip: ~1.2', false]);
});

test('search finds a recipe by name, purpose or header, and info says how to use it', async () => {
  const project = (await machineWithCatalogue()).needing('');
  const found = async (words) => (await project.json(`search ${words}`)).recipes.map(({ name }) => name);
  expect((await found('ZIP'))[0]).toBe('zip');
  expect(await found('squeeze compresses')).toEqual(['zip']);
  expect(await project.needy('search picturs')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Did you mean "pictures"'),
  });
  expect((await project.ok('info web')).stdout).toMatch(
    /web: \^8.0.0[^]*zip, tls[^]*secure +default\n +quick +A newer/,
  );
  expect(await project.json('info pictures@1')).toMatchObject({ version: '1.0.0', dependencies: ['zip'] });
  expect((await project.needy('info wep')).stderr).toContain('did you mean "web"?');
});

describe('a library with a needs file of its own', () => {
  const project = { 'build-steps': 'true' };
  const withNeeds = (libraries) => ({ 'a.h': '', 'needs.yaml': { libraries } });

  test('brings its needs, and theirs, into the one graph, but not its test libraries', async () => {
    const { machine, needing } = await machineWithCatalogue();
    const inner = await machine.repository('inner', withNeeds({ tls: '^3', zip: '^1' }));
    const outer = await machine.repository(
      'outer',
      withNeeds({
        inner: { repository: inner.path(), commit: 'main', project },
        pictures: { 'test-only': true },
        bundled: { directory: 'third-party' },
      }),
    );
    const user = needing('zip: ~1.2');
    const result = await user.ok(`add file://${outer.path()}`);
    expect(warningsOf(result)).toEqual([expect.stringContaining('bundled is not brought along')]);
    const { inputs } = await user.json('key inner');
    expect(Object.keys(inputs.dependencies)).toEqual(['tls', 'zip']);
    expect(Object.keys((await user.json('key outer')).inputs.dependencies)).toEqual(['inner']);
    expect(await user.satisfy('inner --frozen')).toEqual({ tls: 'built', zip: 'built', inner: 'built' });
    expect(notesOf(user, 'zip')).toBe('1.2.0');
  });

  test("from a folder or an archive too, with paths respelled from the user's file", async () => {
    const { needing } = await machineWithCatalogue();
    const user = needing('', 'a', {
      'libs/mine/needs.yaml': { libraries: { helper: { directory: '../helper', project } } },
      'libs/helper/a.h': '',
      'packed/needs.yaml': { libraries: { tls: '^3' } },
    });
    await user.sh('tar -czf packed-1.0.tar.gz packed; needy add libs/mine; needy add packed-1.0.tar.gz');
    expect(declared(user)).toMatch(/helper:\n +directory: .\/libs\/helper\n[^]*tls: \^3\n[^]*dependencies: \[tls\]/);
  });

  test('is refused if it asks for another version than the needs file has', async () => {
    const { needing } = await machineWithCatalogue();
    const user = needing('zip: ~1.2', 'a', { 'mine/needs.yaml': { libraries: { zip: '^1.3' } } });
    expect((await user.needy('add mine')).stderr).toContain('mine asks for zip ^1.3, and the needs file has 1.2.0');
    expect(declared(user)).toBe('  zip: ~1.2');
  });
});
