import { expect, test } from 'vitest';
import { HOST, OTHER, serveChannel, SUBDIR, withoutResolvers } from '../helpers/conda.ts';
import { newMachine, warningsOf } from '../helpers/sandbox.ts';

const forHosts = (spec) => ({ conda: { [HOST]: spec, [OTHER.host]: spec, 'windows:x86_64': spec } });

const CATALOGUE = {
  'team/toolchains/teamcc.yaml': {
    description: 'The compiler of the team',
    version: '1',
    library: forHosts('teamcc={version}'),
    toolchains: { 'windows:x86_64': { cc: 'bin/cc.exe' }, host: { cc: 'bin/{architecture}-cc' } },
  },
  'team/tools/one.yaml': { library: { conda: 'one={version}' } },
  'team/tools/two.yaml': { library: { archives: { '*': { download: './two', checksum: 'lock' } } } },
  'team/tools/absent.yaml': { library: { conda: { [HOST]: 'absent' } } },
  two: '#!/bin/sh\n',
};

async function newProject(files) {
  const channel = await serveChannel([
    ...[SUBDIR, OTHER.subdir].flatMap((subdir) =>
      ['1.0', '2.0'].map((version) => ({ name: 'teamcc', version, subdir })),
    ),
    ...['one', 'ninja'].map((name) => ({ name })),
  ]);
  const machine = newMachine();
  Object.assign(machine.environment, withoutResolvers(machine), { NEEDY_CONDA_CHANNEL: channel.url });
  return machine.folder('a', { ...CATALOGUE, ...files });
}

test('a toolchain is pinned for the hosts that the channel serves, and remove takes it out again', async () => {
  const text = '# Ours.\ncatalogues: team\nlibraries:\n  own:\n    directory: team\n';
  const project = await newProject({ 'needs.yaml': text });
  const added = await project.ok('add --toolchain teamcc@2');

  expect(warningsOf(added)).toEqual([expect.stringContaining('teamcc: left out windows:x86_64')]);
  expect(project.read('needs.yaml')).toBe(`${text}  teamcc:
    conda:
      ${HOST}: [teamcc=2]
      ${OTHER.host}: [teamcc=2]
toolchains:
  host:
    from: teamcc
    cc: "bin/{architecture}-cc"
`);
  expect(JSON.parse(project.read('needs.lock')).conda.map(({ packages }) => packages[0].version)).toEqual([
    '2.0',
    '2.0',
  ]);
  await project.ok('key teamcc', { NEEDY_FROZEN: '1' });
  expect((await project.needy('add --toolchain teamcc')).stderr).toContain('run "needy remove teamcc" first');

  expect((await project.ok('remove teamcc')).stderr).toContain('toolchains.host: removed');
  expect([project.read('needs.yaml'), project.has('needs.lock')]).toEqual([text, false]);
});

const OWN = 'libraries:\n  own:\n    directory: team\n';

test.each([
  ['no list', 'needs.yaml', `catalogues: team\n${OWN}`, 'tools: [one, two]\n'],
  [
    'a list on lines',
    'needs.yaml',
    `tools:\n  - own # Ours.\ncatalogues: team\n${OWN}`,
    '  - own # Ours.\n  - one\n  - two\n',
  ],
  [
    'JSON',
    'needs.json',
    '{"catalogues": "team", "tools": ["own"], "libraries": {"own": {"directory": "team"}}}',
    '["own", "one", "two"]',
  ],
])('tools are added to a needs file with %s, and removed from it', async (_, file, text, expected) => {
  const project = await newProject({ [file]: text });
  await project.ok('add --tool one two');
  expect(project.read(file)).toContain(expected);
  await project.ok('remove one two');
  expect(project.read(file)).toBe(text);
});

test('a failed add says why, and changes no file', async () => {
  const project = await newProject({ 'needs.yaml': 'catalogues: team\ntools: own\n' + OWN });
  await project.ok('add --tool ninja');
  const before = [project.read('needs.yaml'), project.read('needs.lock')];
  expect(before[0]).toContain('tools: [own, ninja]');

  for (const [args, message] of [
    ['--toolchain teamcc --tool one absent', 'the channel cannot supply absent'],
    ['--toolchain temcc', 'did you mean "teamcc"?'],
    ['--toolchain one', 'write --tool one'],
    ['one', 'run "needy add --tool one"'],
    ['--tool two@3', 'in one version only'],
    ['--tool ninja', 'already has a tool "ninja"'],
  ])
    expect((await project.needy(`add ${args}`)).stderr).toContain(message);
  expect([project.read('needs.yaml'), project.read('needs.lock')]).toEqual(before);
});

test("search and info show toolchains and tools, and a fault in a team's entry has its place", async () => {
  const project = await newProject({ 'needs.yaml': 'catalogues: team\n' });
  expect((await project.json('search toolchain')).tools.map(({ name }) => name)).toEqual(['gcc', 'teamcc', 'zig']);
  expect((await project.ok('info teamcc')).stdout).toContain('needy add --toolchain teamcc');

  project.write({ 'team/toolchains/bad.yaml': 'library:\n  conda: bad\n' });
  expect((await project.needy('add --toolchain bad')).stderr).toMatch(
    /team\/toolchains\/bad\.yaml.*needs "toolchains"/,
  );
});
