import type { RecipeDescription } from '../../inspect/describe-recipe.js';
import type { ToolDescription } from '../../inspect/describe-tool.js';
import { type CommandSpec, JSON_OPTION, repeatable, TARGET_OPTIONS } from '../command.js';
import { formatTable } from '../format-table.js';

export const search: CommandSpec<object> = {
  usage: 'search [words...]',
  summary: 'find libraries, toolchains and tools in the catalogues by name, purpose or header',
  options: [JSON_OPTION],
  async run(invocation, words) {
    const { searchRecipes, searchTools } = await import('../../inspect/search-recipes.js');
    const { describeTool } = await import('../../inspect/describe-tool.js');
    const { toolEntries } = await import('../../needs/catalogue/tool-entries.js');
    const { provenVersions } = await import('../../needs/catalogue/choose-version.js');
    const catalogues = await (await invocation.openCheckout({ orEmpty: true })).catalogues();
    const recipes = searchRecipes(catalogues.all(), words).map((recipe) => ({
      name: recipe.name,
      proven: provenVersions(recipe),
      description: recipe.written.description ?? null,
      catalogue: recipe.origin,
    }));
    const rows = recipes.map(({ name, proven, description }) => [name, proven[0] ?? 'unproven', description ?? '']);
    const tools = searchTools(toolEntries(catalogues), words).map(describeTool);
    rows.push(...tools.map(({ name, kind, description }) => [name, `--${kind}`, description ?? '']));
    invocation.answer({ recipes, ...(tools.length > 0 && { tools }) }, formatTable(rows));
    if (rows.length > 0) return;
    const near = catalogues.nearest(words.join('-'));
    const advice = near ? `Did you mean "${near}"?` : '"needy add URL" declares any library from its source.';
    invocation.context.emit({ type: 'notice', message: `No recipe matches. ${advice}` });
    invocation.fail();
  },
};

export const info: CommandSpec<{ features?: string[] }> = {
  usage: 'info <recipe>',
  summary: "show a recipe's versions, features, dependencies and CMake targets",
  help: 'Write NAME@VERSION for another version than the newest proven one. A toolchain or a tool is shown too.',
  options: [repeatable('--features <names>', 'show it with these features on as well'), ...TARGET_OPTIONS, JSON_OPTION],
  async run(invocation, [name]) {
    const { describeRecipe } = await import('../../inspect/describe-recipe.js');
    const checkout = await invocation.openCheckout({ orEmpty: true });
    const features = (invocation.options.features ?? []).flatMap((list) => list.split(',')).filter(Boolean);
    const catalogues = await checkout.catalogues();
    const word = name!.split('@')[0]!;
    if (!catalogues.findByAnyName(word)) {
      const { toolEntries } = await import('../../needs/catalogue/tool-entries.js');
      const entry = toolEntries(catalogues).find((each) => each.name.toLowerCase() === word.toLowerCase());
      const tool = entry && (await import('../../inspect/describe-tool.js')).describeTool(entry);
      if (tool) return invocation.answer(tool, linesOfTool(tool));
    }
    const recipe = describeRecipe(name!, features, catalogues, await invocation.target());
    invocation.answer(recipe, linesOf(recipe));
  },
};

function linesOf(recipe: RecipeDescription): string[] {
  const { name, cmake, features, version } = recipe;
  const components = cmake.components.length > 0 ? ` COMPONENTS ${cmake.components.join(' ')}` : '';
  const facts = [
    ['Declare it', `${name}: ${version ? `^${version}` : '"*"'}`],
    ['Proven', recipe.proven.join(', ') || 'no version'],
    ['Licence', recipe.license],
    ['Homepage', recipe.homepage],
    ['Source', recipe.source],
    ['Catalogue', recipe.catalogue],
    ['Linkage', recipe.linkages.join(' or ') || 'headers only'],
    ['Depends on', recipe.dependencies.join(', ')],
    ['Needs programs', recipe.programs.join(', ')],
    ['CMake', cmake.package && `find_package(${cmake.package}${components})`],
    ['Targets', cmake.targets.join(' ')],
    ['pkg-config', recipe.pkgConfig.join(' ')],
  ];
  const featureRows = features.map((each) => [`  ${each.name}`, each.default ? 'default' : '', each.description ?? '']);
  return [
    recipe.description ? `${name}: ${recipe.description}` : name,
    '',
    ...formatTable(facts.flatMap(([label, value]) => (value ? [[label!, value]] : []))),
    ...(features.length > 0 ? ['', 'Features:', ...formatTable(featureRows)] : []),
  ];
}

function linesOfTool({ name, kind, description, version, hosts, homepage, catalogue }: ToolDescription): string[] {
  const facts = [
    ['Pin it', `needy add --${kind} ${name}`],
    ['Version', version ?? 'the newest'],
    ['Hosts', hosts.join(', ')],
    ...(homepage ? [['Homepage', homepage]] : []),
    ['Catalogue', catalogue],
  ];
  return [description ? `${name}: ${description}` : name, '', ...formatTable(facts)];
}
