import { expect, test } from 'vitest';
import { INSTALL, newMachine, outcomesOf, scripted, SOURCE } from '../helpers/sandbox.ts';

test('help prints what --help prints, and suggests a command for a mistyped one', async () => {
  const machine = newMachine();
  for (const command of ['', 'satisfy', 'cache push'])
    expect(await machine.sh(`needy help ${command}`)).toBe(await machine.sh(`needy ${command} --help`));
  expect(await machine.needy('help satisfi')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/no command "satisfi"[^]*did you mean "satisfy"/),
  });
  expect((await machine.needy('help satisfy more')).stderr).toContain('run "needy help satisfy"');
});

test('install satisfies, and points to add for a library that is not declared', async () => {
  const machine = newMachine();
  const project = machine.project('a', { library: scripted([INSTALL]) }, SOURCE);
  expect(outcomesOf(await project.ok('install --json'))).toEqual({ library: 'built' });
  expect(outcomesOf(await project.ok('install library -j 2 --json'))).toEqual({ library: 'up-to-date' });
  for (const folder of [project, machine])
    expect(await folder.needy('install fmt')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('"needy add fmt" declares it'),
    });
  expect((await project.needy('install librari')).stderr).toContain('did you mean "library"?');
});
