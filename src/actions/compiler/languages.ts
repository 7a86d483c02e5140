const LANGUAGES_BY_EXTENSION: [RegExp, string][] = [
  [/\.c$/, 'c'],
  [/\.(cc|cp|cpp|cxx|c\+\+|C|CPP)$/, 'c++'],
  [/\.s$/, 'assembler'],
  [/\.(S|sx)$/, 'assembler-with-cpp'],
  [/\.(h|hh|hpp|hxx|H)$/, 'c-header'],
  [/\.(cppm|ixx|ccm|cxxm)$/, 'c++-module'],
];

/** The language that a compiler takes a file to be in when no `-x` names one. */
export function languageOf(file: string): string {
  return LANGUAGES_BY_EXTENSION.find(([pattern]) => pattern.test(file))?.[1] ?? 'other';
}
