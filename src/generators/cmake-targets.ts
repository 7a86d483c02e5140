import path from 'node:path';
import { cmakeWord } from '../base/cmake.js';
import { memo } from '../base/memo.js';
import { shellLine } from '../base/shell.js';
import { isDirectory } from '../host/files.js';
import { installationsOf } from '../needs/layout.js';
import type { Checkout } from '../plan/checkout.js';
import { isOnlyToolchain, linkOrder, type Node } from '../plan/graph.js';
import { cmakePrefixes, foldersBelow, pkgConfigFolders } from '../toolchain/add-dependencies.js';
import type { CMakeVariables } from '../toolchain/cmake-flags.js';
import type { Target } from '../toolchain/targets.js';
import { readyPackageHome } from '../workspace/stand-in-packages.js';
import { choicesForProgram } from './choices-for-program.js';
import { cmakeDeploy } from './cmake-deploy.js';
import { findModuleLines } from './cmake-find-modules.js';
import { lateChoicesCheck } from './cmake-late-choices.js';
import { retargetScript } from './cmake-retarget.js';
import { forgetStaleFindings } from './cmake-stale-findings.js';
import { watchedFiles } from './cmake-watched-files.js';
import { describeLibraries } from './cmake/describe-libraries.js';
import { findableFiles } from './cmake/findable-files.js';
import { globalIncludes } from './cmake/global-includes.js';
import { offerHostTools } from './cmake/host-tools.js';
import { launcherLines } from './cmake/launcher-lines.js';
import { linkItems } from './cmake/link-items.js';
import { withoutProvider } from './cmake/without-provider.js';
import { writeStaticPackages } from './cmake/write-static-packages.js';
import { openProgramToolchain } from './toolchain/open-program-toolchain.js';
import { otherCompilerCheck } from './toolchain/other-compiler-check.js';
import { type Usage, UsageReader } from './usage.js';

/** One set of installations, and the configurations of a build folder that use it. */
export interface Installed {
  configurations: string[];
  target: Target;
  /** The program's libraries, without the build tools. */
  selected: Node[];
  /** The installations of the needs file's `tools`. */
  toolPrefixes: string[];
}

/**
 * Returns the text of targets.cmake, which needy.cmake includes once the libraries are installed, and writes the files
 * that it names. They lie in `folder`, which is in CMake's build folder and is not committed, so their paths are
 * absolute. `given` holds CMake's choices, if the build folder is to be checked against them.
 */
export async function cmakeTargets(
  sets: Installed[],
  checkout: Checkout,
  folder: string,
  given: CMakeVariables | undefined,
): Promise<string> {
  // find_package can search only one set. Release's suits it best, since its files have no postfix in their names.
  const primary = sets.find(({ target }) => target.profile?.choices.buildType !== 'debug') ?? sets[0]!;
  const nodes = linkOrder(primary.selected);
  const prefixes = nodes.map(({ prefix }) => prefix);
  const ofLibraries = [...nodes, ...nodes.flatMap((node) => node.tools.filter((tool) => !isOnlyToolchain(tool, node)))];
  const programs = [
    ...primary.toolPrefixes,
    ...ofLibraries.flatMap(({ target, prefix }) => (target.isCross ? [] : prefix)),
  ];
  const pinned = await openProgramToolchain(checkout, primary.target, { ifInstalled: true });
  const isProvider = Boolean(given?.PROVIDER);
  const reader = new UsageReader(checkout);
  const tools = offerHostTools(nodes, path.join(folder, 'tools'));
  const staticPackages = isProvider ? [path.join(folder, 'pkgconfig')] : [];
  if (isProvider) await writeStaticPackages(nodes, staticPackages[0]!, reader);
  const homes = await Promise.all(nodes.map((node) => readyPackageHome(node, node.prefix, checkout)));
  const packages = [...staticPackages, ...pkgConfigFolders(homes)].join(path.delimiter);
  const modules = findModuleLines((await Promise.all(nodes.map((node) => findableFiles(node, reader)))).flat());
  const searchPaths = searchPathLines(
    [...tools.prefixes, ...prefixes],
    programs,
    modules.length > 0 ? [path.join(folder, 'modules')] : [],
  );
  const lines = [
    ...(given ? [forgetStaleFindings(checkout.layout.workspace, [...prefixes, ...programs])] : []),
    // The provider's first request may come from any scope, so each later one adds the paths to its own.
    ...(isProvider ? ['macro(_needy_add_search_paths)', ...searchPaths, 'endmacro()'] : searchPaths),
    `string(JOIN "${path.delimiter}" _needy_packages ${cmakeWord(packages)} $ENV{PKG_CONFIG_PATH})`,
    'set(ENV{PKG_CONFIG_PATH} "${_needy_packages}")',
    ...tools.lines,
    ...globalIncludes(sets, isProvider),
  ];
  const own = isProvider
    ? await describeLibraries(nodes, checkout, reader)
    : [...(await launcherLines(checkout)), ...withoutProvider(nodes, tools.lines.length > 0)];
  const targets =
    sets.length === 1
      ? [...(await targetsOf(nodes, 'needy', reader)).values()]
      : await targetsByConfiguration(sets, primary, checkout, reader);
  const checks =
    given && nodes.length > 0
      ? [
          lateChoicesCheck(
            sets.map(({ target }) => target.profile!.choices),
            given,
            nodes.some(({ definition }) => !definition.isOnlyC),
          ),
        ]
      : [];
  const watched = `set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${words(
    watchedFiles(
      sets.flatMap(({ selected }) => linkOrder(selected)),
      checkout,
    ),
  )})`;
  return `${[...(nodes.length + programs.length > 0 ? lines : []), ...own, ...targets, ...modules, ...checks, ...(pinned && nodes.length > 0 ? [otherCompilerCheck(pinned)] : []), cmakeDeploy(primary.selected, checkout), watched].join('\n')}\n`;
}

