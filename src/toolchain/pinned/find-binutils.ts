import path from 'node:path';
import { isFile } from '../../host/files.js';
import { toolPrefixOf } from '../kits/declared.js';

const TOOLS = [
  'ar',
  'ranlib',
  'nm',
  'strip',
  'objcopy',
  'objdump',
  'readelf',
  'windres',
  'dlltool',
  'ld',
  'as',
  'gcov',
];
/** These pass GCC's plugin for link-time optimisation to the plain tools. */
const LTO_TOOLS = ['gcc-ar', 'gcc-ranlib', 'gcc-nm'];
const ZIG_TOOLS = ['ar', 'ranlib', 'dlltool'];

export function isZig(program: string): boolean {
  return /(^|-)zig(\.exe)?$/.test(path.basename(program));
}

/** Returns the commands of the binary tools that lie beside a compiler, by plain names such as `ar`. */
export function findBinutils(compiler: string): Record<string, string[]> {
  if (isZig(compiler)) return Object.fromEntries(ZIG_TOOLS.map((name) => [name, [compiler, name]]));
  const folder = path.dirname(compiler);
  const find = (name: string): string | undefined => {
    // llvm-as reads LLVM's own language, and is no assembler for the target.
    const starts = [toolPrefixOf(compiler) ?? [], `${folder}/`, name === 'as' ? [] : `${folder}/llvm-`].flat();
    return starts.flatMap((start) => [start + name, `${start}${name}.exe`]).find(isFile);
  };
  return Object.fromEntries(
    [...TOOLS, ...LTO_TOOLS].flatMap((name) => [find(name) ?? []].flat().map((file) => [name, [file]])),
  );
}
