import path from 'node:path';
import { isFile, uniqueName, writeFile } from '../../host/files.js';
import * as fs from '../../host/fs.js';

/** Writes a file. One that is right already keeps its time, because build systems watch it. */
export function updateFile(file: string, text: string, mode = 0o644): void {
  if (!isFile(file) || fs.readFileSync(file, 'utf8') !== text)
    replaceFile(file, (staged) => writeFile(staged, text, mode));
}

/** Replaces a file in one step with what `make` creates, because another build may be running it. */
export function replaceFile(file: string, make: (staged: string) => void): void {
  const staged = path.join(path.dirname(file), `.${uniqueName()}.tmp`);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  make(staged);
  fs.renameSync(staged, file);
}
