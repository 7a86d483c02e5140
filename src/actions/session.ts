import type { Environment } from '../base/context.js';
import type { SettingValues } from '../config/settings-table.js';
import type { ActionId, ActionStore } from './action-store.js';
import type { InputFiles } from './input-files.js';
import type { PathTokens } from './path-tokens.js';
import type { Ran } from './run-command.js';

/** One call of needy-cc. */
export interface Session {
  settings: SettingValues;
  store: ActionStore;
  files: InputFiles;
  tokens: PathTokens;
  directory: string;
  environment: Environment;
  /** Whether warnings go to a terminal. */
  isTerminal: boolean;
  /**
   * Runs a command in `directory`. The command gets every variable, but only the variables that are read from
   * `environment` are recorded, so a result must not depend on any other.
   */
  run: (command: string[], options?: { changes?: Environment; captures?: boolean }) => Promise<Ran>;
  /** A new path for a temporary file. */
  temporary: () => string;
  log: (text: string) => void;
  print: (descriptor: 1 | 2, bytes: Buffer) => void;
}

/** Why a call is not cached. `needy cache stats` shows these names. */
export type UncachedReason =
  | 'link'
  | 'not-a-compile'
  | 'several-sources'
  | 'unsupported-language'
  | 'unsupported-compiler'
  | 'unsupported-option'
  | 'unsupported-variable'
  | 'unknown-option'
  | 'extra-output'
  | 'option-names-file'
  | 'precompiled-header'
  | 'modules'
  | 'configure-probe'
  | 'assembler-input'
  | 'time-macro'
  | 'pragma-dependency'
  | 'warning-quotes-other-file'
  | 'undecodable-argument'
  | 'input-changed'
  | 'preprocessor-failed'
  | 'failed'
  | 'missing-output'
  | 'too-large'
  | 'wrapper-declined'
  | 'bad-settings'
  | 'disabled';

export type CallOutcome = 'hit direct' | 'hit preprocessed' | 'miss' | `uncached ${UncachedReason}`;

export interface Answer extends Ran {
  outcome: CallOutcome;
  /** Set if the same call may be answered again from these actions for as long as the session's files are unchanged. */
  repeat?: { actions: ActionId[]; outputs: Record<string, string> } | undefined;
}

/** Thrown when a call can't be cached. The call itself has not failed. */
export class Uncacheable extends Error {
  constructor(
    readonly reason: UncachedReason,
    detail = '',
  ) {
    super(detail);
  }
}

/** Returns the inputs that the settings add to the key of every action. */
export function commonInputs({ settings, files, tokens }: Session): object {
  const extra = settings['cc.extra-files'].map((file) => [tokens.hide(file), files.digestOf(file) ?? null]);
  return { namespace: settings['cc.namespace'], accuracy: settings['cc.accuracy'], extra };
}
