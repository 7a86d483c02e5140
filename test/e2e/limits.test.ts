import fs from 'node:fs';
import zlib from 'node:zlib';
import { expect, test } from 'vitest';
import { encodeHeader } from '../../src/archive/packed-tar.ts';
import { wholeFile } from '../../src/distribution/pack-distribution.ts';
import { entriesOf } from '../helpers/archives.ts';
import { checksumOf, INSTALL, newMachine, scripted, SOURCE } from '../helpers/sandbox.ts';

const CAPPED = { NODE_OPTIONS: '--max-old-space-size=256' };
const doubling = (step) => Array.from({ length: 40 }, (_, index) => step(index + 1, index)).join('\n');

test.each([
  ['size', `# ${'x'.repeat(5 << 20)}`, /larger than 4 MiB/],
  ['nesting', `libraries: ${'['.repeat(100_000)}`, /needs.yaml:1: /],
  [
    'aliases',
    `x-0: &a0 [a]\n${doubling((own, last) => `x-${own}: &a${own} [*a${last}, *a${last}]`)}\nlibraries: { lib: { patches: *a40 } }`,
    /too large or too deeply nested/,
  ],
  ['loops', '{% for a in range(9999) %}{% for b in range(9999) %}{% endfor %}{% endfor %}', /the template failed/],
  ['recursion', '{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}', /the template failed/],
  [
    'text that doubles',
    `{% set a0 = 'x' %}${doubling((own, last) => `{% set a${own} = a${last} ~ a${last} %}`)}{{ a40 }}`,
    /the template needs more memory/,
  ],
  ['rendered size', "# {{ 'x' * 9000000 }}", /renders to more than 4 MiB/],
])('a needs file is refused for its %s', async (_, text, message) => {
  const result = await newMachine().project('a', text).needy('satisfy', CAPPED);
  expect([result.status, result.stderr]).toEqual([2, expect.stringMatching(message)]);
});

const header = (name, size, type = 'file') => encodeHeader({ name, type, mode: 0o644, size, linkname: '' });
const repeated = (bytes, count) => Buffer.concat(Array(count).fill(zlib.gzipSync(bytes)));
const MANY = repeated(Buffer.concat(Array(1001).fill(header('a/', 0, 'directory'))), 1000);
const HUGE = zlib.gzipSync(header('a', 2 ** 40));

test.each([
  ['receipt', () => zlib.gzipSync(header('.needy/receipt.json', 2 ** 30)), /receipt.json" is too large/],
  ['entries', (start) => Buffer.concat([start, MANY]), /more than 1000000 entries/],
  ['unpacked size', (start) => Buffer.concat([start, HUGE]), /unpacks to more than/],
])('a cached object is a miss for its %s', async (_, make, message) => {
  const machine = newMachine();
  const project = machine.project('a', { lib: scripted(INSTALL) }, SOURCE);
  await project.satisfy();
  const file = `${machine.cache}/${machine.objects()[0]}`;
  const [{ content }] = await entriesOf(fs.readFileSync(file));
  fs.writeFileSync(file, make(zlib.gzipSync(Buffer.concat(wholeFile('.needy/receipt.json', content)))));
  project.remove('needs');
  expect((await project.ok('satisfy', CAPPED)).stderr).toMatch(message);
});

// One stream of 45 MB of zeros, as "head -c 45000000 /dev/zero | bzip2" gives it.
const BZIP2_ZEROS = Buffer.from(
  '425a6839314159265359c901b6c80158ab4020c00010000008200030cc0529a65248526c5492149e2ee48a70a12192036d90',
  'hex',
);
// The tar header of a file of 128 GiB.
const BZIP2_HUGE = Buffer.from(
  '425a683931415926535924025ccd00001fdbc0d880400057000000e0001e00400004002000545326264191834a7e9aa3349b48da2d99b27661ee2ef1e10fd02d16d228069700cc61e576d5bd554a5a85dc914e14240900973340',
  'hex',
);

test('a bzip2 source is read a block at a time, and refused if it is cut short', async () => {
  const bomb = Buffer.concat([BZIP2_HUGE, ...Array(5000).fill(BZIP2_ZEROS)]);
  for (const [content, message] of [
    [bomb, /unpacks to more than/],
    [BZIP2_ZEROS.subarray(0, 20), /is cut short/],
  ]) {
    const project = newMachine().project(
      'a',
      { lib: { download: './a.bz2', checksum: checksumOf(content) } },
      { 'a.bz2': content },
    );
    expect(await project.needy('satisfy', CAPPED)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  }
});

test('a source archive is refused for its unpacked size', async () => {
  const machine = newMachine().write({ 'huge.tgz': HUGE });
  const result = await machine
    .project('a', { lib: { download: `file://${machine.path('huge.tgz')}`, checksum: checksumOf(HUGE) } })
    .needy('satisfy', CAPPED);
  expect([result.status, result.stderr]).toEqual([1, expect.stringMatching(/unpacks to more than/)]);
});
