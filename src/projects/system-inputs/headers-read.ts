import path from 'node:path';
import { isDirectory, isFile, namesIn } from '../../host/files.js';
import * as fs from '../../host/fs.js';
import { listTree } from '../../host/list-tree.js';
import { filesInReport, type LoggedCall } from '../../toolchain/read-log.js';
import { PROBE_NAMES } from '../../toolchain/write-wrappers.js';

/**
 * The headers that a build's compiles read, as the compilers spelled them.
 *
 * A configure script that a step runs is not known to be one, but it deletes its test programs. So a compile whose
 * sources are all gone was a probe, and doesn't count.
 */
export function headersRead(calls: LoggedCall[], { work, source }: { work: string; source: string }): Set<string> {
  const compiles = calls.filter(({ sources }) => sources.length === 0 || sources.some(isFile));
  const headers = compiles.flatMap((call) => call.headers);
  // Xcode, the NDK and a compiler named by its whole path pass the wrappers by. Their build systems keep lists too.
  const sawCompiles = calls.some((call) => call.sources.length + call.headers.length > 0);
  const recorded = sawCompiles
    ? namesIn(work).flatMap((name) => filesInNinjaLog(path.join(work, name, '.ninja_deps')))
    : [work, source].filter(isDirectory).flatMap(filesRecordedIn);
  return new Set([...headers, ...recorded.filter((file) => path.isAbsolute(file))]);
}

function filesRecordedIn(tree: string): string[] {
  const skip = (file: string): boolean => ['.git', ...PROBE_NAMES].some((name) => path.basename(file).startsWith(name));
  return listTree(tree, { skip }).flatMap(({ type, file }) => {
    if (file.endsWith('.ninja_deps')) return filesInNinjaLog(file);
    return type === 'file' && /\.(d|Plo|Po)$/.test(file) ? filesInReport(fs.readFileSync(file, 'utf8')) : [];
  });
}

/** After a header of 16 bytes, each record starts with its size. With the top bit clear, it holds a path and a checksum. */
function filesInNinjaLog(file: string): string[] {
  const log = isFile(file) ? fs.readFileSync(file) : Buffer.alloc(0);
  const files: string[] = [];
  for (let at = 16; at + 4 <= log.length;) {
    const word = log.readUInt32LE(at);
    const size = word & 0x7fffffff;
    if (word === size) files.push(log.toString('utf8', at + 4, at + size).replace(/\0+$/, ''));
    at += 4 + size;
  }
  return files;
}
