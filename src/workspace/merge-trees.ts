import path from 'node:path';
import { editAsByteText, toByteText } from '../base/byte-text.js';
import { missingTool, NeedyError } from '../base/errors.js';
import { memo } from '../base/memo.js';
import { replaceInstalledPath } from '../base/replace-path.js';
import { listInstalled } from '../distribution/describe-tree.js';
import { writeFile } from '../host/files.js';
import { findLlvmTool } from '../host/find-executable.js';
import * as fs from '../host/fs.js';
import type { TreeEntry } from '../host/list-tree.js';
import { lastLines, runProcess } from '../host/processes.js';
import type { PlannedLibrary } from '../plan/plan-library.js';
import { HEADER_FILE } from '../projects/headers.js';
import type { Target } from '../toolchain/targets.js';
import type { WorkspaceUser } from './workspace-user.js';

/** Where and how `mergeTrees` writes a merged build directory. */
export interface Merging {
  folder: string;
  /** Pairs of a target's build directory and the merged build directory that text files should name instead. */
  renames: [from: string, to: string][];
  warn(message: string, hint?: string): void;
}

interface Version extends TreeEntry {
  target: Target;
}

/**
 * The preprocessor condition that selects each architecture. The platform needs no test, because a fat file holds each
 * architecture only once.
 */
const CONDITIONS: Record<string, string> = {
  x86_64: 'defined(__x86_64__)',
  i386: 'defined(__i386__)',
  x86: 'defined(__i386__)',
  arm64: 'defined(__aarch64__) && !defined(__arm64e__)',
  aarch64: 'defined(__aarch64__)',
  arm64e: 'defined(__arm64e__)',
  armv7: 'defined(__arm__) && !defined(__ARM_ARCH_7S__)',
  armv7s: 'defined(__ARM_ARCH_7S__)',
};

/** Matches the first bytes, in hex, of a file that lipo can merge: an archive, or a thin or fat Mach-O file. */
const LIPO_INPUT = /^(213c617263683e0a|c[ef]faedfe|cafebabe)/;

/** Merges the build directories of one library for several targets. */
export async function mergeTrees(parts: PlannedLibrary[], merging: Merging, run: WorkspaceUser): Promise<void> {
  const versions = new Map<string, Version[]>();
  for (const { prefix, target } of parts)
    for (const entry of listInstalled(prefix)) memo(versions, entry.path, () => []).push({ ...entry, target });

  fs.mkdirSync(merging.folder);
  for (const [name, found] of versions) {
    const [file, first] = [path.join(merging.folder, name), found[0]!];
    if (first.type === 'directory') fs.mkdirSync(file, { recursive: true });
    else if (first.type === 'symlink') fs.symlinkSync(fs.readlinkSync(first.file), file);
    else
      await mergeFile(
        file,
        found.filter(({ type }) => type === 'file'),
        merging,
        run,
      );
  }
}

async function mergeFile(file: string, versions: Version[], merging: Merging, run: WorkspaceUser): Promise<void> {
  const contents = versions.map((version) => renamed(fs.readFileSync(version.file), merging));
  const { path: name, stats } = versions[0]!;
  if (contents.every((content) => content.equals(contents[0]!))) return writeFile(file, contents[0]!, stats.mode);

  const architectures = versions.map(({ target }) => target.architecture);
  if (new Set(architectures).size < architectures.length) {
    throw new NeedyError('build', `${name} differs between two targets of one architecture`, {
      hint: 'a device and a simulator of one architecture need a universal binary each',
    });
  }
  if (LIPO_INPUT.test(contents[0]!.toString('hex', 0, 8))) return lipo(file, versions, run);
  if (
    (HEADER_FILE.test(name) || name.startsWith('include/')) &&
    architectures.every((architecture) => CONDITIONS[architecture])
  ) {
    return writeDispatcher(file, versions, contents);
  }
  if (!name.endsWith('.pc')) return merging.warn(`${name} differs between its targets, and is left out`);
  merging.warn(`${name} differs between its targets, so it has the Cflags that they share and all their Libs`);
  writeFile(file, mergePkgConfig(contents.map(String)), stats.mode);
}

function renamed(content: Buffer, { renames }: Merging): Buffer {
  if (content.includes(0)) return content;
  return editAsByteText(content, (whole) =>
    renames.reduce((text, [from, to]) => replaceInstalledPath(text, toByteText(from), toByteText(to)), whole),
  );
}

/**
 * Writes each architecture's version of a header, and a header at `file` that includes the right version. The versions
 * lie beside that header, so that what they include by a relative path is still found.
 */
function writeDispatcher(file: string, versions: Version[], contents: Buffer[]): void {
  const { dir, name, ext } = path.parse(file);
  const branches = versions.flatMap(({ target: { architecture } }, index) => {
    writeFile(path.join(dir, `${name}.${architecture}${ext}`), contents[index]!);
    return [`#${index === 0 ? 'if' : 'elif'} ${CONDITIONS[architecture]}`, `#include "${name}.${architecture}${ext}"`];
  });
  writeFile(
    file,
    [...branches, '#else', `#error "${name}${ext} was not built for this architecture"`, '#endif', ''].join('\n'),
  );
}

function mergePkgConfig(texts: string[]): string {
  return texts[0]!.replace(/^(Cflags|Libs(?:\.private)?):.*$/gm, (_, field: string) => {
    const lists = texts.map(
      (text) =>
        text
          .split('\n')
          .find((line) => line.startsWith(`${field}:`))
          ?.match(/(?<=[\s:])(-framework\s+)?\S+/g) ?? [],
    );
    const words = [...new Set(lists.flat())].filter(
      (word) => field !== 'Cflags' || lists.every((list) => list.some((other) => other === word)),
    );
    return `${field}: ${words.join(' ')}`;
  });
}

async function lipo(
  file: string,
  versions: Version[],
  { checkout: { context }, workspace }: WorkspaceUser,
): Promise<void> {
  const program = findLlvmTool('lipo', context.environment);
  if (!program) throw missingTool('lipo or llvm-lipo', 'merge a universal binary');
  const inputs: string[] = [];
  for (const version of versions) {
    // A build may have made a fat file by itself, so the target's own architecture is extracted first.
    const thin = workspace.temporary();
    const { status } = await runProcess(
      [program, version.file, '-thin', version.target.architecture, '-output', thin],
      context,
    );
    inputs.push(status === 0 ? thin : version.file);
  }
  const { status, stderr } = await runProcess([program, '-create', ...inputs, '-output', file], context);
  if (status === 0) return fs.chmodSync(file, versions[0]!.stats.mode);
  throw new NeedyError('build', `lipo cannot merge ${versions[0]!.path}`, {
    detail: lastLines(stderr, 10),
    hint: "only Apple's targets can be merged",
  });
}
