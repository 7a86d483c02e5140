import path from 'node:path';
import { digestOf } from '../../base/digest.js';
import { digestOfFile } from '../../host/digest-of-file.js';
import { statOf } from '../../host/files.js';
import * as fs from '../../host/fs.js';
import { stampOf } from '../../host/stamps.js';
import { withoutComments } from '../../toolchain/without-comments.js';
import { actionId, type ActionId } from '../action-store.js';
import { type Session, Uncacheable } from '../session.js';
import { conditionsOf, isTiedToPlace } from './compile-key.js';
import type { Examination } from './examine.js';
import type { Tool } from './identify-tool.js';
import { type Compile, hasOption } from './parse-arguments.js';

// The bytes of a precompiled header make a poor key: GCC's differ from run to run, and Clang's hold the times of the
// headers. So whenever needy-cc makes one, it stores what went into it, under the digest of the bytes. A compile that
// uses the precompiled header is keyed by that origin.

/** What a precompiled header was made from. Paths are absolute, so an origin holds for one place only. */
export interface Origin {
  /** Equal for precompiled headers that lead to equal objects, even in different checkouts. */
  identity: string;
  source: string;
  /** The files that went into it. If the compiler checks a file's time before it uses the header, that time is given. */
  files: [file: string, digest: string, seconds: number | null][];
  /** See `macroOptionsOf`. */
  macroOptions: string;
}

const FILE = 'origin.json';
const FORMAT = 1;

/** Describes the precompiled header that a compile makes. `inputs` are the compile's own. */
export function describeOrigin(
  compile: Compile,
  tool: Tool,
  inputs: object,
  examined: Examination,
  session: Session,
): Origin {
  const { files, tokens } = session;
  const names = examined.list.files.map(([name]) => tokens.show(name));
  const hasTimes = recordsTimes(compile, tool);
  // With -fdebug-macro, an object holds the checksum of every header, even of one that only includes others.
  const isTied = isTiedToPlace([], compile, examined, session) || hasOption(compile, /^-fdebug-macro/);
  return {
    identity: actionId({
      inputs: { ...inputs, place: isTied ? conditionsOf(session).place : undefined },
      text: examined.text,
      files: names.map((name) => [tokens.hide(name), portableDigestOf(name, session)]),
    }),
    source: files.resolve(compile.source),
    files: names.map((name) => [files.resolve(name), files.digestOf(name)!, hasTimes ? timeOf(name, session) : null]),
    macroOptions: macroOptionsOf(compile, session),
  };
}

/** Stores the origin of the precompiled header that has just been written to `file`. */
export async function storeOrigin(file: string, origin: Buffer, { store }: Session): Promise<void> {
  await store.write(originId(file, digestOfFile(file)), new Map([[FILE, { mode: 0o644, bytes: origin }]]), {
    replace: true,
  });
}

/**
 * Returns the origin of a precompiled header. Throws Uncacheable if needy-cc didn't make the header, or if the header is
 * stale. The compiler then decides what to do with it.
 */
export async function findOrigin(name: string, session: Session): Promise<Origin> {
  const { files, store } = session;
  const digest = files.digestOf(name);
  const stored = digest && (await store.read(originId(files.resolve(name), digest)))?.files.get(FILE);
  if (!stored) throw new Uncacheable('precompiled-header', `needy-cc did not make ${name}`);
  const origin = JSON.parse(stored.bytes.toString()) as Origin;
  const changed = origin.files.find(
    ([file, content, seconds]) =>
      files.digestOf(file) !== content || (seconds !== null && timeOf(file, session) !== seconds),
  );
  if (changed) throw new Uncacheable('precompiled-header', `${changed[0]} has changed since ${name} was made`);
  return origin;
}

/** Whether the precompiled header that this compile makes holds the times of its inputs. */
export function recordsTimes({ options }: Compile, { family }: Tool): boolean {
  return family === 'clang' && !options.some(({ value }) => value === '-fno-pch-timestamp');
}

/** Returns a file's modification time as Clang records it, and notes that the call depends on more than its content. */
export function timeOf(name: string, { files }: Session): number {
  files.dependOn([stampOf('stat', files.resolve(name))]);
  return Math.floor((statOf(files.resolve(name))?.mtimeMs ?? 0) / 1000);
}

/** Digests the options that decide which macros are defined and where headers are found. */
export function macroOptionsOf({ options }: Compile, { directory }: Session): string {
  const deciding = options.filter(({ role, words }) => role === 'path' || /^-(Wp,-)?[DU]/.test(words[0]!));
  return digestOf(JSON.stringify([directory, deciding.map(({ words }) => words)]));
}

function originId(file: string, digest: string): ActionId {
  return actionId({ format: FORMAT, precompiled: digest, file: fs.realpathSync(file) });
}

/**
 * CMake writes a header that only includes others, by their absolute paths. Such a header leaves no trace of its own in
 * an object, so the checkout's path is left out of its digest.
 */
function portableDigestOf(name: string, { files, tokens }: Session): string {
  const text = tokens.hide(name) !== name || !path.isAbsolute(name) ? files.read(name)?.toString() : undefined;
  const hidden = text && tokens.hide(text);
  const onlyIncludes = (code: string): boolean =>
    code.split('\n').every((line) => /^\s*(#\s*(include|pragma \w+ system_header|ifdef|endif)\b.*)?$/.test(line));
  return hidden && hidden !== text && onlyIncludes(withoutComments(text)) ? digestOf(hidden) : files.digestOf(name)!;
}
