import { expect, test } from 'vitest';
import { lookUpOption } from '../../src/actions/compiler/look-up-option.ts';
import { OPTION_TABLE } from '../../src/actions/compiler/option-table.ts';

test('no row hides another', () => {
  for (const [name, argument, role, ...traits] of OPTION_TABLE) {
    const exact = argument === 'joined' ? [] : [name];
    const joined = argument === 'joined' || argument === 'either' ? [`${name}~`] : [];
    for (const word of [...exact, ...joined])
      expect(lookUpOption(word), word).toEqual({
        role: typeof role === 'function' ? role(word) : role,
        traits,
        isSeparate: word === name && argument !== 'none',
        joined: word === name ? undefined : '~',
      });
  }
});

test.each([
  ['output', '-o -oa.o'],
  ['dependency-file', '-MF -MFa.d -Wp,-MD,a.d -Wp,-MMD,a.d'],
  ['path', '-I -Iinclude -isystem/usr --sysroot --sysroot=/sdk'],
  ['plain', '-O2 -Wall -DA=a/b -march=native -fPIC -fabi=1.2 -Wp,-DA,-UB -Wa,--noexecstack,-mfoo -frandom-seed=a/b.o'],
  ['plain', '-finput-charset=utf-8 -fdiagnostics-format=json -fxray-instrument -fdebug-compilation-dir=/a'],
  ['not-a-compile', '- -E -MM --help=target -dumpversion'],
  ['extra-output', '-fstack-usage -fprofile-note=a -save-temps -fdiagnostics-format=sarif-file'],
  ['option-names-file', '-fprofile-use -fsanitize-ignorelist=a -fnew=a.txt -mnew=a/b -fxray-never-instrument=a'],
  ['unsupported-option', '-Wp,-MD,a.d,-P -Wp,-DA,-P -Wa,-adhln -Wa, -mllvm -finput-charset=latin1'],
  ['unknown-option', '-cl-std=CL2.0 -I- -isystem-after -objcmt-migrate-all -xHost -includea.h constructor'],
])('the role %s belongs to %s', (role, words) => {
  for (const word of words.split(' ')) expect(lookUpOption(word).role, word).toBe(role);
});

test.each([
  ['steers-driver', '-m32 -target --target=arm -xc++ -stdlib=libc++', '-m32x -march=native -std=c11'],
  ['reads-layout', '-g -g3 -Wall -pedantic -fsanitize=address', '-g0 -w -Wno-error -Wl,-s -Wa,--64 -Wp,-DA'],
  ['records-folder', '-g -gdwarf-4 -flto=thin', '-g0 -fno-lto'],
  ['ties-to-place', '-flto -fembed-bitcode=all', '-g'],
  ['sets-color', '-fdiagnostics-color=never -fno-color-diagnostics', '-fdiagnostics-color=auto'],
])('the trait %s belongs to %s, and not to %s', (trait, having, lacking) => {
  for (const word of having.split(' ')) expect(lookUpOption(word).traits, word).toContain(trait);
  for (const word of lacking.split(' ')) expect(lookUpOption(word).traits, word).not.toContain(trait);
});
