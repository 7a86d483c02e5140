import { memo } from '../base/memo.js';
import * as fs from './fs.js';

/**
 * Returns a function to call with each new file and the permissions that the file was created with. The function puts
 * back any permissions that the umask took away.
 */
export function umaskUndoer(): (descriptor: number, permissions: number) => void {
  // Most modes pass the umask unchanged. The first file with each mode shows whether that mode does, which saves a
  // system call for every later file.
  const passes = new Map<number, boolean>();
  return (descriptor, permissions) => {
    if (!memo(passes, permissions, () => (fs.fstatSync(descriptor).mode & 0o777) === permissions))
      fs.fchmodSync(descriptor, permissions);
  };
}
