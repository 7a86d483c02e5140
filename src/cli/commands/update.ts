import { type CommandSpec, JSON_OPTION, TARGET_OPTIONS } from '../command.js';

export const update: CommandSpec<object> = {
  usage: 'update [libraries...]',
  summary: 'pin the newest recipes, versions and commits in needs.lock',
  options: [...TARGET_OPTIONS, JSON_OPTION],
  async run(invocation, names) {
    const { updatePins } = await import('../../declare/update-pins.js');
    const { libraries, recipes, conda } = await updatePins(
      await invocation.openCheckout(),
      names,
      await invocation.targets(),
    );
    const ofRecipes = recipes.map(({ name, previous, version, changed }) => {
      if (previous === version) return `${name}: ${changed ? `${version}, with a changed recipe` : `still ${version}`}`;
      return `${name}: ${previous === null ? '' : `${previous} -> `}${version}`;
    });
    // A recipe's line says enough, unless its tag now names another commit.
    const isTold = ({ name, previous, commit }: (typeof libraries)[number]): boolean =>
      recipes.some((recipe) => recipe.name === name) && (previous ?? commit) === commit;
    const lines = libraries
      .filter((library) => !isTold(library))
      .map(({ name, requested, previous, commit, tag, previousTag }) => {
        const named = (hash: string, name: string | null): string =>
          name && name !== requested ? name : hash.slice(0, 12);
        const change =
          previous === commit
            ? 'still '
            : previous
              ? `${named(previous, previousTag === tag ? null : previousTag)} -> `
              : '';
        return `${name}: ${requested} is ${change}${named(commit, tag)}`;
      });
    const ofConda = conda.map(({ name, subdir, changes }) => {
      const told = changes.map(
        (each) => `${each.package} ${each.previous === null ? '' : `${each.previous} -> `}${each.version ?? 'gone'}`,
      );
      return `${name} for ${subdir}: ${told.join(', ') || 'still the same packages'}`;
    });
    invocation.answer({ libraries, recipes, ...(conda.length > 0 && { conda }) }, [...ofRecipes, ...lines, ...ofConda]);
  },
};
