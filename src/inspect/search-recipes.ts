import type { Recipe } from '../needs/catalogue/recipe.js';
import type { ToolEntry } from '../needs/catalogue/tool-entries.js';

/** Returns the recipes that mention every word, those that have the words in their own names first. */
export function searchRecipes(recipes: Recipe[], words: string[]): Recipe[] {
  const wanted = wordsIn(words);
  const rank = ({ name, written }: Recipe): number => {
    const names = [name, written['other-names'], written.vcpkg, written.conan, written.cmake?.package];
    const rest = [written.description, written.headers, written['pkg-config'], Object.keys(written.features ?? {})];
    const has = (texts: (string | string[] | undefined)[]): boolean =>
      wanted.every((word) => plain(texts.flat().join(' ')).includes(word));
    return [plain(name) === wanted.join(' '), has([name]), has(names), has([...names, ...rest])].indexOf(true);
  };
  return recipes.filter((recipe) => rank(recipe) >= 0).sort((a, b) => rank(a) - rank(b));
}

/** Returns the toolchains and tools that mention every word. */
export function searchTools(entries: ToolEntry[], words: string[]): ToolEntry[] {
  return entries.filter(({ name, kind, description = '' }) => {
    const text = plain(`${name} ${kind === 'tool' ? 'tools' : 'toolchains compilers'} ${description}`);
    return wordsIn(words).every((word) => text.includes(word));
  });
}

function wordsIn(words: string[]): string[] {
  return words.flatMap((word) => plain(word).split(/\s+/)).filter(Boolean);
}

function plain(text: string): string {
  return text.toLowerCase().replaceAll('_', '-');
}
