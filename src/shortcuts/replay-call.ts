import { replaceOutput } from '../actions/replace-output.js';
import type { Ran } from '../actions/run-command.js';
import type { Environment } from '../base/context.js';
import { recall } from '../config/state-folder.js';
import * as fs from '../host/fs.js';
import { type Stamp, stillHolds } from '../host/stamps.js';
import { areUnchanged, type ReadVariables } from './identify-call.js';

/** The record of a compile whose object is in the local cache. Its strings hold one character for each byte. */
export interface RecordedCall {
  stamps: Stamp[];
  /** For each stamp, the file's digest if only the file's content matters, and otherwise null. */
  digests: (string | null)[];
  variables: ReadVariables;
  /** The files of the local cache that the hit uses. The first holds the result. */
  sources: string[];
  /** The last bytes of the result's file: gzip's CRC-32 and length, which inflating checks against the content. */
  trailer: string;
  /** Each file that the compile writes: a part of the unpacked result, or its text if delivering it changes it. */
  outputs: ({ file: string } & ({ start: number; end: number } | { text: string }))[];
  unpackedBytes: number;
  stdout: string;
  stderr: string;
  statistics: string;
  compactAtBytes: number;
  /** The settings `cc.server` and `cc.idle-timeout`. */
  allowsServer: boolean;
  idleTimeoutMs: number;
}

/** A recorded compile whose inputs are unchanged, with the files and output that it produces. */
export interface Replay {
  call: RecordedCall;
  /** The content of each file that the compile writes. */
  outputs: [file: string, content: Buffer][];
  stdout: Buffer;
  stderr: Buffer;
}

/** Finds the record of this compile, if no input has changed and the object is still in the local cache. */
export function findRecordedCall(id: string, environment: Environment): Replay | undefined {
  const call = recallCall(id, environment);
  return call && replayOf(call, [...call.stamps.keys()]);
}

/** Returns the record of a compile that had the same variables. Its files may have changed. */
export function recallCall(id: string, environment: Environment): RecordedCall | undefined {
  const call = recall<RecordedCall>('calls', id, environment);
  // A damaged record throws here or in `replayOf`. The call then runs without the shortcut, and replaces the record.
  try {
    return call?.stamps.every(Array.isArray) && areUnchanged(call.variables, environment) ? call : undefined;
  } catch {
    return undefined;
  }
}

/** Returns what a record gives, unless one of its stamps at the `unchecked` positions shows a change. */
export function replayOf(call: RecordedCall, unchecked: number[]): Replay | undefined {
  try {
    const holds = (at: number): boolean =>
      stillHolds(call.stamps[at]!) || hasDigest(call.stamps[at]![1], call.digests[at]);
    if (!unchecked.every(holds)) return undefined;
    // Each hit adds a line to the statistics file, and only a call without the shortcut compacts that file. So the
    // shortcut is skipped when the file has grown large.
    if ((fs.statSync(call.statistics, { throwIfNoEntry: false })?.size ?? 0) >= call.compactAtBytes) return undefined;
    const packed = fs.readFileSync(call.sources[0]!);
    if (packed.toString('hex', packed.length - 8) !== call.trailer) return undefined;
    const content = process.getBuiltinModule('node:zlib').gunzipSync(packed, { chunkSize: call.unpackedBytes + 64 });
    const outputs: Replay['outputs'] = call.outputs.map((output) => [
      output.file,
      'text' in output ? Buffer.from(output.text, 'latin1') : content.subarray(output.start, output.end),
    ]);
    return { call, outputs, stdout: Buffer.from(call.stdout, 'latin1'), stderr: Buffer.from(call.stderr, 'latin1') };
  } catch {
    return undefined;
  }
}

/**
 * Writes the compile's files, and counts the hit. Returns false if writing failed, and the caller must then run the
 * call without the shortcut.
 */
export function replayCall({ call, outputs }: Replay): boolean {
  try {
    if (!outputs.every(([file, content]) => replaceOutput(file, content, 0o644))) return false;
    for (const source of call.sources) fs.utimesSync(source, new Date(), new Date());
    fs.appendFileSync(call.statistics, '{"cc hit direct":1}\n');
  } catch {
    return false;
  }
  return true;
}

/** For `NEEDY_SHORTCUTS=verify`: whether the call that just ran without the shortcut produced what the record holds. */
export function agreesWith(replay: Replay, { status, stdout, stderr }: Ran): boolean {
  const isWritten = ([file, content]: Replay['outputs'][0]): boolean =>
    fs.existsSync(file) && fs.readFileSync(file).equals(content);
  return (
    status === 0 && stdout.equals(replay.stdout) && stderr.equals(replay.stderr) && replay.outputs.every(isWritten)
  );
}

/**
 * Whether the file still has the digest. Switching branches or generating a header again gives a file a new time, but
 * often leaves its content unchanged.
 */
function hasDigest(file: string, digest: string | null | undefined): boolean {
  try {
    return (
      Boolean(digest) &&
      fs.statSync(file).isFile() &&
      process.getBuiltinModule('node:crypto').hash('sha256', fs.readFileSync(file)) === digest
    );
  } catch {
    return false;
  }
}
