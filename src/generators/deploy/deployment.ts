import type { Binary } from '../../distribution/binaries/binary.js';
import type { Checkout } from '../../plan/checkout.js';
import type { PlannedLibrary } from '../../plan/plan-library.js';
import type { Target } from '../../toolchain/targets.js';
import type { ProgramToolchain } from '../toolchain/open-program-toolchain.js';
import type { DeployedFolder } from './deployed-folder.js';
import type { Installation, Installations } from './installations.js';

/** What one run of `needy deploy` works with. */
export interface Deployment {
  checkout: Checkout;
  folder: DeployedFolder;
  /** There are several only for a universal binary. */
  targets: Target[];
  libraries: PlannedLibrary[];
  installations: Installations;
  /** The target's pinned toolchain, if it has one that is installed. */
  toolchain: ProgramToolchain | undefined;
  /** The libraries that the needs file's toolchains come from. */
  toolchainNames: string[];
  /** Whether files that Needy did not put into the folder may be replaced. */
  mayReplace: boolean;
}

/** A program or a shared library on this machine. */
export interface Found {
  /** Its path, with every link resolved. */
  file: string;
  binary: Binary;
  /** Undefined for a file that no library installed. */
  owner: Installation | undefined;
}

/** A program or a shared library that goes into the folder. */
export interface Shipped extends Found {
  /** Where it goes, such as `lib/libfmt.so.9`. */
  path: string;
  /** Further paths under which it is asked for. */
  aliases: Set<string>;
  /** The shipped libraries that it loads, by the names that its file has for them. */
  loads: Map<string, Shipped>;
  /** The run paths through which it finds libraries that stay on the system. */
  systemRunPaths: Set<string>;
}

/** Tells where in the folder a file of this name goes. Windows looks for a DLL beside the program. */
export function placeOf({ format, kind }: Binary, name: string): string {
  return `${kind === 'program' || format === 'PE' ? 'bin' : 'lib'}/${name}`;
}
