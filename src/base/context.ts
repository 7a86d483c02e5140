import type { NeedyEvent } from './events.js';

export type Environment = Readonly<Record<string, string | undefined>>;

/** All that the code below cli/ knows of the process that it runs in. */
export interface Context {
  /** The folder that the command was started in, or that `-C` names. */
  readonly directory: string;
  readonly environment: Environment;
  readonly signal: AbortSignal;
  /** Whether a person is at the terminal to answer git's prompts. */
  readonly interactive: boolean;
  /** The command line that starts this same Needy, for builds that run it again. */
  readonly self?: readonly string[];
  /** The command line that starts its needy-cc. */
  readonly compilerCache?: readonly string[];
  readonly emit: (event: NeedyEvent) => void;
}
