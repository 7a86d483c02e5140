import { test } from 'vitest';
import { expectSpdlogWorks } from '../helpers/spdlog-on-fmt.ts';

// The two other combinations with AddressSanitizer are in test/full/profile-libraries.test.ts.
test.each([
  ['gcc', 'shared'],
  ['clang', 'static'],
])('spdlog on fmt, built by %s as %s libraries with AddressSanitizer, reports an overflow', (compiler, linkage) =>
  expectSpdlogWorks({ compiler, linkage, base: 'debug', isSanitized: true }),
);

test.each([
  ['gcc', 'static'],
  ['gcc', 'shared'],
  ['clang', 'static'],
  ['clang', 'shared'],
])('spdlog on fmt, built by %s as %s release libraries, runs', (compiler, linkage) =>
  expectSpdlogWorks({ compiler, linkage, base: 'release', isSanitized: false }),
);
