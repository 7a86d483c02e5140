import { distance } from 'fastest-levenshtein';

/** The candidate that the word is most likely a slip for. */
export function closest(word: string, candidates: readonly string[]): string | undefined {
  const plain = (text: string): string => text.toLowerCase().replaceAll('_', '-');
  const tolerance = Math.max(word.length > 3 ? 2 : 1, Math.floor(word.length / 4));
  return candidates
    .map((candidate) => ({ candidate, edits: distance(plain(word), plain(candidate)) }))
    .filter(({ edits }) => edits <= tolerance)
    .sort((a, b) => a.edits - b.edits)[0]?.candidate;
}

/** A hint for a word that is not among the candidates. */
export function suggest(word: string, candidates: readonly string[]): string {
  const match = closest(word, candidates);
  if (match !== undefined) return `did you mean "${match}"?`;
  return candidates.length > 0 ? `expected one of: ${candidates.join(', ')}` : 'there are none to choose from';
}
