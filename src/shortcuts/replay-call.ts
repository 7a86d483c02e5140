import { replaceOutput } from '../actions/replace-output.js';
import type { Ran } from '../actions/run-command.js';
import { recall } from '../config/state-folder.js';
import * as fs from '../host/fs.js';
import { print } from '../host/output.js';
import { type Stamp, stillHolds } from '../host/stamps.js';
import { processVariables } from '../host/variables.js';
import { areUnchanged, type ReadVariables } from './identify-call.js';

/** A compile whose object is in the local cache. Texts have a character for each byte. */
export interface RecordedCall {
  stamps: Stamp[];
  /** For each stamp, the digest of its file if only the content matters. */
  digests: (string | null)[];
  variables: ReadVariables;
  /** The cache's files, the result's first. */
  sources: string[];
  /** That file's last bytes: the CRC-32 and length of its content, which inflating checks. */
  trailer: string;
  object: { file: string; start: number; end: number };
  dependencies: { file: string; text: string } | undefined;
  stdout: string;
  stderr: string;
  statistics: string;
  compactAtBytes: number;
}

/** A recorded compile whose inputs are unchanged, with all that it gives. */
export interface Replay {
  call: RecordedCall;
  /** The content of each file that the compile writes. */
  outputs: [file: string, content: Buffer][];
  stdout: Buffer;
  stderr: Buffer;
}

/** The record of the same compile, if none of its inputs has changed and its object is still in the local cache. */
export function findRecordedCall(id: string): Replay | undefined {
  const call = recall<RecordedCall>('calls', id, processVariables());
  // A damaged record throws in here, and the call that then takes the long way replaces it.
  try {
    if (!call || !areUnchanged(call.variables)) return undefined;
    if (!call.stamps.every((stamp, index) => stillHolds(stamp) || hasDigest(stamp[1], call.digests[index])))
      return undefined;
    // Only the long way adds up the statistics file, which would otherwise grow with every hit.
    if ((fs.statSync(call.statistics, { throwIfNoEntry: false })?.size ?? 0) >= call.compactAtBytes) return undefined;
    const { sources, object, dependencies } = call;
    const packed = fs.readFileSync(sources[0]!);
    if (packed.toString('hex', packed.length - 8) !== call.trailer) return undefined;
    const content = process.getBuiltinModule('node:zlib').gunzipSync(packed, { chunkSize: object.end + 4096 });
    const outputs: Replay['outputs'] = [[object.file, content.subarray(object.start, object.end)]];
    if (dependencies) outputs.push([dependencies.file, Buffer.from(dependencies.text, 'latin1')]);
    return { call, outputs, stdout: Buffer.from(call.stdout, 'latin1'), stderr: Buffer.from(call.stderr, 'latin1') };
  } catch {
    return undefined;
  }
}

/** Writes the compile's files and prints its output. False if that failed, so that the call must take the long way. */
export function replayCall({ call, outputs, stdout, stderr }: Replay): boolean {
  try {
    if (!outputs.every(([file, content]) => replaceOutput(file, content, 0o644))) return false;
    for (const source of call.sources) fs.utimesSync(source, new Date(), new Date());
    fs.appendFileSync(call.statistics, '{"cc hit direct":1}\n');
  } catch {
    return false;
  }
  print(1, stdout);
  print(2, stderr);
  return true;
}

/** For `NEEDY_SHORTCUTS=verify`: whether the long way, which has just ended, gave what the record would have. */
export function agreesWith(replay: Replay, { status, stdout, stderr }: Ran): boolean {
  const isWritten = ([file, content]: Replay['outputs'][0]): boolean =>
    fs.existsSync(file) && fs.readFileSync(file).equals(content);
  return (
    status === 0 && stdout.equals(replay.stdout) && stderr.equals(replay.stderr) && replay.outputs.every(isWritten)
  );
}

/** Switching branches and generating headers give files new times, and often the content that they had. */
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
