import path from 'node:path';
import { cacheCompile } from '../actions/compiler/cache-compile.js';
import { type Ran, runCommand } from '../actions/run-command.js';
import { type CallOutcome, type Session, Uncacheable } from '../actions/session.js';
import type { Environment } from '../base/context.js';
import { withVariables } from '../base/environment-view.js';
import { messageOf, missingTool, NeedyError } from '../base/errors.js';
import { shellLine, splitWords } from '../base/shell.js';
import { VERSION } from '../base/version.js';
import { appendStatistics } from '../cache/statistics.js';
import { isFile } from '../host/files.js';
import { findExecutable, splitSearchPath } from '../host/find-executable.js';
import * as fs from '../host/fs.js';
import { print } from '../host/output.js';
import { copyOfVariables, observedVariables } from '../host/variables.js';
import { findWrappers, wrapperFolders } from '../plugins/find-wrappers.js';
import { ReadRecorder } from '../shortcuts/read-recorder.js';
import { recordCall } from '../shortcuts/record-call.js';
import { agreesWith, type Replay } from '../shortcuts/replay-call.js';
import { BROKER_VARIABLE } from '../toolchain/variables.js';
import { openSession } from './cc-session.js';
import { prepareDependencies } from './prepare-dependencies.js';

/**
 * Set for the commands that needy-cc runs. If a launcher among them finds needy-cc on PATH under a compiler's name, the
 * inner needy-cc sees this variable and doesn't cache the call again.
 */
const ACTIVE_VARIABLE = 'NEEDY_CC_ACTIVE';

const USAGE = `Usage: needy-cc COMPILER [ARGUMENTS...]

Runs a compile through Needy's caches. It also works as CMake's compiler launcher, and
through a link that has a compiler's name. "needy cache stats" shows its counters.
`;

/**
 * Runs needy-cc. If anything goes wrong with the cache, the compiler still runs, and its output and exit status are
 * passed on unchanged.
 */
export async function main(id: string, recorded?: Replay): Promise<void> {
  const ownName = path.basename(process.argv[1]!);
  const [name, ...args] = /^needy-cc(\.js)?$/.test(ownName)
    ? process.argv.slice(2)
    : [ownName, ...process.argv.slice(2)];
  if (name === undefined || name.startsWith('-')) {
    const isAsked = name === '--help' || name === '-h' || name === '--version';
    print(isAsked ? 1 : 2, name === '--version' ? `${VERSION}\n` : USAGE);
    return void (process.exitCode = isAsked ? 0 : 2);
  }
  const ran = await answer(name, args, id).catch((error: unknown): Ran => {
    const hint = error instanceof NeedyError && error.hint ? `\n  hint: ${error.hint}` : '';
    return {
      status: 127,
      stdout: Buffer.alloc(0),
      stderr: Buffer.from(`needy-cc: error: ${messageOf(error)}${hint}\n`),
    };
  });
  const { status, stdout, stderr } = ran;
  print(1, stdout);
  print(2, stderr);
  if (recorded && !agreesWith(recorded, ran)) {
    print(2, 'needy-cc: error: the shortcut would have given another result\n  hint: NEEDY_SHORTCUTS=off avoids it\n');
    return void (process.exitCode = 1);
  }
  if (typeof status === 'string') process.kill(process.pid, status);
  process.exitCode = typeof status === 'number' ? status : 1;
  // Exit once the output is flushed, because idle connections would keep the process alive.
  setTimeout(() => process.stdout.write('', () => process.stderr.write('', () => process.exit())), 5).unref();
}

async function answer(name: string, args: string[], id: string): Promise<Ran> {
  const variables = copyOfVariables();
  prepareDependencies();
  const recorder = new ReadRecorder(variables);
  const given = observedVariables(variables);
  const program = findProgram(name, given);
  const environment = withVariables(given, { [ACTIVE_VARIABLE]: '1' });
  const run: Session['run'] = (command, { changes, captures } = {}) =>
    runCommand(command, process.cwd(), { ...variables, [ACTIVE_VARIABLE]: '1', ...changes }, captures);
  const runPlainly = (launcher: string[] = []): Promise<Ran> =>
    run(withOriginalBytes([...launcher, program], args), { captures: false });
  const opened = given[ACTIVE_VARIABLE] ? undefined : await openSession(args, environment, run).catch(warn);
  const wrappers = opened ? findWrappers(program, wrapperFolders(environment, process.cwd()), warn) : [];
  const stamps = recorder.takeStamps();
  if (!opened) return runPlainly();

  const { session, close } = opened;
  const { settings } = session;
  session.files.dependOn(stamps);
  session.log(`call ${shellLine([program, ...args])} in ${session.directory}`);
  let outcome: CallOutcome = 'uncached failed';
  try {
    if (settings['cc.disable']) throw new Uncacheable('disabled');
    if (args.some((word) => word.includes('\uFFFD'))) throw new Uncacheable('undecodable-argument');
    const wrapped =
      wrappers.length > 0 &&
      (await (await import('../actions/cache-wrapped.js')).cacheWrapped(wrappers, [program, ...args], session));
    const answered = wrapped || (await cacheCompile(program, args, session));
    outcome = answered.outcome;
    try {
      if (!given[BROKER_VARIABLE] && wrappers.length === 0) recordCall(id, recorder.variables, answered, session);
    } catch {
      // The shortcut could not be recorded. The only cost is that the next call does the full lookup.
    }
    return answered;
  } catch (error) {
    if (error instanceof Uncacheable) outcome = `uncached ${error.reason}`;
    session.log(`runs uncached: ${messageOf(error)}`);
    return await runPlainly(args.includes('-c') ? splitWords(settings['compiler-launcher']) : []);
  } finally {
    session.log(outcome);
    if (settings['cache.enabled']) appendStatistics(settings['cache.directory'], { [`cc ${outcome}`]: 1 });
    await close(outcome === 'miss');
  }
}

/**
 * Returns a command that passes on the arguments' original bytes. Node decodes arguments as UTF-8, which damages any
 * that are not. On Linux the bytes can be read from /proc, and a shell can pass them to the compiler.
 */
function withOriginalBytes(command: string[], args: string[]): string[] {
  if (!args.some((word) => word.includes('\uFFFD')) || !isFile('/proc/self/cmdline')) return [...command, ...args];
  const words = fs
    .readFileSync('/proc/self/cmdline', 'latin1')
    .split('\0')
    .slice(-args.length - 1, -1);
  const octal = (word: string): string =>
    word.replace(/\W/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`);
  return [
    '/bin/sh',
    '-c',
    `exec "$@" ${words.map((word) => `"$(printf '${octal(word)}')"`).join(' ')}`,
    'sh',
    ...command,
  ];
}

function warn(error: unknown): undefined {
  print(2, `needy-cc: warning: not cached: ${messageOf(error)}\n`);
  return undefined;
}

/** Finds the first program of this name that is not needy-cc itself, which may be linked under a compiler's name. */
function findProgram(name: string, environment: Environment): string {
  const own = fs.realpathSync(process.argv[1]!);
  const isOther = (file: string | undefined): boolean => file !== undefined && fs.realpathSync(file) !== own;
  const given = name.includes('/') ? findExecutable(name, {}) : undefined;
  if (isOther(given)) return given!;
  for (const PATH of name.includes('/') && !given ? [] : splitSearchPath(environment.PATH)) {
    const found = findExecutable(path.basename(name), { PATH });
    if (isOther(found)) return found!;
  }
  throw missingTool(name, 'run this command');
}
