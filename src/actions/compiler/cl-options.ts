import { type KnownOption, lookUpIn, lookUpOption } from './look-up-option.js';
import type { OptionRow } from './option-table.js';

const plain = (argument: 'none' | 'joined', names: string): OptionRow[] =>
  names.split(' ').map((name) => [name, argument, 'plain']);

/** The options that clang-cl takes from Microsoft's compiler. Each may begin with a slash instead of the dash. */
const CL_OPTIONS: OptionRow[] = [
  // What the call makes
  ['-c', 'none', 'compile'],
  ['-Fo', 'joined', 'output'],
  ['-Fo:', 'joined', 'unknown-option'],
  ['-o', 'separate', 'output'],
  ['-showIncludes', 'none', 'not-preprocessed'],
  ['-showIncludes:user', 'none', 'not-preprocessed'],
  // Clang writes no program database, and ignores this name.
  ['-Fd', 'joined', 'path'],
  ['-E', 'none', 'not-a-compile'],
  ['-EP', 'none', 'not-a-compile'],
  ['-P', 'none', 'not-a-compile'],
  ['-Zs', 'none', 'not-a-compile'],
  ['-?', 'none', 'not-a-compile'],

  // Macros, headers and paths
  ['-D', 'either', 'plain'],
  ['-U', 'either', 'plain'],
  ['-FI', 'either', 'forced-include'],
  ['-I', 'either', 'path'],
  ['-imsvc', 'either', 'path'],
  ['-external:I', 'either', 'path'],
  ['-X', 'none', 'plain', 'steers-driver'],
  ['-diasdkdir', 'either', 'path', 'steers-driver'],
  ['-vctoolsdir', 'either', 'path', 'steers-driver'],
  ['-winsdkdir', 'either', 'path', 'steers-driver'],
  ['-winsysroot', 'either', 'path', 'steers-driver'],
  ['-vctoolsversion', 'either', 'plain', 'steers-driver'],
  ['-winsdkversion', 'either', 'plain', 'steers-driver'],

  // The language, and the code that is generated
  ...plain('none', '-TC -TP -MD -MDd -MT -MTd -J -Zl -Za -Ze -Zo -Zo- -FC -FS -JMC -JMC- -Brepro -Brepro- -bigobj'),
  ...plain('none', '-nologo -permissive -permissive- -sdl -sdl- -utf-8 -validate-charset -validate-charset- -Y-'),
  ...plain('none', '-source-charset:utf-8 -execution-charset:utf-8 -analyze- -hotpatch'),
  ...plain('joined', '-O -G -EH -MP -RTC -Zc: -Zm -Zp -arch: -tune: -favor: -fp: -guard: -std: -vd -vm -volatile:'),
  ...plain('joined', '-Qvec -Qpar -Qspectre -QIntel-jcc-erratum -errorReport: -diagnostics: -external:W'),
  ['-openmp', 'joined', 'plain', 'reads-layout'],

  // Debug information
  ['-Z7', 'none', 'plain', 'reads-layout', 'records-folder'],
  ['-Zi', 'none', 'plain', 'reads-layout', 'records-folder'],

  // Warnings
  ...plain('none', '-w -W0 -WX -WX-'),
  ...plain('joined', '-wd -we -wo -w1 -w2 -w3 -w4'),
  ...['-W1', '-W2', '-W3', '-W4', '-Wall'].map((name): OptionRow => [name, 'none', 'plain', 'reads-layout']),

  // Not cached
  ['-Yc', 'joined', 'precompiled-header'],
  ['-Yu', 'joined', 'precompiled-header'],
  ['-Fp', 'joined', 'precompiled-header'],
  ['-FA', 'joined', 'extra-output'],
  ['-Fa', 'joined', 'extra-output'],
];

const lookUpOwn = lookUpIn(CL_OPTIONS);

/** The families of Clang's usual options that mean the same to clang-cl. */
const SHARED = /^(-[fmgvW]|-Q|-###|--|-target$|-no-canonical-prefixes$)/;

/** Says what a word on the command line of clang-cl means. */
export function lookUpClOption(word: string): KnownOption {
  const unknown: KnownOption = { role: 'unknown-option', traits: [], isSeparate: false, joined: undefined };
  const handedOn = /^[-/]clang:(.*)/s.exec(word)?.[1];
  if (handedOn !== undefined) {
    const known = lookUpOption(handedOn);
    return known.isSeparate || ['compile', 'output', 'language'].includes(known.role) ? unknown : known;
  }
  if (word === '--driver-mode=cl') return { ...unknown, role: 'plain', traits: ['steers-driver'] };
  const own = lookUpOwn(`-${word.slice(1)}`);
  if (own.role !== 'unknown-option') return own;
  const shared = word.startsWith('/fsanitize=') ? `-${word.slice(1)}` : word;
  return SHARED.test(shared) ? lookUpOption(shared) : unknown;
}
