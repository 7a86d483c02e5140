import fs from 'node:fs';
import { replaceOutput } from '../../actions/replace-output.js';
import { recall } from '../../config/state-folder.js';
import { type Stamp, stillHolds } from '../../support/stamps.js';
import { areUnchanged, type ReadVariables } from './identify-call.js';
import { print } from './output.js';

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

export function replayCall(id: string): boolean {
  const call = recall<RecordedCall>('calls', id, process.env);
  if (!call) return false;
  const { sources, object, dependencies } = call;
  let stdout: Buffer, stderr: Buffer;
  // A damaged record throws in here, and the call that then takes the long way replaces it.
  try {
    if (!areUnchanged(call.variables)) return false;
    if (!call.stamps.every((stamp, index) => stillHolds(stamp) || hasDigest(stamp[1], call.digests[index])))
      return false;
    // Only the long way adds up the statistics file, which would otherwise grow with every hit.
    if ((fs.statSync(call.statistics, { throwIfNoEntry: false })?.size ?? 0) >= call.compactAtBytes) return false;
    [stdout, stderr] = [Buffer.from(call.stdout, 'latin1'), Buffer.from(call.stderr, 'latin1')];
    const packed = fs.readFileSync(sources[0]!);
    if (packed.toString('hex', packed.length - 8) !== call.trailer) return false;
    const content = process.getBuiltinModule('node:zlib').gunzipSync(packed, { chunkSize: object.end + 4096 });
    if (!replaceOutput(object.file, content.subarray(object.start, object.end), 0o644)) return false;
    if (dependencies && !replaceOutput(dependencies.file, Buffer.from(dependencies.text, 'latin1'), 0o644))
      return false;
    for (const source of sources) fs.utimesSync(source, new Date(), new Date());
    fs.appendFileSync(call.statistics, '{"cc hit direct":1}\n');
  } catch {
    return false;
  }
  print(1, stdout);
  print(2, stderr);
  return true;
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
