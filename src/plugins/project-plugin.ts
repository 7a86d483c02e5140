import { MessageChannel } from 'node:worker_threads';
import type { Environment } from '../base/context.js';
import { messageOf, NeedyError } from '../base/errors.js';
import type { ProcessResult } from '../host/processes.js';
import { startThread } from '../host/start-thread.js';
import { ContractBroken, listOf, type LuaValue, textOf } from './lua-values.js';
import type { RunAnswer, ThreadMessage, ThreadSetup } from './project-thread.js';

export interface PluginWorld {
  directory: string;
  environment: Environment;
  signal: AbortSignal;
  print: (text: string) => void;
  /** Runs a command for the script. Unless the output is captured, the output is logged and a failure throws. */
  run: (request: ThreadMessage & { type: 'run' }) => Promise<ProcessResult | void>;
}

export interface PluginFacts {
  description: string;
  type: string;
  hidden: boolean;
  tools: string[];
}

/** A project type's script, loaded. */
export interface ProjectPlugin extends PluginFacts {
  call(name: string, ...args: unknown[]): Promise<LuaValue>;
  /** Like `call`, but returns undefined if the script doesn't define the function. */
  callIfDefined(name: string, ...args: unknown[]): Promise<LuaValue>;
}

const REQUIRED = ['description', 'discover', 'execute'];

/**
 * Loads a plugin, runs `work` with it, and then stops the plugin. `globals` fill the script's `needy` and `config`
 * tables.
 */
export async function withPlugin<T>(
  script: string,
  world: PluginWorld,
  globals: [facts: object, config: object],
  work: (plugin: ProjectPlugin) => Promise<T>,
): Promise<T> {
  const { call, stop } = startPluginThread(script, world);
  const defines = async (name: string): Promise<boolean> => (await call(':defines', name)) === true;
  const callIfDefined: ProjectPlugin['call'] = async (name, ...args) =>
    (await defines(name)) ? call(name, ...args) : undefined;
  try {
    await call(':describe_build', ...globals);
    await call(':load', script);
    for (const name of REQUIRED) if (!(await defines(name))) throw new ContractBroken(`it has no function ${name}()`);
    const facts = {
      description: textOf(await call('description'), 'what description returns'),
      type: textOf((await callIfDefined('processor_type')) ?? 'checker', 'what processor_type returns'),
      hidden: Boolean(await callIfDefined('hidden')),
      tools: listOf((await callIfDefined('required_tools')) ?? [], 'what required_tools returns'),
    };
    if (!['generator', 'checker'].includes(facts.type))
      throw new ContractBroken('processor_type must return "generator" or "checker"');
    return await work({ ...facts, call, callIfDefined });
  } catch (error) {
    if (!(error instanceof ContractBroken)) throw error;
    throw new NeedyError('build', `${script}: ${error.message}`, {
      hint: 'docs/plugins.md lists what a plugin defines',
    });
  } finally {
    await stop();
  }
}

function startPluginThread(
  script: string,
  world: PluginWorld,
): { call: ProjectPlugin['call']; stop: () => Promise<unknown> } {
  const { directory, environment, signal } = world;
  const { port1, port2: port } = new MessageChannel();
  const flag = new Int32Array(new SharedArrayBuffer(4));
  const setup: ThreadSetup = { script, directory, environment: { ...environment }, port, flag };
  // A script's `os.tmpname` finds the temporary folder through the process's variables.
  const worker = startThread('project-thread', setup, { ports: [port], hasVariables: true });
  let waiting: { resolve: (value: LuaValue) => void; reject: (error: unknown) => void } | undefined;
  let running: Promise<void> | undefined;
  let lastFailure: NeedyError | undefined;

  async function serve(request: ThreadMessage & { type: 'run' }): Promise<void> {
    let answer: RunAnswer = { status: 0, stdout: '', stderr: '' };
    try {
      const ran = await world.run(request);
      if (ran) answer = { ...ran, status: typeof ran.status === 'number' ? ran.status : 128 };
    } catch (error) {
      lastFailure = error instanceof NeedyError ? error : undefined;
      answer.error = messageOf(error);
    }
    port1.postMessage(answer);
    Atomics.store(flag, 0, 1);
    Atomics.notify(flag, 0);
  }

  worker.on('error', (error) => waiting?.reject(error));
  worker.on('message', (message: ThreadMessage) => {
    if (message.type === 'print') world.print(message.text);
    else if (message.type === 'run') running = serve(message);
    else if (message.error === undefined) waiting?.resolve(message.value);
    else
      waiting?.reject(
        new NeedyError(
          'build',
          message.error,
          lastFailure && message.error.endsWith(lastFailure.message) ? lastFailure : {},
        ),
      );
  });
  const onAbort = (): void => waiting?.reject(signal.reason);
  signal.addEventListener('abort', onAbort);
  return {
    call: (...request) =>
      new Promise((resolve, reject) => {
        signal.throwIfAborted();
        waiting = { resolve, reject };
        worker.postMessage(request);
      }),
    stop() {
      signal.removeEventListener('abort', onAbort);
      port1.close();
      return Promise.all([worker.terminate(), running]);
    },
  };
}
