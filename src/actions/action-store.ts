import { canonicalJson } from '../base/canonical-json.js';
import { digestOf } from '../base/digest.js';
import type { Key } from '../cache/object-keys.js';
import { hashInputs } from '../distribution/receipt.js';

/** The hash of all that decides what a command gives. */
export type ActionId = string & { readonly brand: 'ActionId' };

export type ActionFiles = Map<string, { mode: number; bytes: Buffer }>;

export interface FoundAction {
  files: ActionFiles;
  origins: string[];
  isLocal: boolean;
}

export interface WriteAction {
  replace?: boolean | undefined;
  /** Of whatever from a cache went into it. */
  origins?: string[] | undefined;
}

/** Where the results of single commands are kept. */
export interface ActionStore {
  read(id: ActionId, from?: 'any' | 'shared'): Promise<FoundAction | undefined>;
  write(id: ActionId, files: ActionFiles, options?: WriteAction): Promise<void>;
}

/** Raise this when the same inputs come to mean something else. */
const ACTION_REVISION = 1;

export function actionId(inputs: object): ActionId {
  return digestOf(canonicalJson([ACTION_REVISION, inputs])) as string as ActionId;
}

/** An action's inputs cover its tool and target, so every machine looks in one place. */
export function actionKey(id: ActionId): Key {
  return { namespace: '_actions', platform: 'any', architecture: 'any', hash: hashInputs({ action: id }) };
}
