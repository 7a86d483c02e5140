import { expect, test } from 'vitest';
import { isVersionOf } from '../../scripts/catalogue/is-version-of.js';

test.each([
  ['1.7.18', '1.7.18', '1.7.1'],
  ['1.23', '1.23.0', '1.2.3'],
  ['1.10', '1.10', '1.1'],
  ['10.1.1+ds1', '10.1.1', '10.1.11'],
  ['1.1.0+dfsg2', '1.1.0', '1.1.2'],
  ['2.1.13-stable', '2.1.13', '2.1'],
  ['1.3.dfsg+really1.3.1', '1.3.1', '1.3'],
  ['2.12.7+dfsg+really2.9.14', '2.9.14', '2.12.7'],
  ['1:5.8.1', '5.8.1', '1.5.8.1'],
  ['20240702', '2024.07.02', '2024.07.01'],
  ['20240722.0', '20240722.0', '20240722.1'],
  ['0.0~git20241109.5c20573+ds', '2024.11.9', '0.0'],
])("Debian's version %s is upstream's %s, and not %s", (debian, right, wrong) => {
  expect([isVersionOf(debian, right), isVersionOf(debian, wrong)]).toEqual([true, false]);
});
