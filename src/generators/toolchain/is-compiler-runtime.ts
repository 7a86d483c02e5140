import path from 'node:path';

const RUNTIME =
  /^lib(stdc\+\+|gcc_s(_\w+)?|gomp|atomic|itm|quadmath|gfortran|objc|ssp|(a|hwa|l|t|ub)san|c\+\+(abi|_shared)?|unwind|omp|winpthread|clang_rt\.[\w-]+)(\.so(\.\d+)*|(\.\d+)*\.dylib|(-\d+)?\.dll)$/i;

/** Whether a file is a shared library that comes with a compiler. The parts of the C library are not among those. */
export function isCompilerRuntime(file: string): boolean {
  return RUNTIME.test(path.basename(file));
}
