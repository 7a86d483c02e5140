import path from 'node:path';
import { type MessagePort, parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import type { Environment } from '../base/context.js';
import { messageOf } from '../base/errors.js';
import { isWithin } from '../base/paths.js';
import { statOf, writeFile } from '../host/files.js';
import * as fs from '../host/fs.js';
import { Lua, type Natives } from './lua-host.js';
import { bytesOfString, listOf, type LuaValue, textOf } from './lua-values.js';
import library from './project-library.lua';
import { systemNatives } from './system-natives.js';

// A project plugin runs in a thread of its own. The script can then block while the main thread runs a command for it,
// and Needy can stop the script at any point.

export interface ThreadSetup {
  script: string;
  directory: string;
  environment: Environment;
  /** The main thread's answers come through the port. The flag becomes 1 when an answer has been sent. */
  port: MessagePort;
  flag: Int32Array;
}

export type ThreadMessage =
  | { type: 'result'; value?: LuaValue; error?: string }
  | { type: 'print'; text: string }
  | { type: 'run'; command: string[]; directory: string; isCaptured: boolean; input?: Uint8Array | undefined };

export interface RunAnswer {
  status: number;
  stdout: string;
  stderr: string;
  error?: string;
}

const { script, directory, environment, port, flag } = workerData as ThreadSetup;
const send = (message: ThreadMessage): void => parentPort!.postMessage(message);
const resolve = (name: LuaValue): string => path.resolve(directory, textOf(name, 'a path'));

function run(command: string[], folder: string, isCaptured: boolean, input?: Buffer): RunAnswer {
  Atomics.store(flag, 0, 0);
  send({ type: 'run', command, directory: folder, isCaptured, input });
  Atomics.wait(flag, 0, 0);
  const answer = receiveMessageOnPort(port)!.message as RunAnswer;
  if (answer.error !== undefined) throw new Error(answer.error);
  return answer;
}

function runCommand(program: LuaValue, args: LuaValue = [], folder: LuaValue = '.'): void {
  run([textOf(program, 'the program'), ...listOf(args, 'the arguments')], resolve(folder), false);
}

const helpers: Natives = {
  stub_path(root: LuaValue, source: LuaValue, suffix: LuaValue) {
    const name = isWithin(resolve(root), resolve(source))
      ? path.relative(resolve(root), resolve(source))
      : resolve(source);
    return path.join(resolve(root), 'out', textOf(suffix), `${name.replace(/[\\/]/g, '_')}.${textOf(suffix)}`);
  },
  run_command: (program: LuaValue, args: LuaValue) => runCommand(program, args),
  run_command_cwd: runCommand,
  write_stub: (file: LuaValue, content: LuaValue) => writeFile(resolve(file), bytesOfString(content ?? ''), 0o644),
  remove_file: (file: LuaValue) => fs.rmSync(resolve(file), { force: true }),
  file_exists: (file: LuaValue) => statOf(resolve(file)) !== undefined,
  read_file: (file: LuaValue) => fs.readFileSync(resolve(file)),
  path_join: (parts: LuaValue) => path.join(...listOf(parts, 'the parts')),
  log: (text: LuaValue) => send({ type: 'print', text: `[${path.basename(script, '.lua')}] ${textOf(text)}\n` }),
};

const system = systemNatives({
  directory,
  environment,
  modules: [path.dirname(script)],
  print: (_, bytes) => send({ type: 'print', text: bytes.toString() }),
  run(command, folder, input) {
    const { status, stdout, stderr } = run(command, folder, true, input);
    return { status, stdout: Buffer.from(stdout), stderr: Buffer.from(stderr) };
  },
});

void Lua.open(library, { ...system, ...helpers, helpers: () => Object.keys(helpers) }).then((lua) => {
  parentPort!.on('message', ([name, ...args]: [string, ...unknown[]]) => {
    try {
      send({ type: 'result', value: lua.call(name, ...args) });
    } catch (error) {
      send({ type: 'result', error: messageOf(error) });
    }
  });
});
