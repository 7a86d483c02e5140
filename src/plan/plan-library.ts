import path from 'node:path';
import type { Environment } from '../base/context.js';
import { type Digest, digestOf } from '../base/digest.js';
import { NeedyError } from '../base/errors.js';
import { memo } from '../base/memo.js';
import type { Key, KeyHash } from '../cache/object-keys.js';
import { openCache } from '../cache/open-cache.js';
import { stateFolder } from '../config/state-folder.js';
import { hashInputs } from '../distribution/receipt.js';
import type { Places } from '../distribution/relocate-text.js';
import { isDirectory, isFile, realPathOf } from '../host/files.js';
import type { LibraryDefinition } from '../needs/definitions.js';
import { workingSource } from '../needs/dev-mode.js';
import { stringsIn } from '../needs/fields.js';
import { installationsOf } from '../needs/layout.js';
import { type BuildChoices, choicesFor } from '../needs/profile.js';
import { hasSteps, isPrebuilt, usesCompiler } from '../needs/uses-compiler.js';
import { describeDeclared } from '../projects/system-inputs/describe-declared.js';
import { type CompilerAnswers, SystemSearch } from '../projects/system-inputs/system-search.js';
import { type Patch, readPatch } from '../sources/patches.js';
import type { Source } from '../sources/source.js';
import type { Kit } from '../toolchain/kits/kit.js';
import { describePackage, type PackageDescription } from '../toolchain/pkg-config.js';
import { flagVariablesOf } from '../toolchain/profile-flags.js';
import { declaredEnvironment, type SelectedEnvironment } from '../toolchain/select-environment.js';
import type { CompilerProbes, Toolchain } from '../toolchain/toolchain.js';
import { FILE_VARIABLES } from '../toolchain/variables.js';
import type { Checkout } from './checkout.js';
import { describeProject } from './describe-project.js';
import { idOf, isOnlyToolchain, type Node } from './graph.js';
import { findKeyedPaths, hashFiles, type KeyedPath } from './hash-files.js';
import { inInstallations } from './in-installations.js';
import { describeChoices, describeSource, type KeyInputs, REVISION, withoutEmptyMembers } from './key-inputs.js';
import type { Pins } from './pins.js';
import { digestOfPlugin, pluginsFor } from './plan-plugins.js';
import { choiceFields, environmentFor, fieldsOf, identifyToolchain, kitFor } from './plan-toolchain.js';
import { digestOfCredentials, portable, portableText, ROOT_TOKEN, WORKSPACE_TOKEN } from './portable.js';
import { resolveSource } from './resolve-source.js';

/** A library with its key, and all that a build needs to match that key. */
export interface PlannedLibrary extends Node {
  dependencies: PlannedLibrary[];
  tools: PlannedLibrary[];
  toolchainFrom: PlannedLibrary | undefined;
  hostToolchainFrom: PlannedLibrary | undefined;
  key: Key;
  inputs: KeyInputs;
  source: Source;
  /** The folder that it is built from. */
  sourceFolder: string;
  isDev: boolean;
  /** In dev mode, from a folder that is the user's. */
  isOwnCheckout: boolean;
  patches: Patch[];
  /** The plugin scripts that may build this library, by name. */
  plugins: Map<string, string>;
  environment: SelectedEnvironment;
  toolchain: Toolchain;
  /** What the profile says for this library. */
  choices: BuildChoices;
  places: Places;
  /** Hashes the project's files again, to tell whether they changed during a build. */
  hashFiles(): Record<string, Digest>;
  /** Every file that those digests cover. */
  keyedFiles(): string[];
  /** Its build's variables, before the paths of its dependencies are added. */
  declaredEnvironment: Environment;
  /** Finds headers and libraries of the system as its build would. */
  searchSystem(): SystemSearch;
}

export interface Planning {
  checkout: Checkout;
  pins: Pins;
  probes: CompilerProbes;
  compilerAnswers: CompilerAnswers;
  /** By target. */
  kits: Map<string, Promise<Kit>>;
  /** Plans a dependency. */
  plan(node: Node): Promise<PlannedLibrary>;
}

