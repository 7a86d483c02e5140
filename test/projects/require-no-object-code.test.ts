import { expect, test } from 'vitest';
import { requireNoObjectCode } from '../../src/projects/require-no-object-code.ts';
import { newMachine } from '../helpers/sandbox.ts';

test('text and data that begin as object code does are let through', () => {
  const java = Buffer.from('cafebabe0000003d', 'hex');
  const folder = newMachine().folder('a', { 'A.class': java, mz: `MZ${' '.repeat(99)}`, pch: 'gpch', l: 'L', e: '' });
  const check = () => requireNoObjectCode({ definition: { name: 'a', isHeaderOnly: true }, prefix: folder.real });
  expect(check).not.toThrow();
  folder.write({ universal: Buffer.from('cafebabe00000002', 'hex') });
  expect(check).toThrow('installed object code');
});
