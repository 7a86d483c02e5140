import { expect, test } from 'vitest';
import { newMachine, scripted } from '../helpers/sandbox.ts';

const FORMS = {
  ELF: '--target=aarch64-linux-gnu -c',
  'Mach-O': '--target=arm64-apple-macos11 -c',
  COFF: '--target=x86_64-pc-windows-msvc -c',
  PE: '--target=x86_64-pc-windows-msvc -fuse-ld=lld -nostdlib -shared -Wl,/noentry',
  WebAssembly: '--target=wasm32 -c',
  'LLVM bitcode': '-emit-llvm -c',
  'a precompiled header': '-x c-header',
};

test('a header-only library may install no kind of object code that Clang makes', async () => {
  const steps = Object.values(FORMS).map((flags, index) => `clang ${flags} a.c -o {build_directory}/lib/${index}.x`);
  const project = newMachine().project('a', { lib: scripted(steps, { 'header-only': true }) }, { 'src/a.c': 'int a;' });
  const { stderr } = await project.needy('satisfy');
  Object.keys(FORMS).forEach((kind, index) => expect(stderr).toContain(`lib/${index}.x (${kind})`));
});
