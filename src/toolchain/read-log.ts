import path from 'node:path';
import { shellWord } from '../base/shell.js';
import { namesIn } from '../host/files.js';
import * as fs from '../host/fs.js';
import type { CompilerIdentity } from './compiler-identity.js';

// The read log tells which headers a build read. It is a folder in which each call of a compiler wrapper leaves a file:
// first some lines of the wrapper's own, which begin with "#", and then what the compiler reported.

/**
 * The variable that holds a command's number within its build. Log files are named by this number as well as the
 * process id, because in the sandbox the processes of two commands can have the same id.
 */
export const COMMAND_VARIABLE = 'NEEDY_COMMAND';

const SOURCE_PATTERNS = '*.c|*.cc|*.cp|*.cpp|*.cxx|*.c++|*.C|*.m|*.mm|*.S|*.h|*.hh|*.hpp|*.hxx';

/** One call of a compiler, as the read log recorded it. All paths are absolute. */
export interface LoggedCall {
  sources: string[];
  headers: string[];
  /** The folders in which the call told the linker to look for libraries. */
  libraryFolders: string[];
}

/**
 * Returns the lines of a compiler wrapper that make the compiler report which headers it reads. The lines may change
 * the wrapper's arguments. If they set `needy_copy`, the wrapper must run `COPY_REPORT` after the compiler.
 *
 * The report is a dependency file wherever possible, because compiler caches write that file on a hit too. A dependency
 * file holds the headers of only one source, so other calls ask for the report through an environment variable, which
 * GCC and Clang name differently.
 */
export function readLogScript(folder: string, { family }: CompilerIdentity): string[] {
  // GCC takes a space in SUNPRO_DEPENDENCIES for the end of the file's name. So if the log's path has a space, GCC is
  // given an open descriptor instead.
  const gccFile = /\s/.test(folder) ? 'exec 7>>"$needy_log"; needy_log=/dev/fd/7; ' : '';
  const throughVariable =
    family === 'gcc'
      ? `${gccFile}export SUNPRO_DEPENDENCIES="$needy_log"`
      : 'export CC_PRINT_HEADERS=1 CC_PRINT_HEADERS_FILE="$needy_log"';
  return `needy_log=${shellWord(folder)}/\${${COMMAND_VARIABLE}:-0}-$$
while [ -e "$needy_log" ]; do needy_log=$needy_log+; done
needy_count=0 needy_asks= needy_only= needy_file= needy_output= needy_before= needy_hidden=
{
  printf '#in %s\\n' "$PWD"
  for argument; do
    case $needy_before in
      -MF) needy_file=$argument ;;
      -o) needy_output=$argument ;;
      -L) printf '#folder %s\\n' "$argument" ;;
      -MT|-MQ|-include|-imacros|-Xclang) ;;
      *) case $argument in
        -M|-MM) needy_asks=$argument; break ;;
        -MD|-MMD) needy_asks=$argument ;;
        -Wp,-MD,*|-Wp,-MMD,*) needy_asks=$argument needy_file=\${argument#-Wp,*,} ;;
        -MF?*) needy_file=\${argument#-MF} ;;
        -o?*) needy_output=\${argument#-o} ;;
        -c|-S) needy_only=1 ;;
        -L?*) printf '#folder %s\\n' "\${argument#-L}" ;;
        /*.so|/*.so.*) printf '#folder %s\\n' "\${argument%/*}" ;;
        @*) needy_hidden=1 ;;
        -*) ;;
        ${SOURCE_PATTERNS}) needy_count=$((needy_count + 1)) needy_source=\${argument##*/}; printf '#source %s\\n' "$argument" ;;
      esac ;;
    esac
    needy_before=$argument
  done
} >"$needy_log"
case $needy_asks in *-MMD*)
  # -MMD leaves out the very headers that matter here.
  for argument; do
    shift
    case $argument in -MMD) argument=-MD ;; -Wp,-MMD,*) argument=-Wp,-MD,$needy_file ;; esac
    set -- "$@" "$argument"
  done
esac
case $needy_asks,$needy_count,$needy_only,$needy_hidden,$needy_output in
  -M,*|-MM,*|*,/dev/null|,0,,,) ;;
  -*) needy_output=\${needy_output:-$needy_source}; needy_copy=\${needy_file:-\${needy_output%.*}.d} ;;
  ,1,1,,*) set -- "$@" -MD -MF "$needy_log.d" ;;
  *) ${throughVariable} ;;
esac`.split('\n');
}

/** Copies the build's own dependency file into the read log, because build systems delete that file once read. */
export const COPY_REPORT = '[ ! -f "$needy_copy" ] || command -p cat -- "$needy_copy" >>"$needy_log"';

/** Returns the compiler calls that a build's wrappers recorded in the read log. */
export function readLoggedCalls(folder: string): LoggedCall[] {
  const names = new Set(namesIn(folder));
  const textOf = (name: string): string => (names.has(name) ? fs.readFileSync(path.join(folder, name), 'utf8') : '');
  return [...names].filter((name) => !name.endsWith('.d')).map((name) => parseCall(textOf(name) + textOf(`${name}.d`)));
}

function parseCall(text: string): LoggedCall {
  const noted = (label: string): string[] => [...text.matchAll(new RegExp(`^#${label} (.*)`, 'gm'))].map((m) => m[1]!);
  const [directory = '/'] = noted('in');
  const absolute = (files: string[]): string[] =>
    files.map((file) => (path.isAbsolute(file) ? file : `${directory}/${file}`));
  return {
    sources: absolute(noted('source')),
    headers: absolute(filesInReport(text.replace(/^#.*\n/gm, ''))),
    libraryFolders: absolute(noted('folder')),
  };
}

/** Returns the files that a compiler's report names. A report is either make rules or Clang's one file per line. */
export function filesInReport(report: string): string[] {
  return report
    .replace(/\\\r?\n/g, ' ')
    .split(/\r?\n/)
    .flatMap((line) => {
      const colon = line.search(/:(\s|$)/);
      if (colon < 0) return line || [];
      const words = line.slice(colon + 1).match(/(?:\\[ \t#]|\S)+/g) ?? [];
      return words.map((word) => (/[\\$]/.test(word) ? word.replace(/\\([ \t#])|\$(\$)/g, '$1$2') : word));
    });
}
