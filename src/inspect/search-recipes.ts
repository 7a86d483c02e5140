import type { Recipe } from '../needs/catalogue/recipe.js';

/** Returns the recipes that mention every word, those that have the words in their own names first. */
export function searchRecipes(recipes: Recipe[], words: string[]): Recipe[] {
  const wanted = words.flatMap((word) => plain(word).split(/\s+/)).filter(Boolean);
  const rank = ({ name, written }: Recipe): number => {
    const names = [name, written['other-names'], written.vcpkg, written.conan, written.cmake?.package];
    const rest = [written.description, written.headers, written['pkg-config'], Object.keys(written.features ?? {})];
    const has = (texts: (string | string[] | undefined)[]): boolean =>
      wanted.every((word) => plain(texts.flat().join(' ')).includes(word));
    return [plain(name) === wanted.join(' '), has([name]), has(names), has([...names, ...rest])].indexOf(true);
  };
  return recipes.filter((recipe) => rank(recipe) >= 0).sort((a, b) => rank(a) - rank(b));
}

function plain(text: string): string {
  return text.toLowerCase().replaceAll('_', '-');
}
