import { escapeWithin } from '../base/shell.js';
import { editPkgConfigFiles } from './edit-pkg-config-files.js';

/**
 * Adds flags to the Cflags of every .pc file in an installation. Some libraries give a definition that their headers
 * need, such as MSGPACK_NO_BOOST, only through their CMake target.
 */
export function addPublicCflags(prefix: string, flags: string[]): void {
  if (flags.length === 0) return;
  const words = flags.map((flag) => ` ${escapeWithin('', flag)}`).join('');
  // The flags go first, because the field may end in a comment or go on over several lines.
  const field = /^[ \t]*Cflags[ \t]*:[ \t]*/im;
  editPkgConfigFiles(prefix, (text) =>
    field.test(text) ? text.replace(field, () => `Cflags:${words} `) : `${text}\nCflags:${words}\n`,
  );
}
