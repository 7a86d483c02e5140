import { buffer } from 'node:stream/consumers';
import zlib from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decompress, decompressorFor } from '../../src/archive/decompress.ts';
import { readTar } from '../../src/archive/read-tar.ts';
import { BadArchive } from '../../src/archive/tree-writer.ts';
import { tarGz } from '../helpers/archives.ts';
import { describeFull } from '../helpers/full.ts';
import { newMachine } from '../helpers/sandbox.ts';

const SEEDED = { seed: 20261224, numRuns: 300 };

test('tar: the entries are the same however the input is cut', async () => {
  const entries = [0, 1, 511, 512, 513, 2000].map((size) => ({
    name: 'é'.repeat(1 + size / 8),
    content: 'x'.repeat(size),
  }));
  const tar = Buffer.concat([zlib.gunzipSync(await tarGz(entries)), Buffer.from('text\n'.repeat(200))]);
  const property = fc.asyncProperty(fc.integer({ min: 7, max: 3000 }), async (step) => {
    async function* chunks() {
      for (let at = 0; at < tar.length; at += step) yield tar.subarray(at, at + step);
    }
    const found = [];
    await readTar(chunks(), ({ name }) => {
      const entry = { name, content: '' };
      return { write: (chunk) => (entry.content += chunk), end: () => found.push(entry) };
    });
    expect(found).toEqual(entries);
  });
  await fc.assert(property, SEEDED);
});

describeFull('compressed data', () => {
  test.each(['xz', 'xz --x86 --lzma2', 'zstd'])(
    'a changed or shortened file of %s is refused or read rightly',
    async (tool) => {
      const machine = newMachine();
      await machine.sh(`seq 1000 > plain; ${tool} < plain > packed`);
      const packed = Buffer.from(await machine.sh('base64 < packed'), 'base64');
      const decompressor = await decompressorFor(packed);
      // The magic is left alone, since a file without it never reaches the decoder.
      const place = fc.integer({ min: 6, max: packed.length - 1 });
      const property = fc.asyncProperty(place, fc.nat(255), async (at, change) => {
        const changed =
          change < 32 ? packed.subarray(0, at) : packed.map((byte, index) => (index === at ? byte ^ change : byte));
        const file = machine.write({ changed }).path('changed');
        const result = await buffer(decompress(file, decompressor, new AbortController().signal)).catch(
          (error) => error,
        );
        if (Buffer.isBuffer(result)) expect(result.toString()).toBe(machine.read('plain'));
        else expect(result).toBeInstanceOf(BadArchive);
      });
      await fc.assert(property, SEEDED);
    },
  );
});
