/** What a compiler is, as opposed to where. */
export interface CompilerIdentity {
  /** `gcc`, `clang`, `apple-clang`, `emscripten`, `msvc` or `other`; `missing` if there is none,
   * `dependency` if a library provides it. */
  family: string;
  version?: string;
  triple?: string;
  libc?: string;
  cxxLibrary?: string;
  /** The digest of its predefined macros and code generation options, under the flags in force. */
  macros?: string;
  /** Arguments that are part of the command, as in `CC="gcc -m32"`. */
  args?: string[];
}
