import { expect, test } from 'vitest';
import { parseIncludes } from '../../src/inspect/scan/parse-includes.ts';

test.each([
  ['#include <a.h>\n  #  include "b.h" // why', ['a.h', 'b.h']],
  ['/* #include <a.h>\n#include <b.h> */ #include <c.h>', ['c.h']],
  ['// \\\n#include <a.h>\n#inc\\\r\nlude <b//c.h>', ['b//c.h']],
  ['auto s = R"x(\n#include <a.h>\n)")x";\n#include <b.h>', ['b.h']],
  ['char *s = "/*"; int n = 1\'000; char c = \'"\';\n#include <a.h>\n/**/', ['a.h']],
  [
    '#if 0\n#ifdef X\n#else\n#include <a.h>\n#endif\n#elif Y\n#include <b.h>\n#else\n#include <c.h>\n#endif',
    ['b.h', 'c.h'],
  ],
  ['#if 1\n#include <a.h>\n#else\n#include <b.h>\n#endif\n#import <c.h>', ['a.h', 'c.h']],
  ["#if 0\ndon't\n#endif\n#include_next <a.h>", ['a.h']],
])('%j includes %j', (source, expected) => {
  expect(parseIncludes(source).includes.map(({ header }) => header)).toEqual(expected);
});
