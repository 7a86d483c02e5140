import * as fs from '../../host/fs.js';
import { workingSource } from '../../needs/dev-mode.js';
import { sourceDirectory } from '../../needs/layout.js';
import type { Checkout } from '../../plan/checkout.js';
import { linkOrder, type Node } from '../../plan/graph.js';
import { foldersBelow } from '../../toolchain/add-dependencies.js';
import type { Part, UsageReader } from '../usage.js';
import { aliasesOf } from './aliases-of.js';
import { type Config, findConfigs } from './find-configs.js';
import { globalProperty } from './global-property.js';
import { namesOf } from './names-of.js';

/** Returns the CMake lines that tell the provider which library answers to each name, and what each has installed. */
export async function describeLibraries(nodes: Node[], checkout: Checkout, reader: UsageReader): Promise<string[]> {
  const configs = new Map(nodes.map((node) => [node, findConfigs(node.prefix)]));
  // Where two libraries have a name, the one that is called so in the needs file comes first.
  const claims: ((node: Node) => string[])[] = [
    ({ subject }) => [subject.name],
    ({ definition }) => namesOf(definition),
    (node) => configs.get(node)!.map(({ name }) => name),
  ];
  const owners = new Map<string, string>();
  for (const claim of claims.toReversed())
    for (const node of nodes) for (const name of claim(node)) owners.set(name.toLowerCase(), node.subject.name);

  const lines = [...owners].map(([name, library]) => globalProperty(`NEEDY_ANSWERS_${name}`, [library]));
  for (const [node, own] of configs) {
    const { name } = node.subject;
    lines.push(
      globalProperty(`NEEDY_LIBRARY_${name}`, await describeLibrary(node, own, checkout, reader)),
      ...own.map((config) => globalProperty(`NEEDY_CONFIG_${name}_${config.name}`, describeConfig(config))),
    );
  }
  return lines;
}

async function describeLibrary(
  node: Node,
  configs: Config[],
  checkout: Checkout,
  reader: UsageReader,
): Promise<string[]> {
  const { cmake, recipe, project } = node.definition;
  const [parts, main] = [await reader.partsOf(node), await reader.mainPartsOf(node)];
  const { cflags } = await reader.usageOf(node, main, { isQuiet: true });
  const includes = [
    ...cflags.filter((flag) => /^-I./.test(flag)).map((flag) => flag.slice(2)),
    ...foldersBelow(
      linkOrder([node]).map(({ prefix }) => prefix),
      'include',
    ),
  ];
  return asArguments({
    FROM_RECIPE: recipe !== undefined,
    WITHOUT_CMAKE: project.type !== undefined && project.type !== 'cmake',
    VERSION: recipe?.version || main.map(versionOf).find(Boolean),
    PACKAGE: cmake?.package,
    SOURCE: sourceOf(node, checkout),
    COMPONENTS: cmake?.components,
    TARGETS: cmake?.targets,
    ALIASES: aliasesOf(node.definition),
    PARTS: parts.map(({ name }) => name).filter((name) => /^[\w.+-]+$/.test(name)),
    CONFIGS: configs.map(({ name }) => name),
    INCLUDES: [...new Set(includes)],
  });
}

function describeConfig({ folder, isAnyCase, hasVersion, exports }: Config): string[] {
  return asArguments({ FOLDER: folder, ANY_CASE: isAnyCase, HAS_VERSION: hasVersion, EXPORTS: exports });
}

/** Spells values as `cmake_parse_arguments` reads them. */
function asArguments(values: Record<string, string | string[] | boolean | null | undefined>): string[] {
  return Object.entries(values).flatMap(([keyword, value]) =>
    value === true ? [keyword] : value && value.length > 0 ? [keyword, value].flat() : [],
  );
}

/** Needy writes the version 0 into a .pc file if it knows none. */
function versionOf({ file }: Part): string | undefined {
  return file && /^Version:[ \t]*(?!0\s*$)(\d\S*)/m.exec(fs.readFileSync(file, 'utf8'))?.[1];
}

function sourceOf({ definition: { name, source } }: Node, { layout, devModes }: Checkout): string {
  if (devModes.get(name)?.enabled) return workingSource(layout, name, devModes.get(name));
  return source.kind === 'directory' ? source.path : sourceDirectory(layout, name);
}
