import fs from 'node:fs';
import { expect, test } from 'vitest';
import { tarGz } from '../helpers/archives.ts';
import { serve } from '../helpers/http-server.ts';
import { checksumOf, newMachine, SOURCE } from '../helpers/sandbox.ts';
import { TWO_LIBRARIES } from '../helpers/team.ts';

async function released(machine, name, tags, files = {}) {
  const repository = await machine.repository(name, { 'include/a.h': '0', ...files });
  repository.release = async (tag) => {
    await repository.commit({ 'include/a.h': tag });
    await repository.sh(`git tag -a -m ${tag} ${tag}`);
  };
  for (const tag of tags) await repository.release(tag);
  return repository;
}

/** Sends git from GitHub to the machine's folder "forge". */
function forge(machine) {
  machine.write({ 'home/.gitconfig': `[url "${machine.path('forge')}/"]\ninsteadOf = https://github.com/\n` });
}

test('a version is pinned, stays until it is updated, and needs no repository once cached', async () => {
  const machine = newMachine();
  const repository = await released(machine, 'upstream', ['v1.2', 'v1.3.0', 'v1.4.0-rc1', 'v2.0.0']);
  const libraries = { lib: { repository: repository.real, version: '^1.2' } };
  const project = machine.project('a', libraries);
  const header = () => project.read(project.installed('lib', 'include/a.h'));
  expect((await project.needy('satisfy --frozen')).stderr).toContain('needs.lock is frozen, and has no pin for lib');
  expect(project.has('needs.lock')).toBe(false);
  await project.satisfy();
  expect(header()).toBe('v1.3.0');

  await repository.release('v1.5.0');
  expect(await project.satisfy('--frozen')).toEqual({ lib: 'up-to-date' });
  expect((await project.json('outdated')).libraries).toEqual([
    { name: 'lib', requested: '^1.2', current: 'v1.3.0', wanted: 'v1.5.0', latest: 'v2.0.0' },
  ]);
  expect((await project.ok('update lib')).stdout).toBe('lib: ^1.2 is v1.3.0 -> v1.5.0\n');
  await project.satisfy();
  expect(header()).toBe('v1.5.0');

  repository.remove();
  const second = machine.project('b', libraries, { 'needs.lock': project.read('needs.lock') });
  expect(await second.satisfy('--frozen --offline')).toEqual({ lib: 'restored' });
  second.write({ 'needs.yaml': { libraries: {} } });
  expect((await second.needy('satisfy', { NEEDY_FROZEN: '1' })).stderr).toContain('no longer asks for');
});

test.each([
  [{ version: '^9' }, /needs.yaml:5: .*matches no tag[^]*its newest are v1.0.0/],
  [{ version: 'main' }, /needs.yaml:5: .*is not a version range/],
  [{ version: '1', commit: 'main' }, /cannot stand beside "commit"/],
])('%j is refused with its place', async (keys, message) => {
  const machine = newMachine();
  const repository = await released(machine, 'upstream', ['v1.0.0']);
  const result = await machine.project('a', { lib: { repository: repository.real, ...keys } }).needy('satisfy');
  expect([result.status, result.stderr]).toEqual([2, expect.stringMatching(message)]);
});

