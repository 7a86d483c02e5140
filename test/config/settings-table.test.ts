import { expect, test } from 'vitest';
import schema from '../../schemas/needyconfig.schema.json';
import { SETTING_NAMES, SETTINGS } from '../../src/config/settings-table.ts';

const NOT_IN_TABLE = ['$schema', '$import', 'build-caches'];
const IN_SCHEMA = Object.entries(schema.properties)
  .filter(([key]) => !NOT_IN_TABLE.includes(key))
  .flatMap(([key, outer]) =>
    outer.properties
      ? Object.entries(outer.properties).map(([name, inner]) => [`${key}.${name}`, inner])
      : [[key, outer]],
  );

test('the table and the schema have the same settings', () => {
  expect(SETTING_NAMES.toSorted()).toEqual(IN_SCHEMA.map(([name]) => name).sort());
});

test.each(IN_SCHEMA)('the table and the schema agree on the choices, limits and default of %s', (name, declared) => {
  const { kind, fallback } = SETTINGS[name];
  expect(kind.parse(fallback)).toBeDefined();
  expect(/^one of (.*)/.exec(kind.example)?.[1].split(', ')).toEqual(declared.enum);
  expect(/By default (\d\w*)\./.exec(declared.description)?.[1] ?? fallback).toBe(fallback);
  if (declared.type !== 'integer') return;
  const { minimum = -Infinity, maximum = Infinity } = declared;
  for (const value of [-1, 0, 1, minimum - 1, minimum, maximum, maximum + 1, 1e6].filter(Number.isFinite))
    expect(kind.parse(String(value)), String(value)).toBe(value >= minimum && value <= maximum ? value : undefined);
});
