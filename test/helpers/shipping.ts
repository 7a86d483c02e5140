import { expect } from 'vitest';

const built = (name, steps, more = {}) => ({ directory: name, ...more, project: { 'build-steps': steps } });
const shared = (name, flags = '') => [
  `$CC -shared -fPIC ${name}.c -Wl,-soname,lib${name}.so.1 ${flags} -o {build_directory}/lib/lib${name}.so.1.0`,
  `cd {build_directory}/lib && ln -s lib${name}.so.1.0 lib${name}.so.1 && ln -s lib${name}.so.1 lib${name}.so`,
];

/** Two shared libraries, of which `upper` loads `lower`. */
export function twoShared() {
  return {
    lower: built('lower', shared('lower')),
    upper: built('upper', shared('upper', '$LDFLAGS -llower'), { dependencies: 'lower' }),
  };
}

/** Their sources, and a program that prints 42. Its large array lies in memory where a careless new segment would. */
export const SHIPPING_FILES = {
  'lower/lower.c': 'int lower(void) { return 40; }',
  'lower/LICENSE': 'The terms of lower',
  'upper/upper.c': 'int lower(void); int upper(void) { return lower() + 2; }',
  'upper/COPYING': 'The terms of upper',
  'main.c': `#include <stdio.h>
int upper(void);
volatile char zeros[1 << 20];
int main(void) {
  int sum = upper();
  for (int i = 0; i < 1 << 20; i++) sum += zeros[i];
  printf("%d\\n", sum);
}`,
};

/** Moves the deployed folder away, and deletes the checkout and the cache. Returns the folder in its new place. */
export async function shipAway(machine, project, folder = 'dist') {
  await project.sh(`mv '${folder}' '${machine.path('shipped')}'`);
  project.remove();
  machine.remove('home');
  return machine.folder('shipped');
}

/** The run path of an ELF file. The file must also be well formed, as far as readelf can tell. */
export async function runPathOf(folder, file) {
  const { stdout, stderr } = await folder.start(['readelf', '--all', '--wide', file]);
  expect(stderr).toBe('');
  return /Library r(?:un)?path: \[(.*)\]/.exec(stdout)?.[1];
}
