import { NeedyError } from '../../base/errors.js';
import { toUtf8 } from '../../documents/read-text.js';
import * as fs from '../../host/fs.js';

/** Reads another tool's file. Unlike Needy's own files, it may hold whatever that tool accepts. */
export function readManifestText(file: string, label: string): string {
  const text = toUtf8(fs.readFileSync(file)).toString('utf8').replace(/\r\n?/g, '\n');
  const conflict = /^<{7} /m.exec(text);
  if (conflict)
    throw unreadable(
      `${label}:${lineAt(text, conflict.index)}`,
      'the file has merge conflict marks',
      'resolve the conflict',
    );
  return text;
}

export function unreadable(place: string, problem: string, hint: string): NeedyError {
  return new NeedyError('invalid-file', `${place}: ${problem}`, { hint });
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}
