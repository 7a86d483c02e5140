import fs from 'node:fs';
import { expect, test } from 'vitest';
import { serve } from '../helpers/http-server.ts';
import { newMachine, warningsOf } from '../helpers/sandbox.ts';

/** Prints what a build can learn from git. */
const LOOK = `#!/bin/sh
git describe --tags --always; git describe --always; git rev-list --count --all; git for-each-ref --format='%(refname)'
`;
const STEPS = ['./look > {build_directory}/seen', 'git submodule -q foreach ../look >> {build_directory}/seen'];
const declare = (repository, commit, steps = STEPS) => ({
  'needs.yaml': { libraries: { lib: { repository, commit, project: { 'build-steps': steps } } } },
});

async function seenBy(project, args = '') {
  await project.satisfy(`--no-cache -f ${args}`);
  return project.read(project.installed('lib', 'seen')).trim().split('\n');
}

/** A repository with the tags v1 and v2, and a submodule that has a history and tags too. */
async function released(machine) {
  const inner = await machine.repository('inner', { x: '1' });
  await inner.commit({ x: '2' });
  await inner.sh('git tag -am i1 i1');
  const outer = await machine.repository('outer', { look: LOOK });
  await outer.sh('git -c protocol.file.allow=always submodule -q add ../inner/.git inner');
  await outer.sh('git config -f .gitmodules submodule.inner.url ../../inner/.git');
  const v1 = await outer.commit({});
  await outer.sh('git tag -am v1 v1');
  const v2 = await outer.commit({ x: '' });
  await outer.sh('git tag -am v2 v2; git tag also-v2');
  for (const repository of [inner, outer]) await repository.sh('git update-server-info');
  const short = (await inner.sh('git rev-parse HEAD')).slice(0, 7);
  return { outer, url: `file://${outer.real}/.git`, v1, v2, inSubmodule: [short, short, '1'] };
}

/** Serves the machine's repositories as plain files, so git can only fetch all of a history. */
async function serveWhole(machine) {
  const server = await serve((request, response) =>
    fs.readFile(machine.path(request.url.split('?')[0]), (error, content) =>
      response.writeHead(error ? 404 : 200).end(content),
    ),
  );
  return `${server.url}/outer/.git`;
}

test.each(['shallow', 'whole'])(
  'a build sees only its commit and its own tag, whatever was fetched before from a %s server',
  async (kind) => {
    const machine = newMachine();
    const { url: local, v2, inSubmodule } = await released(machine);
    const url = kind === 'whole' ? await serveWhole(machine) : local;
    const project = machine.folder('a');
    const byTag = (tag) => [tag, tag, '1', `refs/tags/${tag}`, ...inSubmodule];
    expect(await seenBy(project.write(declare(url, 'v1')))).toEqual(byTag('v1'));
    expect(await seenBy(project.write(declare(url, 'v2')))).toEqual(byTag('v2'));
    const lock = project.read('needs.lock');
    expect(await seenBy(project.write(declare(url, v2)))).toEqual([
      v2.slice(0, 7),
      v2.slice(0, 7),
      '1',
      ...inSubmodule,
    ]);
    expect(await seenBy(project.write({ ...declare(url, 'v2'), 'needs.lock': lock }), '--offline')).toEqual(
      byTag('v2'),
    );
  },
);

test.each(['git tag -fam moved v1', 'git tag -d v1'])('a build sees its pinned tag after "%s"', async (change) => {
  const machine = newMachine();
  const { outer, url } = await released(machine);
  const first = machine.folder('a', declare(url, 'v1'));
  const before = await seenBy(first);
  await outer.sh(change);
  expect(await seenBy(machine.folder('b', { ...declare(url, 'v1'), 'needs.lock': first.read('needs.lock') }))).toEqual(
    before,
  );
});

test('a branch in the clone is hidden from the build, and a warning says how to get it back', async () => {
  const machine = newMachine();
  const project = machine.folder('a', declare((await released(machine)).url, 'v1'));
  const before = await seenBy(project);
  await project.sh('cd needs/lib/source; git checkout -qb mine; git commit -qm work --allow-empty');
  const { stderr } = await project.ok('satisfy -f');
  expect(project.read(project.installed('lib', 'seen')).trim().split('\n')).toEqual(before);
  const [command] = /git branch mine \w+/.exec(stderr);
  expect(await project.sh(`cd needs/lib/source; ${command}; git log -1 --format=%s mine`)).toBe('work');
});

test('the hash of a release gets a warning that suggests its tag, if the library asks git to describe it', async () => {
  const machine = newMachine();
  const upstream = await machine.repository('upstream', { 'README.md': 'git describe', 'a.c': '// digits described' });
  const stamping = await upstream.commit({ 'version.cmake': 'execute_process(COMMAND ${GIT_EXECUTABLE} describe)' });
  await upstream.sh(`git tag v0.9 ${upstream.first}; git tag v1.0-rc1; git tag -am release v1.0`);
  const untagged = await upstream.commit({ x: '' });
  const build = (commit) => machine.folder(commit, declare(upstream.real, commit, [])).ok('satisfy');
  expect((await build(stamping)).stderr).toMatch(/warning: version.cmake in .* "git describe".*\n.*"commit: v1.0"/);
  for (const commit of [upstream.first, untagged, 'v1.0']) expect(warningsOf(await build(commit))).toEqual([]);
});

test.each([
  '[submodule]\nrecurse = true',
  '[clone]\ndefaultRemoteName = upstream\nrejectShallow = true',
  '[init]\ntemplateDir = ~/template',
])("the user's git setting %j changes nothing in a clone with a submodule", async (setting) => {
  const machine = newMachine();
  const { url, inSubmodule } = await released(machine);
  machine.write({ 'home/.gitconfig': setting, 'home/template/info/attributes': '* text eol=crlf' });
  const project = machine.folder('a', declare(url, 'v1'));
  expect(await seenBy(project)).toEqual(['v1', 'v1', '1', 'refs/tags/v1', ...inSubmodule]);
});

test('a clone works where every file belongs to another user', async () => {
  const machine = newMachine();
  await released(machine);
  const project = machine.folder('a', declare(await serveWhole(machine), 'v1', 'cp inner/x {build_directory}'));
  // With this variable, git takes every folder for another user's, as on a mount that fixes the owner.
  for (const args of ['', '-f --offline'])
    expect(await project.satisfy(args, { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' })).toEqual({ lib: 'built' });
  expect(project.read(project.installed('lib', 'x'))).toBe('2');
});
