import { expect, test } from 'vitest';
import { newMachine, warningsOf } from '../helpers/sandbox.ts';
import { addSubmodule, LOOK, teamOf } from '../helpers/shared-clones.ts';

test('a source with a tag and nested submodules outlives its upstream, and looks the same to the build', async () => {
  const machine = newMachine();
  await machine.repository('up/deep', { x: 'deep\n' });
  await machine.repository('up/unused', { x: 'unused\n' });
  const inner = await machine.repository('up/inner', { x: 'inner\n' });
  await inner.sh(`${addSubmodule('deep')}; git commit -qm deep`);
  const outer = await machine.repository('up/outer', { look: LOOK, x: 'a secret of the past\n' });
  await outer.sh(`${addSubmodule('inner')}; ${addSubmodule('unused')}
    git config -f .gitmodules submodule.unused.update none`);
  await outer.commit({ x: 'outer\n' });
  await outer.sh('git tag -am one v1; cd inner; echo newer > x; git commit -qam .; git push -q origin HEAD:newer');
  await outer.commit({});
  await outer.sh('git tag v2');
  const { cache, member } = teamOf(machine, { repository: `file://${outer.real}`, commit: 'v1' });

  const [first, second] = [member(), member({ commit: 'v2' })];
  await first.satisfy();
  expect(machine.objects(cache)).toEqual([]);
  await first.ok('fetch --publish');
  expect(machine.objects(cache)).toEqual([expect.stringMatching(/^_sources\/git\//)]);
  await second.satisfy('--publish');
  expect(first.seen()).toMatch(/^v1\nv1\n1\n.* tag\trefs\/tags\/v1\nouter\n.*inner\n.*deep\n/s);
  expect(second.seen()).toMatch(/^\w{7}\nv2\n.*newer\n/s);
  machine.remove('up');

  const other = member({}, first.read('needs.lock'));
  expect(warningsOf(await other.ok('satisfy'))).toEqual([]);
  expect(other.seen()).toBe(first.seen());
  expect(await other.sh('git -C needs/lib/source cat-file --batch-all-objects --batch')).not.toContain('a secret');

  // The clone that is there moves to another version, submodules and all.
  other.write({
    'needs.yaml': other.read('needs.yaml').replace('"v1"', '"v2"'),
    'needs.lock': second.read('needs.lock'),
  });
  await other.satisfy();
  expect(other.seen()).toBe(second.seen());

  expect((await machine.ok(`cache verify ${cache}`)).stdout).toContain('all good');
  machine.remove('team');
  other.remove('needs');
  await other.ok('fetch', { NEEDY_OFFLINE: 'true' });
  expect(other.read('needs/lib/source/inner/deep/x')).toBe('deep\n');
});

test('a source whose tag was moved after it was pinned is shared, and described as before', async () => {
  const machine = newMachine();
  const upstream = await machine.repository('upstream', { look: LOOK, x: '' });
  await upstream.sh('git tag -am one v1');
  const { member } = teamOf(machine, { repository: `file://${upstream.real}`, commit: 'v1' });
  const writer = member();
  await writer.ok('plan');
  await upstream.commit({ x: 'later' });
  await upstream.sh('git tag -fam two v1');
  await writer.ok('fetch --publish');
  machine.remove('upstream');
  const reader = member({}, writer.read('needs.lock'));
  await reader.satisfy();
  expect(reader.seen()).toMatch(/^v1\nv1\n1\n/);
});

test('a tag that could not be fetched is not made up for the team', async () => {
  const machine = newMachine();
  const upstream = await machine.repository('upstream', { look: LOOK, x: '' });
  await upstream.sh('git tag -am one v1');
  const { cache, member } = teamOf(machine, { repository: `file://${upstream.real}`, commit: 'v1' });
  const project = member({ commit: upstream.first, 'share-source': false });
  await project.ok('fetch');
  await project.write({ 'needs.yaml': member().read('needs.yaml') }).ok('plan');
  machine.remove('upstream');
  expect(warningsOf(await project.ok('fetch --publish'))).toEqual([expect.stringContaining('v1 could not be fetched')]);
  expect(machine.objects(cache)).toEqual([]);
});
