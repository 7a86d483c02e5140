/** Text as one word of Boost.Build's language. */
export function jamWord(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}
