import type { CompilerIdentity } from '../compiler-identity.js';
import type { Language } from '../languages.js';

/** What can be known of a pinned toolchain only once it is on disk. None of it is in a key. */
export interface InstalledToolchain {
  /** The name of the toolchain's library. */
  name: string;
  prefix: string;
  /** Each compiler's command, with the flags that every call gets. */
  commands: Record<Language, string[]>;
  linkFlags: Record<Language, string[]>;
  /** A toolchain for C alone has a C++ compiler of the family `missing`. */
  identity: Record<Language, CompilerIdentity>;
  /** The commands of its binary tools, by plain names such as `ar`. */
  tools: Record<string, string[]>;
  /** The folders of its shared runtimes, such as libstdc++. Empty if it links them statically, or for a cross target. */
  runtimeFolders: string[];
  /** Those of them that only OpenMP, atomics and the sanitizers need. They may also hold the compiler's own zlib. */
  rareRuntimeFolders: string[];
  /** Its sysroot, if it has one that it names. */
  roots: string[];
  hasOwnLibc: boolean;
  hasOwnCxxLibrary: boolean;
  hasOwnBinutils: boolean;
  /** Flags with which a compiler that has its own C library also finds this machine's libraries, after its own. */
  systemFlags: { compile: string[]; link: string[] };
}
