/** Options whose argument is the next word, even if that word begins with a dash. */
const TAKES_ANY_WORD = /^-(X\w+|mllvm)$/;
/** These pass one word of a longer option on to another program, so a repeat may mean something new. */
const FORWARDED = /^-X(clang|preprocessor|assembler|linker|compiler) /;
/** Folders and files are used in the order of their first mention. For any other option the last mention wins. */
const FIRST_COUNTS = /^-(I|F|isystem|iquote|idirafter|iframework|include|imacros)/;
/** Parts of the C library, which need nothing that comes later on the line. */
const SYSTEM_PART = /^-(pthread|l(m|dl|rt|pthread|atomic))$/;

/** Compiler flags with each option once, in an order that means the same. */
export function withoutRepeatedCflags(flags: string[]): string[] {
  const options: string[][] = [];
  for (const word of flags) {
    const last = options.at(-1);
    if (last && (!word.startsWith('-') || (last.length === 1 && TAKES_ANY_WORD.test(last[0]!)))) last.push(word);
    else options.push([word]);
  }
  const texts = options.map((words) => words.join(' '));
  const counts = (text: string, index: number): boolean =>
    FORWARDED.test(text) || index === (FIRST_COUNTS.test(text) ? texts.indexOf(text) : texts.lastIndexOf(text));
  return options.filter((_, index) => counts(texts[index]!, index)).flat();
}

/** Linker flags with each folder and each part of the C library once. Archives that need each other are repeated on purpose. */
export function withoutRepeatedLibs(flags: string[]): string[] {
  // A flag that changes how the following libraries are linked gives a repeat its own meaning.
  const hasModes = flags.some((flag) => /-B(static|dynamic)|as-needed|whole-archive|push-state/.test(flag));
  return flags.filter((flag, index) => {
    if (/^-L./.test(flag)) return index === flags.indexOf(flag);
    const isHarmless = flag === '-pthread' || (!hasModes && SYSTEM_PART.test(flag));
    return !isHarmless || index === flags.lastIndexOf(flag);
  });
}
