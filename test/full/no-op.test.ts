import { expect, test } from 'vitest';
import { describeFull } from '../helpers/full.ts';
import { INSTALL, newMachine, scripted, SOURCE } from '../helpers/sandbox.ts';
import { untilReplayed } from '../helpers/until-replayed.ts';

const pc = (version, more = '') => `Name: x\nDescription: x\nVersion: ${version}\n${more}\n`;

/** Each change must end the replay, and give a key that no earlier state had. */
async function expectNewKeys(project, changes) {
  const keys = new Set([await project.key()]);
  for (const change of changes) {
    await untilReplayed(project, 'key lib');
    await change();
    const key = await project.key();
    expect([key.includes('replayed'), keys.has(key)], String(change)).toEqual([false, false]);
    keys.add(key);
  }
}

describeFull('a run with nothing to do', () => {
  test('is replayed with a system dependency, until anything changes that pkg-config reads', async () => {
    const project = newMachine().project(
      'a',
      { lib: scripted(INSTALL, { 'system-dependencies': 'top' }) },
      {
        ...SOURCE,
        '../late/top.pc': pc(1, 'Requires: middle >= 1'),
        '../late/middle.pc': pc(1, 'Requires.private: \\\n bottom'),
        '../late/bottom.pc': pc(1, 'Cflags: -DONE'),
        '../late/provider.pc': pc(1, 'Provides: virtual = 1\nCflags: -DTHREE'),
      },
    );
    project.environment.PKG_CONFIG_PATH = `${project.path('../early')}:${project.path('../late')}`;
    await untilReplayed(project);
    await expectNewKeys(project, [
      () => project.write({ '../late/bottom.pc': pc(1, 'Cflags: -DTWO') }),
      () => project.write({ '../early/top.pc': pc(2) }),
      () => project.write({ '../early/top-uninstalled.pc': pc(3, 'Requires: virtual') }),
      () => project.write({ '../late/provider.pc': pc(1, 'Provides: virtual = 1\nCflags: -DFOUR') }),
      () => project.write({ '../bin/pkg-config': '#!/bin/sh\ncat "$HOME/answer"', '../home/answer': '5' }),
    ]);
    // A script may read anything, so it is asked each time.
    const keys = [await project.key(), await project.key(), await project.write({ '../home/answer': '6' }).key()];
    expect(new Set(keys).size).toBe(2);
  });

  test('is replayed behind a launcher, until the compiler behind it changes', async () => {
    const project = newMachine().project('a', { lib: scripted(INSTALL) }, SOURCE);
    await project.sh('mkdir ../links; ln -s $(command -v ccache) ../links/mycc; ln -s $(command -v gcc) ../bin/mycc');
    const use = (name) => project.sh(`ln -sf $(command -v ${name}) ../bin/mycc`);
    project.environment.CC = 'ccache mycc';
    await untilReplayed(project);
    await expectNewKeys(project, [() => use('clang')]);

    Object.assign(project.environment, { CC: 'mycc', PATH: `${project.path('../links')}:${project.environment.PATH}` });
    await expectNewKeys(project, [
      () => use('gcc'),
      () => project.write({ '../home/.config/ccache/ccache.conf': 'compiler = aarch64-linux-gnu-gcc' }),
    ]);
  });
});
