/**
 * Matches a comment, or a token inside which no comment can start: a raw string, a number (which may hold an
 * apostrophe), a string or character literal, or a header's name.
 */
const TOKEN =
  /R"([^\s()\\]{0,16})\([^]*?(?:\)\1"|$)|\b\d[\w.']*|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?|(?<=include[ \t]{0,9})<[^>\n]*>|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;

/** Returns C or C++ source with continued lines joined, comments removed and raw strings emptied. */
export function withoutComments(source: string): string {
  return source
    .replace(/^\uFEFF|\\[ \t]*\r?\n/g, '')
    .replace(TOKEN, (token) => (token.startsWith('/') ? ' ' : token.startsWith('R"') ? '""' : token));
}
