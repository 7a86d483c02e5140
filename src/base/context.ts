import type { NeedyEvent } from './events.js';

export type Environment = Readonly<Record<string, string | undefined>>;

/** Everything that the code below cli/ may know about the process that it runs in. */
export interface Context {
  /** The folder that the command was started in, or that `-C` names. */
  readonly directory: string;
  readonly environment: Environment;
  readonly signal: AbortSignal;
  /** Whether a person is at the terminal to answer git's prompts. */
  readonly interactive: boolean;
  /** The command line that starts the running copy of Needy, for builds that run `needy` themselves. */
  readonly self?: readonly string[];
  /** The command line that starts the `needy-cc` of the running copy of Needy. */
  readonly compilerCache?: readonly string[];
  readonly emit: (event: NeedyEvent) => void;
}
