import { expect, test } from 'vitest';
import { BASE, BUILD_SYSTEMS, TWO_COMPILED } from '../helpers/fixtures.ts';
import { describeFull } from '../helpers/full.ts';
import { serve } from '../helpers/http-server.ts';
import { INSTALL, needyAsUser, newMachine, scripted, SOURCE } from '../helpers/sandbox.ts';

/** A checkout below the home folder, with the sandbox on. */
function confined(machine, libraries, files = {}) {
  return machine.folder('home/code/a', { 'needs.yaml': { sandbox: true, libraries }, ...SOURCE, ...files });
}

describeFull('the sandbox', () => {
  test('a build can write only to its own folders and a private temporary one, and sees no home folder', async () => {
    const machine = newMachine().write({ 'home/.aws/credentials': 'secret', 'home/tools/share/text': 'shared' });
    machine.write({ 'home/tools/bin/tool': '#!/bin/sh\ncat "$(dirname "$0")/../share/text"' });
    machine.environment.PATH = `${machine.root}/home/tools/bin:${machine.environment.PATH}`;
    const forbidden = [
      '~',
      '/usr/local',
      '{needs_file_directory}',
      '../../base',
      '{build_directory}/..',
      '../source-other',
    ];
    const steps = [
      ...forbidden.map((folder) => `! touch ${folder}/escaped`),
      '! cat ~/.aws/credentials; ! mount -o remount,rw /',
      'echo private > /tmp/escaped; echo source > made',
      'tool | cat - /tmp/escaped made {needs_file_directory}/note > {build_directory}/lib/seen',
    ];
    const project = confined(
      machine,
      { base: scripted(INSTALL), lib: scripted(steps, { dependencies: 'base' }) },
      { note: 'note' },
    );
    await project.satisfy();
    expect(project.read(project.installed('lib', 'lib/seen'))).toBe('sharedprivate\nsource\nnote');
    expect([machine.files().filter((file) => file.endsWith('escaped')), machine.has('/tmp/escaped')]).toEqual([
      [],
      false,
    ]);
  });

  test('there is no network, unless the library asks for it, and neither changes a key', async () => {
    const server = await serve({ '/a': 'fetched' });
    const lib = scripted(
      `node -e 'fetch("${server.url}/a").then((r) => r.text()).then(console.log)' > {build_directory}/lib/a`,
    );
    const machine = newMachine();
    const project = confined(machine, { lib });
    expect((await project.needy('satisfy')).stderr).toContain('ECONNREFUSED');
    await confined(machine, { lib: { ...lib, network: true } }).satisfy();
    expect(project.read(project.installed('lib', 'lib/a'))).toBe('fetched\n');
    expect(await machine.project('open', { lib }, SOURCE).satisfy()).toEqual({ lib: 'restored' });
  });

  test.each(Object.keys(BUILD_SYSTEMS))('%s builds inside it, from the setting', async (type) => {
    const project = newMachine().project('home/a', TWO_COMPILED, { ...BASE, ...BUILD_SYSTEMS[type] });
    expect(await project.satisfy('', { NEEDY_SANDBOX: 'true' })).toEqual({ base: 'built', lib: 'built' });
    expect(project.has(project.installed('lib', 'lib/liblib.a'))).toBe(true);
  });

  test('it needs no root', async () => {
    const machine = newMachine();
    const project = confined(machine, { lib: scripted(['! touch ~/escaped', INSTALL]) });
    await machine.sh('chmod -R a+rwX home');
    expect(await needyAsUser(machine)(project, 'satisfy')).toMatchObject({ status: 0 });
  });

  test('the compiler cache and the shared jobs work inside it', async () => {
    const machine = newMachine();
    // Each of the two targets ends only once the other has started, so make must have been given a second job.
    const meet = (own, other) =>
      `${own}:\n\ttouch ${own}.on; timeout 60 sh -c 'until [ -e ${other}.on ]; do sleep 0.05; done'\n`;
    const Makefile = `all: one two a.o\n${meet('one', 'two')}${meet('two', 'one')}install:\n\tcp a.o $(PREFIX)/lib`;
    const project = confined(
      machine,
      { lib: { directory: 'code' } },
      { 'code/Makefile': Makefile, 'code/a.c': 'int a;' },
    );
    for (const args of ['-j2', '-j2 -f']) await project.satisfy(args, { NEEDY_COMPILER_CACHE: 'true' });
    const { compiler } = await project.json('cache stats');
    expect([compiler.misses, Object.values(compiler.hits)]).toEqual([1, [1]]);
  });

  test('if it cannot be had, a build is an error that says why, and doctor reports it', async () => {
    const machine = newMachine();
    const project = confined(machine, { lib: scripted(INSTALL) });
    const finding = async (environment) =>
      JSON.parse((await project.needy('doctor --json', environment)).stdout).findings.find(
        ({ subject }) => subject === 'sandbox',
      );
    expect(await finding()).toMatchObject({ level: 'ok', text: 'builds run under bubblewrap' });
    const without = { PATH: machine.pathWithout('bwrap') };
    machine.write({ 'bin/bwrap': '#!/bin/sh\necho "bwrap: No permissions to create new namespace" >&2; exit 1' });
    for (const [environment, reason] of [
      [without, 'bwrap is not on PATH'],
      [{}, 'No permissions to create new namespace'],
    ]) {
      expect(await project.needy('satisfy', environment)).toMatchObject({
        status: 1,
        stderr: expect.stringContaining(reason),
      });
      expect(await finding(environment)).toMatchObject({ level: 'problem', text: expect.stringContaining(reason) });
    }
    expect([
      project.has(project.installed('lib')),
      machine.objects().filter((name) => name.startsWith('lib/')),
    ]).toEqual([false, []]);
  });
});
