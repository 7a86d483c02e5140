import { type CommandSpec, JSON_OPTION, TARGET_OPTIONS } from '../command.js';

export const update: CommandSpec<object> = {
  usage: 'update [libraries...]',
  summary: 'pin the newest commits of versions, tags and branches in needs.lock',
  options: [...TARGET_OPTIONS, JSON_OPTION],
  async run(invocation, names) {
    const { updatePins } = await import('../../declare/update-pins.js');
    const libraries = await updatePins(await invocation.openCheckout(), names, await invocation.targets());
    const lines = libraries.map(({ name, requested, previous, commit, tag, previousTag }) => {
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
    invocation.answer({ libraries }, lines);
  },
};
