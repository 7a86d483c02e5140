import { redact } from '../../base/redact.js';
import * as fs from '../../host/fs.js';

/** Adds a line to the file that `cc.log-file` names, if it names one. */
export function appendLog(file: string, text: string): void {
  if (!file) return;
  try {
    const shown = redact(text).replace(/(\0|\\u0000)\d(\0|\\u0000)/g, '{base}');
    fs.appendFileSync(file, `${new Date().toISOString()} ${process.pid} ${shown}\n`);
  } catch {
    // A log that can't be written must not fail a build.
  }
}
