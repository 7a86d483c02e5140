import {
  type Role,
  roleOfAssemblerOptions,
  roleOfDependencyRequest,
  roleOfDiagnosticsFormat,
  roleOfFeature,
  roleOfMachineOption,
  roleOfPreprocessorOptions,
  roleOfUnsupportedFeature,
  roleOfXrayOption,
} from './option-roles.js';

/** How an option takes its argument. */
export type Argument =
  /** The word is exactly the name: `-c`. */
  | 'none'
  /** The argument is the next word: `-include a.h`. */
  | 'separate'
  /** Any text may follow the name in the same word, so one row can stand for a family: `-O2`, `-Wall`. */
  | 'joined'
  /** Joined or separate: `-Ifolder`, `-I folder`. */
  | 'either';

/** A further effect of an option. Only the options of a call that is cached need traits. */
export type Trait =
  /** Sends the driver to other programs, headers or configuration files. */
  | 'steers-driver'
  /** Makes the object or the warnings depend on comments and spacing, as debug information does by recording columns. */
  | 'reads-layout'
  /** Writes the working directory into the object. */
  | 'records-folder'
  /** May put the checkout's path into the object in a form that no search of its bytes would find. */
  | 'ties-to-place'
  /** Writes the absolute path of a data file into the object, so no other checkout may use it, even if that is sloppy. */
  | 'records-place'
  /** Makes the compiler write a file beside the object, or the program write one when it runs. */
  | 'names-further-file'
  /** Says whether warnings have colours, so Needy must not add an option for that. */
  | 'sets-color';

/** If the role depends on the joined text, the row has a function that is given the whole word. */
export type OptionRow = [name: string, argument: Argument, role: Role | ((word: string) => Role), ...traits: Trait[]];

/** The traits of the options that make a program count which of its lines run. */
const COUNTS: Trait[] = ['reads-layout', 'records-place', 'names-further-file'];

/** The options that `-Xclang` may hand to Clang's front end. An argument comes after an `-Xclang` of its own. */
export const FRONT_END_OPTIONS: OptionRow[] = [
  ['-emit-pch', 'none', 'makes-precompiled'],
  ['-include-pch', 'separate', 'uses-precompiled'],
  ['-include', 'separate', 'forced-include'],
  ['-fno-pch-timestamp', 'none', 'plain'],
  // CMake gives these when Clang builds for Windows.
  ['--dependent-lib=', 'joined', 'plain'],
  ['-flto-visibility-public-std', 'none', 'plain'],
];

/**
 * The options of GCC and Clang. The order of the rows doesn't matter: a row that matches a word exactly is taken first,
 * and otherwise the longest name that the word begins with. A call with an option that matches no row is not cached.
 */
