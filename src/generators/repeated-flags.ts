/** Options whose argument is the next word, even if that word begins with a dash. */
const TAKES_ANY_WORD = /^-(X\w+|mllvm)$/;
/**
 * Options that pass one word of a longer option on to another program. A repeat may mean something new, so it stays.
 */
const FORWARDED = /^-X(clang|preprocessor|assembler|linker|compiler) /;
/**
 * Options that name folders or files, which are used in the order of first mention. For others the last mention wins.
 */
const FIRST_COUNTS = /^-(I|F|isystem|iquote|idirafter|iframework|include|imacros)/;
/** Flags for parts of the C library. They need nothing later on the link line, so only the last of each is kept. */
const SYSTEM_PART = /^-(pthread|l(m|dl|rt|pthread|atomic))$/;

/** Removes repeated options from compiler flags. Of each option it keeps the mention that decides the meaning. */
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

/**
 * Removes repeated -L folders and repeated parts of the C library from linker flags. Other repeats stay, because
 * archives that need each other are repeated on purpose.
 */
export function withoutRepeatedLibs(flags: string[]): string[] {
  // After a flag such as -Bstatic, which changes how later libraries are linked, a repeat may mean something new.
  const hasModes = flags.some((flag) => /-B(static|dynamic)|as-needed|whole-archive|push-state/.test(flag));
  return flags.filter((flag, index) => {
    if (/^-L./.test(flag)) return index === flags.indexOf(flag);
    const isHarmless = flag === '-pthread' || (!hasModes && SYSTEM_PART.test(flag));
    return !isHarmless || index === flags.lastIndexOf(flag);
  });
}