test('add starts a project from a name, OWNER/REPO, an archive and a folder', async () => {
  const machine = newMachine();
  forge(machine);
  const { version } = await machine.json('info args');
  await released(machine, 'forge/Taywee/args.git', [version, '99.0.0'], {
    'CMakeLists.txt': 'project(a NONE)\ninstall(DIRECTORY include DESTINATION .)',
  });
  await released(machine, 'forge/someone/thing.git', ['v1.0.0', 'v2.1.0']);
  await released(machine, 'forge/someone/untagged.git', []);
  const archive = await tarGz([{ name: 'x/include/x.h', content: 'x' }, { name: 'x/README' }]);
  const server = await serve({ '/tiny-1.0.tar.gz': archive });
  const folder = 'my {{ odd }} #1: {platform}';
  const project = machine.folder('a', { [`${folder}/include/m.h`]: '' });
  await project.sh('git init -q');
  for (const source of ['args', 'someone/thing@^1', 'someone/untagged', `${server.url}/tiny-1.0.tar.gz`])
    await project.ok(['add', source]);
  await project.ok(['add', folder, '--name', 'mine']);
  server.stop();

  const text = project.read('needs.yaml');
  expect(text).toContain(`  args: ^${version}\n`);
  expect(text).toContain('commit: main');
  expect(text).toContain(`checksum: sha256:${checksumOf(archive)}`);
  expect(JSON.parse(project.read(/\$schema=(.*)/.exec(text)[1])).title).toBe('Needs file');
  expect(Object.keys(await project.satisfy('--frozen'))).toEqual(['args', 'thing', 'untagged', 'tiny', 'mine']);
  expect(project.read(project.installed('thing', 'include/a.h'))).toBe('v1.0.0');
  expect(await project.sh('git status --porcelain needs*')).toBe('?? needs.lock\n?? needs.yaml');

  for (const args of ['add someone/thing', 'add someone/thing@^7 --name other', 'add fmtt', 'remove nothing']) {
    expect((await project.needy(args)).status, args).toBe(2);
    expect(project.read('needs.yaml')).toBe(text);
  }
  await project.ok('remove thing');
  expect(project.read('needs.lock')).not.toContain('thing');
  expect(project.has(project.installed('thing'))).toBe(false);
});

const TEMPLATE = `# Ours.
libraries:
    # The first.
    one:
        directory: src  # here

    {% if platform == 'ios' %}
    two:
        directory: {{ 'src' }}
    {% endif %}

# Caches.
build-caches: []
`;

test.each([
  ['a template', 'needs.yaml', TEMPLATE],
  ['CRLF and a byte-order mark', 'needs.yaml', `\uFEFF${TEMPLATE.replaceAll('\n', '\r\n')}`],
  ['UTF-16', 'needs.yaml', Buffer.from(`\uFEFF${TEMPLATE}`, 'utf16le')],
  ['Windows-1252', 'needs.yaml', Buffer.from(`# caf\xe9\n${TEMPLATE}`, 'latin1')],
  [
    'a block of steps',
    'needs.yaml',
    'libraries:\n  one:\n    directory: src\n    project:\n      build-steps: |\n        true\n        # kept\n',
  ],
  ['a flow mapping', 'needs.yaml', 'libraries: { one: { directory: src } } # all\n'],
  ['JSON', 'needs.json', '{\n\t"libraries": {\n\t\t"one": { "directory": "src" }\n\t}\n}\n'],
])('in %s, add and then remove give back the same bytes', async (_, name, content) => {
  const project = newMachine().folder('a', { [name]: content, ...SOURCE });
  const before = await project.key('one');
  await project.ok('add src --name new');
  expect((await project.json('status')).libraries.map((library) => library.name)).toEqual(['one', 'new']);
  expect(await project.key('one')).toBe(before);
  await project.ok('remove new');
  expect(fs.readFileSync(project.path(name)).toString('latin1')).toBe(Buffer.from(content).toString('latin1'));
});

test.each(['', '# Nothing yet.', 'libraries:', 'libraries: {} # none\n', '{}', '{"libraries": {}}'])(
  'add extends %j',
  async (text) => {
    const project = newMachine().project('a', text, SOURCE);
    await project.ok('add src');
    expect(await project.satisfy()).toEqual({ src: 'built' });
  },
);

test('remove refuses a library that another needs', async () => {
  const project = newMachine().project('a', TWO_LIBRARIES, SOURCE);
  expect((await project.needy('remove base')).stderr).toContain('lib depends on base');
  await project.ok('remove base lib');
  expect(await project.satisfy()).toEqual({});
});

test('an archive in the project is added by its relative path, and has one key in every checkout', async () => {
  const machine = newMachine();
  const project = machine.folder('a b', {
    'vendor/lib-1.0.tar.gz': await tarGz([{ name: 'lib/include/a.h' }, { name: 'lib/README' }]),
  });
  await project.ok('add vendor/lib-1.0.tar.gz');
  expect(project.read('needs.yaml')).toContain('download: ./vendor/lib-1.0.tar.gz');
  const key = await project.key();
  await machine.sh('mv "a b" moved');
  const moved = machine.folder('moved');
  expect([await moved.key(), await moved.satisfy('--no-cache')]).toEqual([key, { lib: 'built' }]);
});
