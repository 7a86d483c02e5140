import fs from 'node:fs';
import { expect, test } from 'vitest';
import { serve } from '../helpers/http-server.ts';
import { newMachine, warningsOf } from '../helpers/sandbox.ts';
import { addSubmodule, forge, gitObjectIn, LOOK, teamOf } from '../helpers/shared-clones.ts';

test('an object that is not the pinned source is a miss, and its replacement outlives upstream', async () => {
  const machine = newMachine();
  await machine.repository('inner', { x: 'inner\n' });
  const upstream = await machine.repository('upstream', { look: LOOK, x: 'good\n' });
  await upstream.sh(`${addSubmodule('inner')}; git commit -qm inner; git tag -am one v1`);
  const { cache, member } = teamOf(machine, { repository: `file://${upstream.real}`, commit: 'v1' });
  const writer = member();
  await writer.satisfy('--publish');
  const object = gitObjectIn(cache);
  const good = fs.readFileSync(object);

  const inUpstream = (command) => `git -C ${upstream.real} ${command}`;
  const repack = (what) => `printf '${what}' | ${inUpstream('pack-objects --revs --stdout')}`;
  const forgeries = {
    'it does not hold all of the commit': `rm packs/*; ${repack('HEAD~\\n')} > packs/a.pack`,
    'git cannot read one of its packs':
      'for pack in packs/*; do printf x | dd of=$pack bs=1 seek=40 conv=notrunc; done',
    'it lacks the submodule inner': `rm packs/*; ${repack('v1\\n')} > packs/a.pack`,
    'it does not hold the tag v1': `printf %s $(${inUpstream('rev-parse HEAD')}) > tag`,
  };
  const reader = member();
  for (const [complaint, script] of Object.entries(forgeries)) {
    await forge(machine, good, object, script);
    reader.remove('needs');
    reader.machine.remove('home');
    expect(warningsOf(await reader.ok('satisfy'))).toEqual([expect.stringContaining(`(damaged): ${complaint}`)]);
    expect(reader.seen()).toBe(writer.seen());
  }

  await member().ok('fetch --publish');
  machine.remove('upstream');
  const last = member({}, writer.read('needs.lock'));
  expect(warningsOf(await last.ok('satisfy'))).toEqual([]);
  expect(last.seen()).toBe(writer.seen());
});

test('nothing is stored without share-source, and no credential with it', async () => {
  const machine = newMachine();
  const upstream = await machine.repository('upstream', { look: LOOK, x: '' });
  await upstream.sh('git tag v1; git update-server-info');
  const server = await serve((request, response) =>
    fs.readFile(machine.path(request.url.split('?')[0]), (error, content) =>
      response.writeHead(error ? 404 : 200).end(content),
    ),
  );
  const repository = `${server.url.replace('//', '//me:hunter2@')}/upstream/.git`;
  const { cache, member } = teamOf(machine, { repository, commit: 'v1' });
  const closed = member({ 'share-source': false });
  await closed.ok('fetch --publish');
  expect([...machine.objects(cache), ...closed.machine.objects()]).toEqual([]);

  await member().ok('fetch --publish');
  const stored = await machine.sh(`gzip -dc ${gitObjectIn(cache)}`);
  expect(stored).toContain(upstream.first);
  expect(stored).not.toContain('hunter2');
});

test("a built-in recipe shares its own repository, and a team's recipe does so when it asks to", async () => {
  const machine = newMachine();
  const upstream = await machine.repository('upstream', { x: '' });
  await upstream.sh(
    `git tag 10.1.1; git config --global url.${upstream.real}.insteadOf https://github.com/fmtlib/fmt.git`,
  );
  const recipe = { source: { repository: upstream.real, tag: '{version}' }, proven: { '10.1.1': {} } };
  machine.write({ 'recipes/closed.yaml': recipe, 'recipes/open.yaml': { ...recipe, 'share-source': true } });
  const isShared = async (libraries) => {
    machine.remove('home/.cache');
    const project = machine.folder('a', { 'needs.yaml': { catalogues: '../recipes', libraries } });
    await project.ok('fetch', { GIT_ALLOW_PROTOCOL: 'file', NEEDY_CACHE_DIR: machine.path('home/.cache') });
    return machine.has('home/.cache/_sources');
  };
  expect(await isShared({ fmt: '10.1.1' })).toBe(true);
  expect(await isShared({ fmt: { recipe: 'fmt', repository: upstream.real, commit: '10.1.1' } })).toBe(false);
  expect(await isShared({ closed: '*' })).toBe(false);
  expect(await isShared({ open: '*' })).toBe(true);
});
