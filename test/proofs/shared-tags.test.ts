import { expect, test } from 'vitest';
import { newMachine, warningsOf } from '../helpers/sandbox.ts';
import { LOOK, teamOf } from '../helpers/shared-clones.ts';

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

