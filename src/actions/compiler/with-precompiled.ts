import { digestOf } from '../../base/digest.js';
import * as fs from '../../host/fs.js';
import { parseDependencyFile } from '../../toolchain/compiler-output.js';
import type { IncludeList } from '../include-lists.js';
import { type Session, Uncacheable } from '../session.js';
import type { Examination } from './examine.js';
import type { Tool } from './identify-tool.js';
import { type Compile, hasOption, makesPrecompiled } from './parse-arguments.js';
import { findOrigin, macroOptionsOf, recordsTimes, timeOf } from './precompiled-origin.js';

/** What a list gains if its compile makes or uses a precompiled header. */
interface PrecompiledInputs {
  /** Each precompiled header that may be read, with the identity of its origin. */
  origins?: [name: string, identity: string][];
  /** A digest of the times of the list's files, if the result holds them. */
  times?: string;
}

/**
 * Adds to an examination what a precompiled header brings, whether the compile makes or uses it. Throws Uncacheable if
 * the compile uses one whose content Needy can't vouch for.
 */
export async function withPrecompiled(
  examined: Examination,
  compile: Compile,
  tool: Tool,
  session: Session,
): Promise<Examination> {
  const { files, tokens } = session;
  const { precompiled, text, read } = examined;
  if (precompiled.length === 0 && !makesPrecompiled(compile)) return examined;
  if (hasOption(compile, /^-gmodules/)) throw new Uncacheable('modules', '-gmodules');
  const extend = (list: Examination['list'], more: PrecompiledInputs): Examination => ({
    ...examined,
    list: { ...list, ...more },
    exact: digestOf(JSON.stringify([text, list.files, more])),
    // The preprocessed text lacks the macros and the columns that a precompiled header holds.
    loose: undefined,
  });
  if (makesPrecompiled(compile)) {
    if (precompiled.length > 0) throw new Uncacheable('precompiled-header', `it may be built on ${precompiled[0]}`);
    return extend(examined.list, recordsTimes(compile, tool) ? { times: timesOf(examined.list, session) } : {});
  }

  const origins = await Promise.all(precompiled.map((name) => findOrigin(name, session)));
  // The preprocessor read the headers themselves. That tells what the compile reads only if the headers came out as they
  // did when they were precompiled. If the options differ, `checkPrecompiledUse` needs a full list of what was read.
  const isListed = hasOption(compile, /^-(Wp,-)?MD/);
  if (!isListed && origins.some(({ macroOptions }) => macroOptions !== macroOptionsOf(compile, session)))
    throw new Uncacheable('precompiled-header', 'it was made with other macros or folders');
  const known = new Set(examined.list.files.map(([name]) => realPathOf(tokens.show(name), session)));
  const unread = origins.flatMap(({ files: made, source }) =>
    made.filter(([file]) => file !== source && !known.has(realPathOf(file, session))),
  );
  if (unread.length > 0) throw new Uncacheable('precompiled-header', `only it was made from ${unread[0]![0]}`);

  // The origin vouches for its own files. One of those may hold the checkout's path, so their digests are left out.
  const vouched = new Set(origins.flatMap((origin) => origin.files.map(([file]) => file)));
  const own = examined.list.files.filter(
    ([name]) => !vouched.has(files.resolve(tokens.show(name))) || name === tokens.hide(compile.source),
  );
  return {
    ...extend(
      { ...examined.list, files: own },
      { origins: precompiled.map((name, index) => [tokens.hide(name), origins[index]!.identity]) },
    ),
    read: [...read, ...origins.map(({ source }) => source)],
  };
}

/** Whether what `withPrecompiled` added to a list is still true. */
export async function precompiledInputsHold(list: IncludeList & PrecompiledInputs, session: Session): Promise<boolean> {
  if (list.times !== undefined && list.times !== timesOf(list, session)) return false;
  for (const [name, identity] of list.origins ?? []) {
    const origin = await findOrigin(session.tokens.show(name), session).catch(() => undefined);
    if (origin?.identity !== identity) return false;
  }
  return true;
}

/** Throws Uncacheable if a compile with a precompiled header read a file that the preprocessor did not. */
export function checkPrecompiledUse(dependencies: Buffer, { precompiled, read }: Examination, session: Session): void {
  if (precompiled.length === 0) return;
  const known = new Set([...read, ...precompiled].map((name) => realPathOf(name, session)));
  const extra = parseDependencyFile(dependencies.toString()).find((name) => !known.has(realPathOf(name, session)));
  if (extra) throw new Uncacheable('precompiled-header', `it led to ${extra}`);
}

function timesOf(list: Examination['list'], session: Session): string {
  return digestOf(list.files.map(([name]) => timeOf(session.tokens.show(name), session)).join());
}

function realPathOf(name: string, { files }: Session): string {
  try {
    return fs.realpathSync(files.resolve(name));
  } catch {
    return name;
  }
}
