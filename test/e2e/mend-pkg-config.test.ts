import { expect, test } from 'vitest';
import { newMachine, scripted } from '../helpers/sandbox.ts';

const archive = (name: string): string => `cc -c ${name}.c; ar rc {build_directory}/lib/lib${name}.a ${name}.o`;
const INSTALL_PC = 'mkdir -p {build_directory}/lib/pkgconfig; cp outer.pc {build_directory}/lib/pkgconfig';
const FILES = {
  'src/inner.c': 'int inner(void) { return 40; }',
  'src/other.c': 'int other(void) { return 0; }',
  'src/outer.c': 'int inner(void);\nint outer(void) { return inner() + 2; }',
  'src/outer.pc': [
    'Name: outer\nDescription: outer\nVersion: 1',
    'Libs: -L${pcfiledir}/.. -louter',
    'Libs.private: -lm \\\n  -linner\n',
  ].join('\n'),
  'main.c': '#include <stdio.h>\nint outer(void);\nint main(void) { printf("%d", outer()); }',
};
const FLAGS = 'PKG_CONFIG_PATH=$(needy pkg-config-path) pkg-config --static --libs outer';

function librariesWith(mend: boolean) {
  const outer = scripted([archive('outer'), INSTALL_PC]);
  return {
    inner: scripted([archive('inner')]),
    other: scripted([archive('other')]),
    outer: { ...outer, dependencies: ['inner', 'other'], project: { ...outer.project, 'mend-pkg-config': mend } },
  };
}

test('mend-pkg-config adds the folder of a dependency that a plain -l names, also after a restore', async () => {
  const machine = newMachine();
  await machine.project('first', librariesWith(true), FILES).sh('needy satisfy; rm -r needs');
  const project = machine.project('second', librariesWith(true), FILES);
  await project.sh('needy satisfy --no-build');
  expect(await project.sh(`eval "cc main.c $(${FLAGS})"; ./a.out`)).toBe('42');
  expect(await project.sh(FLAGS)).not.toContain('/needs/other/');
});

test('a .pc file stays as it was installed if mend-pkg-config is false', async () => {
  const project = newMachine().project('app', librariesWith(false), FILES);
  await project.sh('needy satisfy');
  await project.sh('cmp src/outer.pc "$(needy builddir outer)/lib/pkgconfig/outer.pc"');
  expect(await project.sh(FLAGS)).not.toContain('/needs/inner/');
});
