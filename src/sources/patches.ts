import os from 'node:os';
import path from 'node:path';
import { editAsByteText } from '../base/byte-text.js';
import type { Context } from '../base/context.js';
import { NeedyError } from '../base/errors.js';
import { toUtf8 } from '../documents/read-text.js';
import { isDirectory } from '../host/files.js';
import * as fs from '../host/fs.js';
import { lastLines } from '../host/processes.js';
import { Git } from './git.js';
import { mendPatch } from './mend-patch.js';

export interface Patch {
  file: string;
  content: Buffer;
}

/** Undoes what a Windows checkout does to a patch. A patch for a CRLF file is told by its headers, which end in LF. */
export function readPatch(file: string): Patch {
  const undo = (text: string): string => (/(?<!\r)\n/.test(text) ? text : text.replaceAll('\r\n', '\n'));
  return { file, content: editAsByteText(toUtf8(fs.readFileSync(file)), undo) };
}

const WAYS = [['-p1'], ['-p0'], ['-p1', '--ignore-whitespace'], ['-p0', '--ignore-whitespace']];

export async function applyPatch({ file, content }: Patch, directory: string, context: Context): Promise<void> {
  // Inside a repository, git would take paths from that repository's top, and skip the files in silence.
  const environment = { GIT_DIR: os.devNull, GIT_CONFIG_GLOBAL: os.devNull, GIT_CONFIG_NOSYSTEM: '1' };
  const git = new Git({ directory, environment }, context);
  let complaint: string | undefined;
  // A new file has no context that could fail, so the names must tell whether they have a folder to strip.
  const names = [...content.toString().matchAll(/^\+\+\+ "?([^\s/]+)\//gm)].map(([, first]) => first!);
  const isBare = names.length > 0 && names.every((first) => first !== 'b' && isDirectory(path.join(directory, first)));
  // A key has the digest of the patch as it was read, so the patch is mended only here.
  const mended = mendPatch(content);
  for (const way of isBare ? [WAYS[1]!, ...WAYS] : WAYS) {
    const { status, stderr } = await git.attempt(['apply', '--whitespace=nowarn', ...way], mended);
    if (status === 0) return;
    complaint ??= stderr;
  }
  throw new NeedyError('source', `the patch ${file} does not apply`, {
    detail: lastLines(complaint!, 10),
    hint: `make it again with "git diff" or "diff -u", against the source in ${directory}`,
  });
}