/** Computes one library's key, after planning its dependencies and tools. No source is fetched. */
export async function planLibrary(given: Node, planning: Planning): Promise<PlannedLibrary> {
  const { layout } = planning.checkout;
  const installations = installationsOf(layout, given.target);
  const keyedProject = given.definition.project;
  const node = {
    ...given,
    definition: { ...given.definition, project: inInstallations(keyedProject, layout, installations) },
  };
  const { definition, target } = node;
  const choices = choicesFor(definition, target.profile);
  const excluded = ownPaths(node, planning.checkout);
  const devMode = planning.checkout.devModes.get(definition.name);
  const sourceFolder = workingSource(layout, definition.name, devMode);
  const [isDev, isOwnCheckout] = [devMode?.enabled ?? false, Boolean(devMode?.enabled && devMode.path)];
  const kit = await memo(planning.kits, idOf({ ...node.subject, name: '' }), () => kitFor(node, planning.checkout));
  const environment = { ...environmentFor(node, kit, planning.checkout), ofProfile: flagVariablesOf(choices) };
  const declared = declaredEnvironment(environment, definition.project.environment, fieldsOf(node, layout, 1));
  const patches = readPatches(definition);
  const plugins = pluginsFor(node);
  const planIfAny = async (other: Node | undefined): Promise<PlannedLibrary | undefined> =>
    other && planning.plan(other);
  const [toolchainFrom, hostToolchainFrom] = [
    await planIfAny(node.toolchainFrom),
    await planIfAny(node.hostToolchainFrom),
  ];
  const [source, toolchain, packages, dependencies, tools] = await Promise.all([
    isOwnCheckout ? ownCheckout(definition, sourceFolder) : resolveSource(definition, excluded, planning.pins),
    identifyToolchain(node, kit, declared, { ...planning, pinnedKey: toolchainFrom?.key.hash }),
    describeSystemDependencies(definition, declared, planning.checkout),
    Promise.all(node.dependencies.map((dependency) => planning.plan(dependency))),
    Promise.all(node.tools.map((tool) => planning.plan(tool))),
  ]);

  const searchSystem = (): SystemSearch => new SystemSearch({ toolchain, target }, declared, planning.compilerAnswers);
  const written = {
    project: describeProject(keyedProject),
    profile: describeChoices(choices, Boolean(kit.isMsvc)),
    environment: environment.keyed,
    ...(usesCompiler(definition) && { toolchain: toolchain.identity, targetSettings: kit.settings }),
  };
  const told = portable(written, layout);
  const allPackages = { ...packages, ...node.overrides };
  const compilerArguments = Object.values(usesCompiler(definition) ? toolchain.compilers : {}).map(({ args }) => args);
  const steering = [
    ...FILE_VARIABLES.map((name) => declared[name]),
    definition.project['cmake-options']?.CMAKE_TOOLCHAIN_FILE,
  ];
  const search = {
    layout,
    libraries: node.needs.libraries,
    excluded,
    texts: stringsIn(told),
    values: {
      ...portable({ ...environment.named, ...keyedProject.environment }, layout),
      platform: target.identifier,
      architecture: target.architecture,
      ...choiceFields(choices),
    },
    files: steering.filter((file): file is string => path.isAbsolute(file ?? '')),
  };
  const keyedPaths = (): KeyedPath[] => findKeyedPaths(definition, search);
  // A prebuilt library links its dependencies only in the user's program, so they can't change what it installs.
  const builtOn = isPrebuilt(definition) && !hasSteps(definition) ? [] : dependencies;
  const keyedTools = tools.filter((tool) => usesCompiler(definition) || !isOnlyToolchain(tool, node));
  const inputs = withoutEmptyMembers({
    revision: REVISION,
    name: definition.name,
    platform: target.platform,
    architecture: target.architecture,
    source: portable(describeSource(source), layout),
    patches: patches.map(({ content }) => digestOf(content)),
    ...told,
    plugins: Object.fromEntries([...plugins].map(([name, script]) => [name, digestOfPlugin(script)])),
    dev: isDev,
    suffix: definition.suffix,
    files: hashFiles(keyedPaths(), layout),
    dependencies: hashesOf(builtOn, (dependency) => dependency.subject.name),
    tools: hashesOf(keyedTools, ({ subject }) => `${subject.name} for ${subject.target}`),
    packages: portable(allPackages, layout),
    systemFiles: describeDeclared(definition, searchSystem()),
    variables: Object.fromEntries(
      Object.entries(environment.named).map(([name, value]) => [name, digestOf(portableText(value, layout))]),
    ),
    credentials: digestOfCredentials([written, allPackages, environment.named, compilerArguments]),
    passEnvironment: [...new Set(definition.passEnvironment)].sort(),
    workspace: definition.relocatable ? undefined : installations,
  });

  const knowsRoot = stringsIn([told, inputs.packages, portable(environment.named, layout)]).some((text) =>
    text.replaceAll(WORKSPACE_TOKEN, '').includes(ROOT_TOKEN),
  );
  return {
    ...node,
    dependencies,
    tools,
    toolchainFrom,
    hostToolchainFrom,
    key: {
      namespace: definition.namespace,
      platform: target.platform,
      architecture: target.architecture,
      hash: hashInputs(inputs),
    },
    inputs,
    source,
    sourceFolder,
    isDev,
    isOwnCheckout,
    patches,
    plugins,
    environment,
    toolchain,
    places: {
      workspace: installations,
      shared: installations === layout.workspace ? undefined : layout.workspace,
      root: knowsRoot || dependencies.some(({ places }) => places.root) ? layout.root : undefined,
    },
    hashFiles: () => hashFiles(keyedPaths(), layout),
    keyedFiles: () =>
      keyedPaths().flatMap(
        ({ file, entries }) => entries?.flatMap((entry) => (entry.type === 'file' ? entry.file : [])) ?? file,
      ),
    choices,
    declaredEnvironment: declared,
    searchSystem,
  };
}

