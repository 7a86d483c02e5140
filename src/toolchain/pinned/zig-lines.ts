import { shellLine } from '../../base/shell.js';
import { isZig } from './find-binutils.js';

/**
 * Returns lines for a compiler's script that make Zig answer build systems as Clang does. Given no source file, Zig hands
 * its target to Clang, which refuses the version of glibc in it. An older Meson also doesn't know the name under which
 * Zig runs LLD. Other compilers need no lines.
 */
export function zigLines(command: string[]): string[] {
  if (!isZig(command[0]!)) return [];
  const plain = shellLine(command.map((word) => word.replace(/(-gnu[a-z]*)\.\d[\d.]*$/, '$1')));
  return [
    `case " $* " in`,
    `  *" -x"*) ;;`,
    `  *" --version "*|" -v "|*" -dump"*|*" -print"*|*" --print"*|*" -E - "|*" -E -dM - "|*" -dM -E - ") exec ${plain} "$@" ;;`,
    ...(command.some((word) => word.includes('-linux'))
      ? [`  *" -Wl,--version "*) echo "LLD (compatible with GNU linkers)" ;;`]
      : []),
    'esac',
    // Meson and CMake give this option for a shared library's own dependencies. LLD has no use for it, and Zig refuses it.
    'case $* in *-rpath-link*) for argument; do shift; case $argument in -Wl,-rpath-link[,=]*) ;; *) set -- "$@" "$argument" ;; esac; done ;; esac',
  ];
}
