import { createCipheriv, randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { describeFull, NEWER_TOOLS } from '../helpers/full.ts';
import { newMachine, snapshot, warningsOf } from '../helpers/sandbox.ts';
import { unpackArchive } from '../helpers/unpack.ts';

/** Bytes that look random, and are the same in every run. */
const noise = (length) =>
  createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16)).update(Buffer.alloc(length));

/** Text, noise, and bytes that are dense in what the branch filters look for. */
function mixedTree() {
  const opcodes = Buffer.from('e8e900ff00ffeb48014094907ff0f81731ef1050', 'hex');
  return newMachine().write({
    'top/text': Array.from({ length: 30_000 }, (_, line) => `line ${line * line}\n`).join(''),
    'top/noise': noise(300_000),
    'top/code': noise(400_000).map((byte) => (byte < 200 ? opcodes[byte % opcodes.length] : byte)),
  });
}

async function expectFaithful(machine) {
  const { status, stderr, source } = await unpackArchive(machine);
  expect([status, warningsOf({ stderr })], stderr).toEqual([0, []]);
  expect(snapshot(source)).toEqual(snapshot(machine.path('top')));
  return source;
}

describeFull('archive formats', () => {
  test.for([
    '--check=sha256',
    '--check=crc32 -0',
    '--check=none -9e',
    '--lzma2=dict=128MiB,mf=hc3',
    '--lzma2=dict=4KiB,lc=0,lp=4,pb=4',
    '--delta=dist=256 --lzma2',
    '--x86=start=4096 --delta --lzma2 --block-size=70001',
    ...'x86 arm armthumb arm64 powerpc sparc ia64 riscv'.split(' ').map((name) => `--${name} --lzma2`),
  ])('xz %s is unpacked', async (options, { skip }) => {
    const machine = mixedTree();
    // The filter for RISC-V came with xz 5.6.
    if (options.includes('riscv')) machine.environment.PATH = `${NEWER_TOOLS}:${machine.environment.PATH}`;
    skip(options.includes('riscv') && !(await machine.sh('xz --long-help')).includes('--riscv'));
    await machine.sh(`tar -c top | xz ${options} > archive`);
    await expectFaithful(machine);
  });

  test('xz data that is many times longer than its dictionary is unpacked', async () => {
    const machine = newMachine();
    await machine.sh('mkdir top; seq 2500000 > top/numbers; tar -c top | xz -0 > archive');
    await expectFaithful(machine);
  });

  test.each([
    ...['cat', 'gzip', 'bzip2', 'xz', 'zstd'].map((tool) => `tar -c top | ${tool}; echo a line of text`),
    ...['gzip', 'xz', 'zstd'].map((tool) => `tar -cf t top; head -c 9999 t | ${tool}; tail -c +10000 t | ${tool}`),
    'tar -c top; seq 1000',
    '(tar -c top; seq 1000) | gzip',
    'tar -cf t top; gzip -c t',
    'tar -c top/text; tar -c top/noise top/code',
    'tar -c --format=v7 top',
    'tar -c --label=volume top',
    'tar -c --listed-incremental=state top',
    'tar -c top | zstd --long=28',
    'tar -c top | zstd --long=31',
  ])('the output of "%s" is unpacked', async (command) => {
    const machine = mixedTree();
    await machine.sh(`(${command}) > archive`);
    await expectFaithful(machine);
  });

  test.each([
    [100, '--long'],
    [140, '--long=28'],
  ])('zstd repeats blocks from %i MiB before with %s', async (distance, option) => {
    const blocks = Array.from({ length: 64 }, () => randomBytes(20_011));
    const shuffled = blocks.map((_, index) => blocks[(index * 37) % 64]);
    const machine = newMachine().write({ 'top/a': Buffer.concat(blocks), 'top/c': Buffer.concat(shuffled) });
    await machine.sh(`truncate -s ${distance}M top/b; tar -c top/a top/b top/c | zstd ${option} > archive`);
    expect(fs.statSync(machine.path('archive')).size).toBeLessThan(1_500_000);
    await expectFaithful(machine);
  });

  test.each([
    'tar -c top | gzip',
    'tar -c top | zstd',
    'tar -c top | xz --check=crc32',
    'tar -c top | xz --check=crc64',
    'tar -c top | xz --check=sha256',
    'zip -qr0 z.zip top; cat z.zip',
  ])('a changed byte that "%s" stored as it is fails the checksum of the format', async (command) => {
    const content = noise(300_000);
    const machine = newMachine().write({ 'top/noise': content });
    await machine.sh(`(${command}) > archive`);
    const archive = fs.readFileSync(machine.path('archive'));
    const at = archive.indexOf(content.subarray(200_000, 200_016));
    expect(at).toBeGreaterThan(0);
    archive[at] ^= 1;
    const { status, stderr } = await unpackArchive(machine.write({ archive }));
    expect([status, stderr]).toEqual([1, expect.stringContaining('does not match its own checksum')]);
  });

  test("a wrong checksum in bzip2's block is noticed", async () => {
    const machine = mixedTree();
    await machine.sh('tar -cj top > archive');
    const archive = fs.readFileSync(machine.path('archive'));
    archive[10] ^= 1;
    expect(await unpackArchive(machine.write({ archive }))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('crc32'),
    });
  });

  test.each([
    '--format=gnu',
    '--format=oldgnu',
    ...['0.0', '0.1', '1.0'].map((version) => `--format=pax --sparse-version=${version}`),
  ])('files with holes are unpacked from tar --sparse %s', async (options) => {
    const machine = newMachine().write({ 'top/z-after': 'after' });
    const withHoles = (name, size, offsets) => {
      const descriptor = fs.openSync(machine.path('top', name), 'w');
      for (const offset of offsets) fs.writeSync(descriptor, `data at ${offset}`, offset);
      fs.ftruncateSync(descriptor, size);
      fs.closeSync(descriptor);
    };
    withHoles('only-a-hole', 1 << 20, []);
    withHoles('ends-in-data', 1_000_011, [1_000_000]);
    // Seventy parts need more than one block of the map in every format.
    const offsets = Array.from({ length: 70 }, (_, index) => index * 100_000);
    withHoles('long-name-'.repeat(12), 8 << 20, offsets);
    await machine.sh(`ln top/ends-in-data top/link; tar -c --sort=name --sparse ${options} top > archive`);
    expect(fs.statSync(machine.path('archive')).size).toBeLessThan(1 << 20);
    const source = await expectFaithful(machine);
    expect(fs.statSync(`${source}/only-a-hole`).blocks).toBe(0);
  });

  test('a zip that was just made further east builds with Ninja', async () => {
    const machine = newMachine().write({
      'top/CMakeLists.txt':
        'cmake_minimum_required(VERSION 3.10)\nproject(a NONE)\ninstall(FILES a.h DESTINATION include)',
      'top/a.h': '',
    });
    await machine.sh('TZ=EAST-14 zip -qrX z.zip top; mv z.zip archive');
    const { status, stderr, checkout } = await unpackArchive(machine, {});
    expect([status, checkout.has(checkout.installed('lib', 'include/a.h'))], stderr).toEqual([0, true]);
  });
});
