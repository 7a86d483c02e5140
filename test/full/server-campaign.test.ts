import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { askServer } from '../../src/actions/server/ask-server.ts';
import { BASE, BUILD_SYSTEMS, TWO_COMPILED } from '../helpers/fixtures.ts';
import { describeFull } from '../helpers/full.ts';
import { newMachine } from '../helpers/sandbox.ts';

// `npm run campaign` raises the goal.
const goal = Math.ceil(Number(process.env.NEEDY_CAMPAIGN_GOAL ?? 80) / 16);
const VERSIONS = 6;

const filesOf = (version) => ({
  'a.h': `#define A ${version}\n`,
  'a.c': `#include <stdio.h>\n#include "a.h"\n#if A % 2\n#warning odd\n#endif\n#if A == 4\n#error four\n#endif\nint a = A;\n`,
});

describeFull("the compiler cache's server", () => {
  test(
    'may be killed at any moment, and its objects damaged, without a wrong compile',
    { timeout: 600_000 + goal * 10_000 },
    async () => {
      const machine = newMachine();
      const launcher = machine.startServer();
      machine.environment.NEEDY_BUILD_CACHES = machine.path('team');
      delete machine.environment.NEEDY_SHORTCUTS;
      const compile = async (folder, start) => {
        const result = await folder.start(['sh', '-c', `rm -f a.o a.d; ${start} gcc -MD -c a.c`]);
        return {
          ...result,
          outputs: ['a.o', 'a.d'].map((name) => folder.has(name) && fs.readFileSync(folder.path(name), 'latin1')),
        };
      };
      const right = [];
      for (let version = 0; version < VERSIONS; version++)
        right.push(await compile(machine.folder('plain', filesOf(version)), ''));

      const tally = { compiles: 0, kills: 0, killedAtWork: 0, damaged: 0 };
      const isEnough = () => tally.killedAtWork >= goal;
      const act = async (index) => {
        for (let round = index; !isEnough(); round += 1 + (index % 3)) {
          const folder = machine.folder(`actor${index}`, filesOf(round % VERSIONS));
          expect(await compile(folder, launcher)).toEqual(right[round % VERSIONS]);
          tally.compiles++;
        }
      };
      const harm = async () => {
        while (!isEnough()) {
          await sleep(Math.random() * 600);
          const objects = [machine.cache, machine.path('team')].flatMap((cache) =>
            machine.objects(cache).map((name) => `${cache}/${name}`),
          );
          for (const file of objects.filter(() => Math.random() < 0.1)) {
            fs.truncateSync(file, Math.floor(Math.random() * 300));
            tally.damaged++;
          }
          const status = await askServer(machine.socket, 'status');
          if (!status?.calls) continue;
          process.kill(status.pid, 'SIGKILL');
          tally.kills++;
          tally.killedAtWork += Number(status.active > 0);
        }
      };
      await Promise.all([harm(), ...[0, 1, 2, 3].map(act)]);
      console.log('server', JSON.stringify(tally));
    },
  );

  test("serves a library's build inside the sandbox too", async () => {
    const machine = newMachine();
    machine.startServer();
    const files = { ...BASE, ...BUILD_SYSTEMS.cmake, '.needyconfig': { 'compiler-cache': true, sandbox: true } };
    for (const name of ['a', 'b'])
      await machine.project(name, TWO_COMPILED, { ...files, 'base/README': name }).ok('satisfy');
    expect((await machine.json('cache stats')).compiler).toEqual({ hits: { direct: 2 }, misses: 2, uncached: {} });
  });
});
