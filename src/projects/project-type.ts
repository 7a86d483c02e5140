import type { ProjectOptions } from '../needs/definitions.js';
import type { Kit } from '../toolchain/kits/kit.js';
import type { Target } from '../toolchain/targets.js';
import type { Build } from './build.js';

/** A build system. */
export interface ProjectType {
  /** True if `configure` passes on the profile's build type. Otherwise the compiler wrappers add flags. */
  appliesProfile?: true;
  /** If the folder holds a project of this build system, returns how that can be told. Otherwise returns undefined. */
  detect(root: string, options: ProjectOptions, target: Target, kit: Kit): string | undefined;
  /** Lists the programs that the build needs. An inner list holds alternatives, of which any one is enough. */
  tools(build: Build): (string | string[])[];
  /** Configures the project. It is not called if the library has `configure-steps`. */
  configure?(build: Build): Promise<void>;
  /**
   * In dev mode, removes what was built in the source with other settings. Only a build system that builds inside its
   * source needs this.
   */
  forgetObjects?(build: Build): Promise<void>;
  /** Builds, and installs into the build directory. */
  install(build: Build): Promise<void>;
}
