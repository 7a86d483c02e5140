/** Options whose argument is the next word. */
const TAKES_NEXT =
  /^(-(include|imacros|isystem|iquote|idirafter|isysroot|arch|target|mllvm|framework|[DUILFTuzx]|X\w+)|--param|--sysroot)$/;

/** Warnings and the look of messages, in GCC's, Clang's and MSVC's spelling. */
const ABOUT_MESSAGES =
  /^(-W(?![pal],).*|-w|-pedantic.*|-f(no-)?(diagnostics|color-diagnostics|message-length|error-limit|max-errors).*|-pipe|\/(W\w+|w[de]?\d*|nologo|MP\d*))$/;

/** Optimisation and debug information, which the build type decides. */
const ABOUT_BUILD_TYPE =
  /^([-/]O\w*|-g(\d|gdb\d?|dwarf.*|line.*|column.*|split-dwarf|z)?|[-/](Z[iI7]|RTC\w+)|\/(debug|INCREMENTAL.*|machine:.*))$/;

/** Flags that are right for the user's own program, and wrong for a library. */
const FOR_PROGRAM = /^-(static(-pie)?|(no-)?pie|f(no-)?(PIE|pie|PIC|pic)|fvisibility.*|s)$/;

/** Flags with which a program and its libraries must both be built, or they don't link or disagree on a class's layout. */
export const INTERFACE_FLAG =
  '-fsanitize=[a-z,-]+|-stdlib=[a-z+]+|-m32|-mx32|-fshort-[a-z]+|-fpack-struct[=0-9]*|-fno-rtti|-fabi-version=[0-9]+|' +
  '(-D)?(_GLIBCXX_(DEBUG|USE_CXX11_ABI)|_LIBCPP_ABI_[A-Z_]+|_ITERATOR_DEBUG_LEVEL|_FILE_OFFSET_BITS|_TIME_BITS)[=0-9]*';

const IS_INTERFACE_FLAG = new RegExp(`^(${INTERFACE_FLAG})$`);
const ONLY_FOR_CXX = /stdlib|rtti|abi-version|_GLIBCXX|_LIBCPP|_ITERATOR/;

/** Splits flags into options, each with its argument. `-D X` becomes `-DX`, so that both spellings compare as equal. */
export function optionsIn(words: string[]): string[][] {
  const options: string[][] = [];
  for (let at = 0; at < words.length;) {
    const option = words.slice(at, (at += TAKES_NEXT.test(words[at]!) ? 2 : 1));
    options.push(/^-[DUIL]$/.test(option[0]!) ? [option.join('')] : option);
  }
  return options;
}

/** Whether a flag of the user's own build can change a library in a way that matters to that build. */
export function mattersToLibraries(flag: string): boolean {
  return ![ABOUT_MESSAGES, ABOUT_BUILD_TYPE, FOR_PROGRAM].some((pattern) => pattern.test(flag));
}

/** Whether a program must be compiled with this flag if its libraries were. */
export function isInterfaceFlag(flag: string): boolean {
  return IS_INTERFACE_FLAG.test(flag);
}

/** Whether a flag that is given for one of C and C++ must hold for the other too, as `-m32` or a sanitizer must. */
export function holdsForBothLanguages(flag: string): boolean {
  return (isInterfaceFlag(flag) && !ONLY_FOR_CXX.test(flag)) || /^-m(?!llvm)/.test(flag);
}

/** Whether a flag for compiling also brings a runtime library that the program must link. */
export function bringsRuntime(flag: string): boolean {
  return /^(-fsanitize=.*|--coverage|-fprofile-(arcs|generate.*|instr-generate.*)|-stdlib=.*|-m32|-fopenmp.*)$/.test(
    flag,
  );
}