export const OPTION_TABLE: OptionRow[] = [
  // What the call makes
  ['-c', 'none', 'compile'],
  ['-o', 'either', 'output'],
  ['-x', 'either', 'language', 'steers-driver'],
  ['-MD', 'none', 'dependencies'],
  ['-MMD', 'none', 'dependencies'],
  ['-MP', 'none', 'dependencies'],
  ['-MT', 'either', 'dependencies'],
  ['-MQ', 'either', 'dependencies'],
  ['-MF', 'either', 'dependency-file'],
  ['-Wp,-MD,', 'joined', roleOfDependencyRequest],
  ['-Wp,-MMD,', 'joined', roleOfDependencyRequest],

  // Calls that make no object, or that read the standard input
  ['-', 'none', 'not-a-compile'],
  ['-###', 'none', 'not-a-compile'],
  ['-E', 'none', 'not-a-compile'],
  ['-M', 'none', 'not-a-compile'],
  ['-MG', 'none', 'not-a-compile'],
  ['-MM', 'none', 'not-a-compile'],
  ['-S', 'none', 'not-a-compile'],
  ['-fsyntax-only', 'none', 'not-a-compile'],
  ['-v', 'none', 'not-a-compile'],
  ['--version', 'none', 'not-a-compile'],
  ['-dump', 'joined', 'not-a-compile'],
  ['-print-', 'joined', 'not-a-compile'],
  ['--print-', 'joined', 'not-a-compile'],
  ['--help', 'joined', 'not-a-compile'],

  // Macros, headers and paths
  ['-D', 'either', 'plain'],
  ['-U', 'either', 'plain'],
  ['-include', 'separate', 'forced-include'],
  ['-imacros', 'separate', 'forced-include'],
  ['-I', 'either', 'path'],
  ['-L', 'either', 'path'],
  ['-idirafter', 'either', 'path'],
  ['-iquote', 'either', 'path'],
  ['-isystem', 'either', 'path'],
  ['-isysroot', 'either', 'path', 'steers-driver'],
  ['--sysroot', 'separate', 'path', 'steers-driver'],
  ['--sysroot=', 'joined', 'path', 'steers-driver'],
  ['-fdebug-prefix-map=', 'joined', 'prefix-map'],
  ['-ffile-prefix-map=', 'joined', 'prefix-map'],
  ['-fmacro-prefix-map=', 'joined', 'prefix-map'],
  ['-nostdinc', 'none', 'plain'],
  ['-nostdinc++', 'none', 'plain'],
  ['-trigraphs', 'none', 'plain'],
  ['-undef', 'none', 'plain'],
  ['-Wp,', 'joined', roleOfPreprocessorOptions],

  // The target, and the programs that the driver runs
  ['-arch', 'separate', 'plain', 'steers-driver'],
  ['-target', 'separate', 'plain', 'steers-driver'],
  ['--target=', 'joined', 'plain', 'steers-driver'],
  ['-stdlib=', 'joined', 'plain', 'steers-driver'],
  ['-m32', 'none', 'plain', 'steers-driver'],
  ['-m64', 'none', 'plain', 'steers-driver'],
  ['-mx32', 'none', 'plain', 'steers-driver'],
  ['-mx64', 'none', 'plain', 'steers-driver'],
  ['-canonical-prefixes', 'none', 'plain', 'steers-driver'],
  ['-no-canonical-prefixes', 'none', 'plain', 'steers-driver'],
  ['-fcanonical-prefixes', 'none', 'plain', 'steers-driver'],
  ['-fno-canonical-prefixes', 'none', 'plain', 'steers-driver'],
  ['-integrated-as', 'none', 'plain', 'steers-driver'],
  ['-no-integrated-as', 'none', 'plain', 'steers-driver'],
  ['-fintegrated-as', 'none', 'plain', 'steers-driver'],
  ['-fno-integrated-as', 'none', 'plain', 'steers-driver'],
  ['-m', 'joined', roleOfMachineOption],
  ['-Wa,', 'joined', roleOfAssemblerOptions],

  // The language, and the code that is generated
  ['-O', 'joined', 'plain'],
  ['-std=', 'joined', 'plain'],
  ['--std=', 'joined', 'plain'],
  ['--param=', 'joined', 'plain'],
  ['--param', 'separate', 'plain'],
  ['-ansi', 'none', 'plain'],
  ['-p', 'none', 'plain'],
  ['-pg', 'none', 'plain'],
  ['-pipe', 'none', 'plain'],
  ['-pthread', 'none', 'plain'],
  ['-finput-charset=utf-8', 'none', 'plain'],
  ['-finput-charset=UTF-8', 'none', 'plain'],
  ['-f', 'joined', roleOfFeature],
  ['-fopenmp', 'joined', roleOfFeature, 'reads-layout'],
  ['-fsanitize', 'joined', roleOfFeature, 'reads-layout'],
  ['-flto', 'joined', roleOfFeature, 'reads-layout', 'records-folder', 'ties-to-place'],
  ['-fembed-bitcode', 'joined', roleOfFeature, 'ties-to-place'],
  ['-funique-internal', 'joined', roleOfFeature, 'ties-to-place'],
  ['-fxray-', 'joined', roleOfXrayOption],

  // Debug information
  ['-g', 'joined', 'plain', 'reads-layout', 'records-folder'],
  ['-g0', 'joined', 'plain'],
  // GCC's driver runs objcopy for this option.
  ['-gsplit-dwarf', 'joined', 'plain', 'reads-layout', 'records-folder', 'names-further-file', 'steers-driver'],

  // Coverage, and the gathering of profiles
  ['-coverage', 'none', 'plain', ...COUNTS],
  ['--coverage', 'none', 'plain', ...COUNTS],
  ['-fprofile-arcs', 'none', 'plain', ...COUNTS],
  ['-ftest-coverage', 'none', 'plain', ...COUNTS],
  ['-fcondition-coverage', 'none', 'plain', ...COUNTS],
  ['-fpath-coverage', 'none', 'plain', ...COUNTS],
  ['-fcoverage-mapping', 'none', 'plain', ...COUNTS],
  ['-fcoverage-mcdc', 'none', 'plain', ...COUNTS],
  ['-fprofile-generate', 'joined', 'plain', ...COUNTS],
  ['-fprofile-instr-generate', 'joined', 'plain', ...COUNTS],
  ['-fprofile-abs-path', 'none', 'plain'],
  ['-fprofile-update=', 'joined', 'plain'],

  // Precompiled headers. Clang's own options are in FRONT_END_OPTIONS.
  ['-include-pch', 'separate', 'uses-precompiled'],
  ['-fpch-instantiate-templates', 'none', 'plain'],
  ['-fpch-preprocess', 'none', 'not-preprocessed'],

  // These values may look like paths, but the compiler opens no file by them.
  ['-fdebug-compilation-dir=', 'joined', 'plain'],
  ['-ffile-compilation-dir=', 'joined', 'plain'],
  ['-frandom-seed=', 'joined', 'plain'],

  // Warnings
  ['-W', 'joined', 'plain', 'reads-layout'],
  ['-Wno-', 'joined', 'plain'],
  ['-w', 'none', 'plain'],
  ['-Qunused-arguments', 'none', 'plain'],
  ['-pedantic', 'none', 'plain', 'reads-layout'],
  ['-pedantic-errors', 'none', 'plain', 'reads-layout'],
  ['-fanalyzer', 'joined', roleOfFeature, 'reads-layout'],
  ['-fdiagnostics-format=', 'joined', roleOfDiagnosticsFormat],
  ['-fcolor-diagnostics', 'none', 'plain', 'sets-color'],
  ['-fdiagnostics-color', 'none', 'plain', 'sets-color'],
  ['-fdiagnostics-color=always', 'none', 'plain', 'sets-color'],
  ['-fdiagnostics-color=never', 'none', 'plain', 'sets-color'],
  ['-fdiagnostics-plain-output', 'none', 'plain', 'sets-color'],
  ['-fno-color-diagnostics', 'none', 'plain', 'sets-color'],
  ['-fno-diagnostics-color', 'none', 'plain', 'sets-color'],
  ['-fno-diagnostics-color=always', 'none', 'plain', 'sets-color'],
  ['-fno-diagnostics-color=never', 'none', 'plain', 'sets-color'],
  ['-fno-diagnostics-plain-output', 'none', 'plain', 'sets-color'],

  // The linker's options, which builds often give to a compile as well
  ['-l', 'either', 'plain'],
  ['-Xlinker', 'separate', 'plain'],
  ['-Wl,', 'joined', 'plain'],
  ['-static', 'joined', 'plain'],
  ['-nostdlib', 'none', 'plain'],
  ['-pie', 'none', 'plain'],
  ['-no-pie', 'none', 'plain'],
  ['-rdynamic', 'none', 'plain'],
  ['-shared', 'none', 'plain'],

  // Not cached: other languages, rarer uses of precompiled headers, and modules
  ['-ObjC', 'joined', 'unsupported-language'],
  ['-emit-pch', 'joined', 'precompiled-header'],
  ['-fpch-', 'joined', 'precompiled-header'],
  ['-include-pch', 'joined', 'precompiled-header'],
  ['-fmodule', 'joined', 'modules'],
  ['-fbuiltin-module', 'joined', 'modules'],
  ['-fcxx-module', 'joined', 'modules'],
  ['-fimplicit-module', 'joined', 'modules'],
  ['-fprebuilt-module', 'joined', 'modules'],
  ['-fdeps-', 'joined', 'modules'],
  ['-fbuiltin-deps-', 'joined', 'modules'],
  ['-fcxx-deps-', 'joined', 'modules'],
  ['-fimplicit-deps-', 'joined', 'modules'],
  ['-fprebuilt-deps-', 'joined', 'modules'],

  // Not cached: the compiler writes a further file or report
  ['-MJ', 'joined', 'extra-output'],
  ['-aux-info', 'joined', 'extra-output'],
  ['-coverage', 'joined', 'extra-output'],
  ['--coverage', 'joined', 'extra-output'],
  ['-fcallgraph-info', 'joined', 'extra-output'],
  ['-fcondition-coverage', 'joined', 'extra-output'],
  ['-fcoverage', 'joined', 'extra-output'],
  ['-fdiagnostics-add-output', 'joined', 'extra-output'],
  ['-fdiagnostics-set-output', 'joined', 'extra-output'],
  ['-fdump', 'joined', 'extra-output'],
  ['-fmem-report', 'joined', 'extra-output'],
  ['-fopt-info', 'joined', 'extra-output'],
  ['-foptimization-record', 'joined', 'extra-output'],
  ['-fpath-coverage', 'joined', 'extra-output'],
  ['-fproc-stat', 'joined', 'extra-output'],
  ['-fprofile-arcs', 'joined', 'extra-output'],
  ['-fprofile-note', 'joined', 'extra-output'],
  ['-fsave-optimization-record', 'joined', 'extra-output'],
  ['-fstack-usage', 'joined', 'extra-output'],
  ['-ftest-coverage', 'joined', 'extra-output'],
  ['-fthin-link-bitcode', 'joined', 'extra-output'],
  ['-ftime-', 'joined', 'extra-output'],
  ['-gen-', 'joined', 'extra-output'],
  ['-save-temps', 'joined', 'extra-output'],
  ['--save-temps', 'joined', 'extra-output'],
  ['--serialize-diagnostics', 'joined', 'extra-output'],

  // Not cached: the compiler reads a file that the preprocessor doesn't list
  ['-B', 'joined', 'option-names-file'],
  ['--config', 'joined', 'option-names-file'],
  ['-fauto-profile', 'joined', 'option-names-file'],
  ['-fbranch-probabilities', 'joined', 'option-names-file'],
  ['-fcodegen-data', 'joined', 'option-names-file'],
  ['-fcs-profile', 'joined', 'option-names-file'],
  ['-fembed-offload', 'joined', 'option-names-file'],
  ['-fmemory-profile', 'joined', 'option-names-file'],
  ['-fpass-plugin', 'joined', 'option-names-file'],
  ['-fplugin', 'joined', 'option-names-file'],
  ['-fprofile', 'joined', 'option-names-file'],
  ['-specs', 'joined', 'option-names-file'],
  ['--specs', 'joined', 'option-names-file'],

  // Not cached: the result depends on more than the key holds, or the preprocessor's output takes another form
  ['-Xassembler', 'joined', 'unsupported-option'],
  ['-Xclang', 'joined', 'unsupported-option'],
  ['-Xpreprocessor', 'joined', 'unsupported-option'],
  ['-mllvm', 'joined', 'unsupported-option'],
  ['-gembed-source', 'joined', 'unsupported-option'],
  ['-grecord-', 'joined', 'unsupported-option'],
  ['-fcompare-debug', 'joined', roleOfUnsupportedFeature],
  ['-fdirectives-only', 'joined', roleOfUnsupportedFeature],
  ['-fexec-charset', 'joined', roleOfUnsupportedFeature],
  ['-finput-charset', 'joined', roleOfUnsupportedFeature],
  ['-fminimize-whitespace', 'joined', roleOfUnsupportedFeature],
  ['-fno-line-markers', 'joined', roleOfUnsupportedFeature],
  ['-fpreprocessed', 'joined', roleOfUnsupportedFeature],
  ['-frecord-', 'joined', roleOfUnsupportedFeature],
  ['-fuse-line-directives', 'joined', roleOfUnsupportedFeature],

  // Unknown options that begin like known ones. Their traits count when `cc.ignore-options` lets them through.
  ['-I-', 'none', 'unknown-option'],
  ['-isystem-', 'joined', 'unknown-option'],
  ['-obj', 'joined', 'unknown-option'],
  ['-pedantic', 'joined', 'unknown-option', 'reads-layout'],
  ['-target', 'joined', 'unknown-option', 'steers-driver'],
  ['--target', 'joined', 'unknown-option', 'steers-driver'],
  ['--sysroot', 'joined', 'unknown-option', 'steers-driver'],
  ['-xHost', 'joined', 'unknown-option', 'steers-driver'],
];
