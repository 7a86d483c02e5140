export type Outcome = 'up-to-date' | 'restored' | 'built' | 'overridden' | 'failed' | 'skipped';

export type Phase =
  'queued' | 'waiting' | 'restoring' | 'fetching' | 'configuring' | 'building' | 'installing' | 'storing';

/** One library for one target. */
export interface Subject {
  name: string;
  /** `platform:architecture`, as `-t` takes it. */
  target: string;
  /** Absent for `release`. */
  profile?: string;
}

export interface LibraryResult extends Subject {
  /** Null for an overridden library. */
  key: string | null;
  outcome: Outcome;
  /** The cache that the library was restored from: `local`, or a cache's address. */
  cache: string | null;
  seconds: number;
  /** For a restored library that this machine once built, how long that build took. */
  savedSeconds?: number;
  error?: Error;
}

export type NeedyEvent =
  | { type: 'phase'; subject: Subject; phase: Phase; note?: string }
  | { type: 'transfer'; subject: Subject; bytes: number; total: number | undefined }
  | { type: 'output'; subject: Subject; text: string }
  | { type: 'reason'; subject: Subject; reason: string }
  | { type: 'uploaded'; subject: Subject; cache: string }
  | { type: 'finished'; result: LibraryResult }
  | { type: 'notice'; message: string }
  | { type: 'warning'; message: string; hint?: string | undefined }
  | { type: 'detail'; message: string };
