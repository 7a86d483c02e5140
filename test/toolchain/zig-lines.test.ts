import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { zigLines } from '../../src/toolchain/pinned/zig-lines.ts';

/** Runs the lines with a `zig` that prints its arguments. A call that passes them prints what is left of it. */
function outcome(...args) {
  const lines = zigLines(['zig', 'cc', '-target', 'x86_64-linux-gnu.2.17']).join('\n').replace('exec zig', 'exec echo');
  return execFileSync('sh', ['-c', `${lines}\necho passed "$@"`, 'sh', ...args], { encoding: 'utf8' }).trim();
}

test('only a call without a source file loses the version of glibc', () => {
  expect(outcome('--version')).toBe('cc -target x86_64-linux-gnu --version');
  expect(outcome('-E', '-dM', '-')).toBe('cc -target x86_64-linux-gnu -E -dM -');
  expect(outcome('-xc', '-E', '-')).toBe('passed -xc -E -');
  expect(outcome('-E', 'a.c', '-o', '-')).toBe('passed -E a.c -o -');
  expect(outcome('-v', 'a.c')).toBe('passed -v a.c');
});

test('a link loses -rpath-link and nothing else', () => {
  expect(outcome('a.o', '-Wl,-rpath-link,/x', '-Wl,-rpath,/y')).toBe('passed a.o -Wl,-rpath,/y');
});
