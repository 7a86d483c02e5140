import path from 'node:path';
import type { Context } from '../base/context.js';
import { isWithin } from '../base/paths.js';
import { whileWritable } from '../host/files.js';
import { findLlvmTool } from '../host/find-executable.js';
import * as fs from '../host/fs.js';
import { runProcess } from '../host/processes.js';
import { readElfPaths, writeElfPath } from './binaries/elf-paths.js';
import { type MachOPath, readMachOPaths } from './binaries/mach-o.js';

/**
 * Makes a binary's run paths relative to the binary, where they point into the workspace. A path that can't be
 * rewritten stays as it is.
 */
export async function relocateRunPaths(file: string, workspace: string, context: Context): Promise<void> {
  const relative = (origin: string, entry: string): string => {
    if (!path.isAbsolute(entry) || !isWithin(workspace, entry)) return entry;
    return [origin, path.relative(path.dirname(file), entry)].filter(Boolean).join('/');
  };
  const runTool = async (name: string, args: string[]): Promise<void> => {
    const tool = args.length > 0 && findLlvmTool(name, context.environment);
    if (tool) await runProcess([tool, ...args, file], context);
  };

  await whileWritable(file, async () => {
    const descriptor = fs.openSync(file, 'r+');
    let tooLong: string | undefined;
    let machO: MachOPath[];
    try {
      tooLong = editElf(descriptor, (entry) => relative('$ORIGIN', entry));
      machO = readMachOPaths(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    if (tooLong !== undefined) await runTool('patchelf', ['--set-rpath', tooLong]);
    // Editing a Mach-O file breaks its signature, so the edit is left to Apple's tool, which signs the file again.
    const edits = machOEdits(machO, (entry) => relative('@loader_path', entry));
    await runTool('install_name_tool', edits);
  });
}

/** Rewrites an ELF file's paths in place. If the new run path doesn't fit, returns that run path. */
function editElf(descriptor: number, relative: (entry: string) => string): string | undefined {
  const paths = readElfPaths(descriptor);
  let folders: string[] = [];
  let tooLong: string | undefined;
  for (const runPath of paths.filter(({ role }) => role === 'run-path')) {
    folders = [...new Set(runPath.value.split(':').filter(Boolean).map(relative))];
    const value = folders.join(':');
    if (!writeElfPath(descriptor, runPath, value) && value !== runPath.value) tooLong = value;
  }
  // If a needed library has no soname, the linker records the path that it was given, which may be in the workspace.
  for (const needed of paths.filter(({ role, value }) => role === 'needed' && relative(value) !== value)) {
    const isOnRunPath = folders.includes(relative(path.dirname(needed.value)));
    writeElfPath(descriptor, needed, isOnRunPath ? path.basename(needed.value) : relative(needed.value));
  }
  return tooLong;
}

function machOEdits(paths: MachOPath[], relative: (entry: string) => string): string[] {
  const runPaths = new Set(paths.filter(({ role }) => role === 'rpath').map(({ value }) => value));
  return paths.flatMap(({ role, value }) => {
    const changed = relative(value);
    if (changed === value) return [];
    if (role === 'id') return ['-id', `@rpath/${path.basename(value)}`];
    if (role === 'load') return ['-change', value, changed];
    // The loader refuses a file that lists a run path twice.
    if (runPaths.has(changed)) return ['-delete_rpath', value];
    runPaths.add(changed);
    return ['-rpath', value, changed];
  });
}
