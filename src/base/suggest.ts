import { distance } from 'fastest-levenshtein';

/** Returns the candidate that the word is most likely a misspelling of, or undefined if no candidate is close. */
export function closest(word: string, candidates: readonly string[]): string | undefined {
  const plain = (text: string): string => text.toLowerCase().replaceAll('_', '-');
  const tolerance = Math.max(word.length > 3 ? 2 : 1, Math.floor(word.length / 4));
  return candidates
    .map((candidate) => ({ candidate, edits: distance(plain(word), plain(candidate)) }))
    .filter(({ edits }) => edits <= tolerance)
    .sort((a, b) => a.edits - b.edits)[0]?.candidate;
}

/** Returns a hint for an unknown word: the closest candidate, or else the list of all candidates. */
export function suggest(word: string, candidates: readonly string[]): string {
  const match = closest(word, candidates);
  if (match !== undefined) return `did you mean "${match}"?`;
  return candidates.length > 0 ? `expected one of: ${candidates.join(', ')}` : 'there are none to choose from';
}
