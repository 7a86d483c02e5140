import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { askServer } from '../../src/actions/server/ask-server.ts';
import { checksumOf } from './sandbox.ts';

/** A project in which `cached` compiles through needy-cc, and checks every output against the plain compiler's. */
export function compiling(machine, name, files, compiler = 'gcc') {
  const folder = machine.folder(name, files);

  const outputs = () =>
    Object.fromEntries(
      folder
        .files()
        .filter((file) => /\.(o|d|dwo|gcno)$/.test(file))
        .map((file) => [file, checksumOf(fs.readFileSync(folder.path(file)))]),
    );
  const run = async (command, environment) => {
    for (const file of Object.keys(outputs())) fs.rmSync(folder.path(file));
    return { ...(await folder.start(['sh', '-c', command], environment)), outputs: outputs() };
  };
  const tally = async (environment) => {
    const file = path.join(environment.NEEDY_CACHE_DIR ?? machine.cache, '.needy/statistics-1');
    return fs.existsSync(file) ? fs.readFileSync(file, 'utf8').trim().split('\n') : [];
  };
  /** Returns the call's outcome. */
  folder.cached = async (args, environment = {}) => {
    const plain = await run(`${compiler} ${args}`, environment);
    const before = (await tally(environment)).length;
    const served = machine.socket && (await askServer(machine.socket, 'status')).calls;
    expect(await run(`needy-cc ${compiler} ${args}`, environment)).toEqual(plain);
    // The server leaves a call to needy-cc if an argument is not UTF-8, or if the call has process-wide variables of its own.
    if (
      machine.socket &&
      !args.includes('printf') &&
      !Object.keys(environment).some((name) => /^(AWS_|NODE_|HOME|TMP)/.test(name))
    )
      expect((await askServer(machine.socket, 'status')).calls).toBe(served + 1);
    return (await tally(environment))
      .slice(before)
      .map((line) => Object.keys(JSON.parse(line))[0].slice(3))
      .join();
  };
  return folder;
}

export const ONE_FILE = {
  'a.c': '#include "a.h"\n#include <stdio.h>\nint f(void) { return A; }\n',
  'late/a.h': '#define A 1\n',
};
