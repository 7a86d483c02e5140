import * as fs from '../host/fs.js';

/**
 * Replaces an output file in one step, with the mode that a tool would give it. Returns false if the write fails, or if
 * the path holds something other than a plain file.
 */
export function replaceOutput(file: string, bytes: Buffer, mode: number): boolean {
  const staged = `${file}.${process.pid}.tmp`;
  try {
    if (fs.lstatSync(file, { throwIfNoEntry: false })?.isFile() === false) return false;
    fs.writeFileSync(staged, bytes, { mode: mode & 0o100 ? 0o777 : 0o666 });
    fs.renameSync(staged, file);
    return true;
  } catch {
    fs.rm(staged, () => {});
    return false;
  }
}