/**
 * Lists the paths that Needy itself writes, which never count as a library's content. Callers rely on the workspace
 * being first.
 */
function ownPaths({ needs }: Node, { layout, settings, context }: Checkout): string[] {
  const folders = [...settings['build-caches'], ...needs.caches]
    .map((spec) => openCache(spec, context))
    .filter((cache) => !cache.needsNetwork);
  const paths = [
    layout.workspace,
    layout.lockFile,
    settings['cache.directory'],
    stateFolder(context.environment),
    ...folders.map(({ id }) => id),
  ];
  return paths.map(realPathOf);
}

function hashesOf(libraries: PlannedLibrary[], label: (library: PlannedLibrary) => string): Record<string, KeyHash> {
  return Object.fromEntries(libraries.map((library) => [label(library), library.key.hash]));
}

function readPatches(definition: LibraryDefinition): Patch[] {
  const isGuess = definition.recipe?.version === undefined;
  const ofRecipe = definition.recipePatches.map(({ file, text }) => ({
    ...readPatch(file, Buffer.from(text)),
    isGuess,
  }));
  const own = definition.patches.map((file, index) => {
    if (!isFile(file))
      throw definition.error(['patches', index], `names no file: ${file}`, 'paths start at the needs file');
    return readPatch(file);
  });
  return [...ofRecipe, ...own];
}

/** A dev build is never stored, so its content needs no digest. */
function ownCheckout({ name }: LibraryDefinition, folder: string): Source {
  if (isDirectory(folder)) return { kind: 'directory', path: folder, excluded: [], digest: digestOf(folder) };
  throw new NeedyError('workspace', `${name} is in dev mode with the folder ${folder}, which is gone`, {
    hint: `run "needy dev disable ${name}"`,
  });
}

async function describeSystemDependencies(
  { name, systemDependencies }: LibraryDefinition,
  environment: Environment,
  { context }: Checkout,
): Promise<Record<string, PackageDescription>> {
  const describe = async (wanted: string): Promise<[string, PackageDescription]> => {
    const description = await describePackage(wanted, environment, context);
    if (description) return [wanted, description];
    throw new NeedyError('missing-tool', `${name}: pkg-config does not find its system dependency "${wanted}"`, {
      hint: "install pkg-config and that library's development package, or add its folder to PKG_CONFIG_PATH",
    });
  };
  return Object.fromEntries(await Promise.all(systemDependencies.map(describe)));
}
