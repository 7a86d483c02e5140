/** A long list of names is easier to read as text. */
export function wordsOf(text: string): string[] {
  return text.trim().split(/\s+/);
}
