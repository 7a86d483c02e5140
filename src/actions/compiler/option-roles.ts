import type { UncachedReason } from '../session.js';

/** What an option means for caching. An option whose role is an UncachedReason makes the call run uncached. */
export type Role =
  | 'compile'
  | 'output'
  | 'language'
  /** Asks for a dependency file, or shapes that file. */
  | 'dependencies'
  | 'dependency-file'
  /** Goes into the key, but Needy's own run of the preprocessor doesn't get it, because it would change the output. */
  | 'not-preprocessed'
  /** Goes into the key unchanged. */
  | 'plain'
  /** Goes into the key with the checkout's folders hidden, since the files that the path leads to are hashed. */
  | 'path'
  | 'prefix-map'
  | 'forced-include'
  /** Tells Clang to write a precompiled header. */
  | 'makes-precompiled'
  /** Names the precompiled header that Clang reads. */
  | 'uses-precompiled'
  | UncachedReason;

// The functions below serve the rows of the option table whose role depends on the text after the name.

/** By custom, an `-f` option whose name has one of these endings takes a file or a folder. */
const FILE_ENDINGS = ['list=', '-file=', '-path=', '-dir=', '-index='];

/** The assembler's options that neither read nor write a further file. */
const PLAIN_FOR_ASSEMBLER = ['--32', '--64', '--execstack', '--noexecstack', '--fatal-warnings'];

const isNamedForFile = (word: string): boolean => FILE_ENDINGS.some((ending) => word.includes(ending));
const handedOn = (word: string): string[] => word.split(',').slice(1);

/** Compilers keep gaining `-f` options, so a value that looks like a file's name is taken to be a file. */
export function roleOfFeature(word: string): Role {
  return isNamedForFile(word) || /\/|=.*\.[A-Za-z]\w*$/.test(word) ? 'option-names-file' : 'plain';
}

/** The call is never cached. The role only chooses the reason that the statistics show. */
export function roleOfUnsupportedFeature(word: string): Role {
  return isNamedForFile(word) ? 'option-names-file' : 'unsupported-option';
}

/** The value of an `-m` option is taken to be a file if it holds a slash. */
export function roleOfMachineOption(word: string): Role {
  return word.includes('/') ? 'option-names-file' : 'plain';
}

/** `-fxray-always-instrument=` and `-fxray-never-instrument=` name a file that lists functions. */
export function roleOfXrayOption(word: string): Role {
  return word.includes('instrument=') ? 'option-names-file' : roleOfFeature(word);
}

/** Formats such as `sarif-file` write the warnings to a file. */
export function roleOfDiagnosticsFormat(word: string): Role {
  return word.includes('file') ? 'extra-output' : roleOfFeature(word);
}

/** `-Wp,-MD,FILE` is understood only if nothing follows the file. */
export function roleOfDependencyRequest(word: string): Role {
  const [, file, further] = handedOn(word);
  return file && further === undefined ? 'dependency-file' : 'unsupported-option';
}

/** `-Wp,` is understood only if all that it hands on defines or undefines macros. */
export function roleOfPreprocessorOptions(word: string): Role {
  return handedOn(word).every((option) => /^-[DU]./s.test(option)) ? 'plain' : 'unsupported-option';
}

/** `-Wa,` is understood only if none of the options that it hands on can name a file. */
export function roleOfAssemblerOptions(word: string): Role {
  const isPlain = (option: string): boolean =>
    PLAIN_FOR_ASSEMBLER.includes(option) || /^(-m[\w=+.-]+|--gdwarf[\w-]*)$/.test(option);
  return handedOn(word).every(isPlain) ? 'plain' : 'unsupported-option';
}
