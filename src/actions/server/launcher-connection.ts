import type { Socket } from 'node:net';
import os from 'node:os';
import path from 'node:path';
import type { Environment } from '../../base/context.js';
import type { Stamp } from '../../host/stamps.js';
import { ACTIVE_VARIABLE, type Caller } from '../caller.js';
import type { Ran } from '../run-command.js';
import { frameOf, PROTOCOL, takeWords } from './frames.js';

/** As in launcher.c. */
const SLOTS = 4;

/** A path that leads elsewhere in each process. */
const OWN_PATH = /\/dev\/(fd|std|tty)|\/proc\/(self|thread-self)/;
/** Needy resolves these against the working folder of its process, if they are relative. */
const FOLDER_VARIABLES = ['HOME', 'TMPDIR', 'NEEDY_STATE_DIR', 'XDG_CACHE_HOME', 'XDG_CONFIG_HOME', 'XDG_DATA_HOME'];

/** The server's end of one launcher's call. */
export class LauncherConnection {
  /** When the launcher was last heard. */
  heardAtMs = Date.now();
  private readonly running = new Map<number, { resolve: (ran: Ran) => void; reject: (error: Error) => void }>();
  private onChecked: ((positions: number[] | undefined) => void) | undefined;

  constructor(private readonly socket: Socket) {
    socket.on('close', () => {
      this.onChecked?.(undefined);
      for (const { reject } of this.running.values()) reject(new Error('the launcher has gone'));
    });
  }

  /** Reads a call. Returns undefined if only a process of the caller's own can answer it. */
  callerOf(content: Buffer): Caller | undefined {
    const [protocol, directory = '', terminal, count, ...rest] = content.toString().split('\0').slice(0, -1);
    const [name = '', ...args] = rest.splice(0, Number(count));
    const variables: Record<string, string> = Object.create(null) as Record<string, string>;
    for (const entry of rest) variables[entry.slice(0, entry.indexOf('='))] ??= entry.slice(entry.indexOf('=') + 1);
    const words = [directory, name, ...args, ...rest.filter((entry) => /^(NEEDY_|\w*PATH=)/.test(entry))].join('\n');
    const isRelative = (variable: string): boolean => !path.isAbsolute(variables[variable] || '/');
    if (Number(protocol) !== PROTOCOL || OWN_PATH.test(words) || words.includes('\uFFFD')) return undefined;
    if (FOLDER_VARIABLES.some(isRelative)) return undefined;

    // The server has another working folder. The programs still get PATH as the caller wrote it.
    const folders = variables.PATH?.split(':').filter(Boolean) ?? [];
    if (!folders.every((folder) => folder.startsWith('/')))
      variables.PATH = folders.map((folder) => path.resolve(directory, folder)).join(':');
    const own = args.join('\0');
    return {
      name,
      args,
      directory,
      variables,
      isTerminal: terminal === '1',
      run: (command, { changes = {} } = {}) =>
        this.run(command, changes, Object.keys(changes).length === 0 && command.join('\0').includes(own)),
      print() {},
    };
  }

  get isRunning(): boolean {
    return this.running.size > 0;
  }

  /** Takes the frame that tells of a program's end. */
  onEnded(content: Buffer): void {
    const { words, raw } = takeWords(content, 3);
    const [slot = 0, status = 0, size = 0] = words.map(Number);
    const signal = Object.entries(os.constants.signals).find(([, number]) => number === -status)?.[0] as
      NodeJS.Signals | undefined;
    this.heardAtMs = Date.now();
    this.running.get(slot)?.resolve({
      status: signal ?? (status < 0 ? 128 - status : status),
      stdout: raw.subarray(0, size),
      stderr: raw.subarray(size),
    });
    this.running.delete(slot);
  }

  /** Has the launcher check stamps. Returns the positions of those that may have changed, or undefined if it has gone. */
  findChanged(stamps: Stamp[]): Promise<number[] | undefined> {
    this.socket.write(
      frameOf(
        'K',
        stamps.map(([question, file, answer]) => `${question}\0${file}\0${answer}`),
      ),
    );
    return new Promise((resolve) => (this.onChecked = resolve));
  }

  onDifferences(content: Buffer): void {
    this.onChecked?.(content.toString().split('\0').slice(0, -1).map(Number));
  }

  answer({ status, stdout, stderr }: Ran): void {
    const number = typeof status === 'number' ? status : -os.constants.signals[status];
    this.socket.end(frameOf('A', [number, stdout.length], stdout, stderr));
  }

  runUncached(command: string[]): void {
    this.socket.end(frameOf('U', commandWords(command, {})));
  }

  showLife(): void {
    if (this.socket.writable) this.socket.write(frameOf('L', []));
  }

  /** The launcher then passes the call to needy-cc, or ends with the result of the compile if it has run that. */
  hangUp(): void {
    this.socket.destroy();
  }

  private run(command: string[], changes: Environment, isTheCompile: boolean): Promise<Ran> {
    const slot = [...Array(SLOTS).keys()].find((each) => !this.running.has(each));
    if (slot === undefined || !this.socket.writable)
      return Promise.reject(new Error('the launcher can run no program'));
    this.socket.write(frameOf('R', [slot, Number(isTheCompile), ...commandWords(command, changes)]));
    return new Promise((resolve, reject) => this.running.set(slot, { resolve, reject }));
  }
}

function commandWords(command: string[], changes: Environment): (string | number)[] {
  const entries = Object.entries({ [ACTIVE_VARIABLE]: '1', ...changes }).map(([name, value]) =>
    value === undefined ? name : `${name}=${value}`,
  );
  return [entries.length, ...entries, command.length, ...command];
}
