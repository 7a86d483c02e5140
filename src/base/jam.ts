/** Quotes text so that Boost.Build reads it as one word. */
export function jamWord(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}