/** Returns the lines that put the libraries on the search paths of the present scope. Running them again adds nothing. */
function searchPathLines(prefixes: string[], programs: string[], modules: string[]): string[] {
  const add = (variable: string, folders: string[], how = `INSERT ${variable} 0`): string[] =>
    folders.length > 0 ? [`list(${how} ${words(folders)})`, `list(REMOVE_DUPLICATES ${variable})`] : [];
  return [
    ...add('CMAKE_PREFIX_PATH', cmakePrefixes(prefixes)),
    ...add('CMAKE_LIBRARY_PATH', foldersBelow(prefixes, 'lib64')),
    'if(CMAKE_CROSSCOMPILING)',
    ...add('CMAKE_FIND_ROOT_PATH', prefixes),
    'endif()',
    ...add('CMAKE_PROGRAM_PATH', foldersBelow(programs, 'bin'), 'APPEND CMAKE_PROGRAM_PATH'),
    ...add('CMAKE_MODULE_PATH', modules, 'APPEND CMAKE_MODULE_PATH'),
  ];
}

function words(texts: string[]): string {
  return [...new Set(texts)].map(cmakeWord).join(' ');
}

/** Defines NAMESPACE::LIBRARY, and NAMESPACE::LIBRARY::PART for each .pc file. The result is by what follows the namespace. */
async function targetsOf(nodes: Node[], namespace: string, reader: UsageReader): Promise<Map<string, string>> {
  const targets = new Map<string, string>();
  for (const node of nodes) {
    const define = (name: string, usage: Usage): unknown =>
      targets.set(name, targetOf(`${namespace}::${name}`, namespace, node, usage));
    define(node.subject.name, await reader.usageOf(node, await reader.mainPartsOf(node)));
    // Some parts get no target, because CMake refuses a target name with any character outside this set.
    for (const part of (await reader.partsOf(node)).filter((each) => /^[\w.+-]+$/.test(each.name)))
      define(`${node.subject.name}::${part.name}`, await reader.usageOf(node, [part], { isQuiet: true }));
  }
  return targets;
}

/** For a multi-config generator: each set gets targets of its own, and needy::LIBRARY picks among them. */
async function targetsByConfiguration(
  sets: Installed[],
  primary: Installed,
  { layout }: Checkout,
  reader: UsageReader,
): Promise<string[]> {
  const [lines, choices] = [[] as string[], new Map<string, string[]>()];
  for (const { configurations, selected } of sets) {
    const namespace = `needy-${configurations[0]}`;
    for (const [name, text] of await targetsOf(linkOrder(selected), namespace, reader)) {
      lines.push(text);
      memo(choices, name, () => []).push(...configurations.map((each) => `$<$<CONFIG:${each}>:${namespace}::${name}>`));
    }
  }
  for (const [name, linked] of choices)
    lines.push(interfaceTarget(`needy::${name}`, { LINK_LIBRARIES: linked.join(' ') }));
  const others = sets
    .filter((set) => set !== primary)
    .flatMap(({ configurations, target }) =>
      configurations.map((each): [string, string] => [each, installationsOf(layout, target)]),
    );
  return [...lines, retargetScript(installationsOf(layout, primary.target), others)];
}

function targetOf(name: string, namespace: string, node: Node, usage: Usage): string {
  const { cflags, libs } = usage;
  const { cxxStandard } = choicesForProgram(node);
  const folders = (flags: string[], kind: string): string[] =>
    flags
      .filter((flag) => flag.startsWith(kind))
      .map((flag) => flag.slice(2))
      .filter(isDirectory);
  // The options are passed as one SHELL: item. CMake drops repeated words, which would break "-isystem A -isystem B".
  const options = cflags.filter((flag) => !/^-I./.test(flag));
  const properties = {
    INCLUDE_DIRECTORIES: words([...foldersBelow([node.prefix], 'include'), ...folders(cflags, '-I')]),
    COMPILE_OPTIONS: options.length > 0 ? cmakeWord(`SHELL:${shellLine(options)}`) : '',
    // A program that includes the library's headers must use at least the library's standard.
    COMPILE_FEATURES: cxxStandard ? `$<$<BOOL:\${CMAKE_CXX_COMPILER_LOADED}>:cxx_std_${cxxStandard}>` : '',
    LINK_DIRECTORIES: words(folders(libs, '-L')),
    LINK_LIBRARIES: [
      ...linkItems(node, usage),
      ...node.dependencies.map(({ subject }) => `${namespace}::${subject.name}`),
    ]
      .map(cmakeWord)
      .join(' '),
  };
  return interfaceTarget(name, properties);
}

function interfaceTarget(name: string, properties: Record<string, string>): string {
  const settings = Object.entries(properties)
    .filter(([, value]) => value)
    .map(([property, value]) => `  set_property(TARGET ${name} PROPERTY INTERFACE_${property} ${value})\n`);
  return `if(NOT TARGET ${name})\n  add_library(${name} INTERFACE IMPORTED GLOBAL)\n${settings.join('')}endif()`;
}
