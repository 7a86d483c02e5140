import fs from 'node:fs';
import { load } from 'js-yaml';
import { expect, test } from 'vitest';
import { describeFull } from '../helpers/full.ts';
import { newMachine, REPOSITORY } from '../helpers/sandbox.ts';
import { teammate } from '../helpers/team.ts';

const example = (name) => fs.readFileSync(`${REPOSITORY}/examples/team/${name}`, 'utf8');

// Neither service can run here, so these tests play its part: each of the example's commands runs on a new machine.
describeFull('the CI examples fill a cache', () => {
  test('GitHub Actions', async () => {
    const needs = { 'build-caches': newMachine().path('team') };
    const { jobs } = load(example('github-actions.yml'));
    const commandOf = (job) => jobs[job].steps.at(-1).run;
    const firstWave = async () =>
      JSON.parse(
        (await teammate(needs).sh(`${commandOf('plan')}; cat out`, { GITHUB_OUTPUT: 'out' })).replace(
          'first-wave=',
          '',
        ),
      );
    const libraries = await firstWave();
    const expression = /\$\{\{ matrix.library.(\w+)(?: \|\| '(\w+)')? \}\}/g;
    for (const library of libraries)
      await teammate(needs).sh(commandOf('first-wave').replace(expression, (_, name, or) => library[name] ?? or));
    expect([...libraries, ...(await firstWave())].map(({ name }) => name)).toEqual(['base', 'base', 'lib', 'lib']);
    await teammate(needs).sh(commandOf('the-rest'));
    expect(await firstWave()).toEqual([]);
  });

  test('Buildkite', async () => {
    const needs = { 'build-caches': newMachine().path('team') };
    const planner = teammate(needs, { files: { 'prebuild-in-waves.js': example('prebuild-in-waves.js') } });
    planner.machine.write({ 'bin/buildkite-agent': '#!/bin/sh\ncat' });
    const { steps } = JSON.parse(await planner.sh(load(example('buildkite.yml')).steps[0].command));
    expect(steps.map((step) => step.label?.split(' ')[0] ?? Object.keys(step)[0])).toEqual([
      'base',
      'base',
      'wait',
      'lib',
      'lib',
      'wait',
    ]);
    for (const { command } of steps.filter((step) => step.command)) await teammate(needs).sh(command);
    for (const profile of ['release', 'debug'])
      expect(await teammate(needs).satisfy(`--no-build --profile ${profile}`)).toEqual({
        base: 'restored',
        lib: 'restored',
      });
  });
});
