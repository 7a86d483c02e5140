// Needy can answer a repeated call from a record of the last one, if nothing that the call read has changed. That is
// right only while the record lists every read. So files, variables and programs are reached only through host/, and
// host/ tells the observer of each use. ESLint keeps all other code away from Node's own modules for these things.

/** What was asked about a path: what it is, the same without following a link, a folder's entries, its real path, or its disk's session. */
export type Question = 'stat' | 'lstat' | 'list' | 'real' | 'session';

/**
 * What a reader goes by. The `content` of a file, link or folder survives a touch. A reader who goes by `times` must
 * look again after one.
 */
export type Use = 'content' | 'times';

export interface Observer {
  /** Called just before a path is read. */
  onRead(question: Question, file: string): void;
  /** Called beside `onRead` if the reader goes by more than the path's type, mode and size. */
  onUse?(use: Use, file: string): void;
  /** Called when a variable is read. `undefined` means that the names of all variables were listed. */
  onVariable(name: string | undefined): void;
  /** Called for whatever a record can't stand for: a change to a file, a program that is started, or a read in the background. */
  onEffect(): void;
}

let observer: Observer | undefined;

/** Tells an observer of all that happens from now on. `undefined` stops that. There is one observer at a time. */
export function observe(next: Observer | undefined): void {
  observer = next;
}

export function noteRead(question: Question, file: string): void {
  observer?.onRead(question, file);
}

export function noteUse(use: Use, file: string): void {
  observer?.onUse?.(use, file);
}

export function noteVariable(name: string | undefined): void {
  observer?.onVariable(name);
}

export function noteEffect(): void {
  observer?.onEffect();
}

/** Runs synchronous work without telling the observer. Use it only for work that can't change what a command answers. */
export function unobserved<T>(work: () => T): T {
  const paused = observer;
  observer = undefined;
  try {
    return work();
  } finally {
    observer = paused;
  }
}
