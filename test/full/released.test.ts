import { expect, test } from 'vitest';
import { describeFull, released } from '../helpers/full.ts';
import { newMachine, outcomesOf, SOURCE } from '../helpers/sandbox.ts';
import { installSystemLibrary, OPTIONAL_USER } from '../helpers/system-library.ts';
import { newKey, TWO_LIBRARIES } from '../helpers/team.ts';

const all = (outcome) => ({ base: outcome, lib: outcome });

/** Checkouts that share a team cache. Each has a local cache of its own, and can run either Needy. */
function team(needs = {}, files = SOURCE) {
  const machine = newMachine();
  let count = 0;
  const checkout = (more = {}) => {
    const text = { libraries: TWO_LIBRARIES, 'build-caches': machine.path('team'), ...needs, ...more };
    const project = machine.folder(`checkout${++count}`, { 'needs.yaml': text, ...files });
    project.environment = { ...machine.environment, NEEDY_CACHE_DIR: project.path('.cache') };
    const old = async (args, environment) => {
      const result = await project.start([process.execPath, released(), ...args.split(' '), '--json'], environment);
      expect(result.status, result.stderr).toBe(0);
      return result;
    };
    return Object.assign(project, { old });
  };
  return { machine, checkout };
}

describeFull('beside a build of the first release', () => {
  test('what it stored is restored, and what it installed is up to date', async () => {
    const { checkout } = team();
    const first = checkout();
    await first.old('prebuild');
    expect([await first.satisfy(), await checkout().satisfy('--strict-cache')]).toEqual([
      all('up-to-date'),
      all('restored'),
    ]);
    await first.ok('verify');
  });

  test('it restores what is stored today, system inputs and all, and keeps what is installed today', async () => {
    const lib = { directory: 'src', project: { 'build-steps': 'sh build.sh {build_directory}' } };
    const { machine, checkout } = team({ libraries: { lib } }, OPTIONAL_USER);
    await installSystemLibrary(machine);
    const first = checkout();
    await first.ok('prebuild');
    expect(outcomesOf(await first.old('satisfy'))).toEqual({ lib: 'up-to-date' });
    expect(outcomesOf(await checkout().old('satisfy --strict-cache'))).toEqual({ lib: 'restored' });
  });

  test('its objects are a miss under strict-inputs, and so is what was built on one', async () => {
    const { checkout } = team();
    await checkout().old('prebuild base');
    await checkout().ok('satisfy --publish');
    const result = await checkout({ 'strict-inputs': true }).ok('satisfy --json --strict-cache');
    expect([outcomesOf(result), result.stderr.match(/\(unchecked\): /g).length]).toEqual([all('built'), 2]);
  });

  test('plan lists its objects as missing, and prebuild replaces them, but only with a trusted key', async () => {
    const { publicKey, signing } = await newKey();
    const { checkout } = team({ 'trusted-keys': publicKey });
    const ci = checkout();
    await ci.old('prebuild', signing);
    expect((await checkout().needy('prebuild')).status).toBe(1);
    expect(await checkout().satisfy()).toEqual(all('restored'));
    expect((await ci.json('plan')).waves.flat().length).toBe(2);
    expect(outcomesOf(await ci.ok('prebuild --json', signing))).toEqual(all('built'));
    expect(await checkout({ 'strict-inputs': true }).satisfy()).toEqual(all('restored'));
    expect(outcomesOf(await checkout().ok('prebuild --json', signing))).toEqual(all('up-to-date'));
  });
});
