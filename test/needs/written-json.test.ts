import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Document } from '../../src/documents/document.ts';

const valueOf = (text) => new Document(text, () => ({ place: 'file' })).value;

test('JSON in the layout that Needy writes means the same as in any other layout', () => {
  fc.assert(
    fc.property(fc.dictionary(fc.constantFrom('a', '1', 'yes', '<<', ''), fc.jsonValue(), { minKeys: 1 }), (value) => {
      expect(valueOf(`${JSON.stringify(value, null, 2)}\n`)).toStrictEqual(valueOf(JSON.stringify(value, null, 1)));
    }),
  );
  expect(valueOf('{\n  "version": 1.10\n}\n')).toEqual(new Map([['version', '1.10']]));
  expect(() => valueOf('{\n  "a": 1,\n  "a": 2\n}\n')).toThrow(/duplicated/);
});
