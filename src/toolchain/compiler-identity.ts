/** Describes a compiler for the key: what it is and how it behaves, without where it is installed. */
export interface CompilerIdentity {
  /**
   * `gcc`, `clang`, `apple-clang`, `emscripten`, `msvc` or `other`. It is `missing` if the compiler was not found, and
   * `dependency` if a dependency provides the compiler, `pinned` if a toolchain's `from` does, and `none` for a prebuilt
   * library.
   */
  family: string;
  version?: string;
  triple?: string;
  libc?: string;
  cxxLibrary?: string;
  /** The digest of the compiler's predefined macros and code generation options, under the build's flags. */
  macros?: string;
  /** Arguments that are part of the command, as in `CC="gcc -m32"`. */
  args?: string[];
  /** For a pinned compiler: its library, and the hash of that library's key. `args` then begins with its path there. */
  from?: string;
  key?: string;
  /** For a pinned compiler that is told to use all that this machine's processor can do: a digest of that processor. */
  processor?: string | undefined;
}
