import path from 'node:path';
import { cmakeWord } from '../base/cmake.js';
import { isWithin } from '../base/paths.js';
import { shellLine } from '../base/shell.js';
import { isDirectory, readState, statOf } from '../host/files.js';
import { workingSource } from '../needs/dev-mode.js';
import { STATUS_FILE } from '../needs/layout.js';
import type { Checkout } from '../plan/checkout.js';
import { allNeededBy, linkOrder, type Node } from '../plan/graph.js';
import type { KeyInputs } from '../plan/key-inputs.js';
import { listContent } from '../sources/directory.js';
import { cmakePrefixes, foldersBelow, pkgConfigFolders } from '../toolchain/add-dependencies.js';
import { libraryFile } from '../toolchain/survey-libraries.js';
import { cmakeDeploy } from './cmake-deploy.js';
import { type Archive, findModuleLines } from './cmake-find-modules.js';
import { type Usage, UsageReader } from './usage.js';

/** What needy.cmake includes once the libraries are there. It lies in CMake's build folder, so its paths are absolute. */
export async function cmakeTargets(selected: Node[], checkout: Checkout): Promise<string> {
  const nodes = linkOrder(selected);
  const prefixes = nodes.map(({ prefix }) => prefix);
  const programs = [...nodes, ...nodes.flatMap(({ tools }) => tools)].filter(({ target }) => !target.isCross);
  const packages = pkgConfigFolders(prefixes).join(path.delimiter);
  const lines = [
    `list(INSERT CMAKE_PREFIX_PATH 0 ${words(cmakePrefixes(prefixes))})`,
    ...foldersBelow(prefixes, 'lib64')
      .toReversed()
      .map((folder) => `list(INSERT CMAKE_LIBRARY_PATH 0 ${cmakeWord(folder)})`),
    `if(CMAKE_CROSSCOMPILING)\n  list(INSERT CMAKE_FIND_ROOT_PATH 0 ${words(prefixes)})\nendif()`,
    `list(APPEND CMAKE_PROGRAM_PATH ${words(
      foldersBelow(
        programs.map(({ prefix }) => prefix),
        'bin',
      ),
    )})`,
    `string(JOIN "${path.delimiter}" _needy_packages ${cmakeWord(packages)} $ENV{PKG_CONFIG_PATH})`,
    'set(ENV{PKG_CONFIG_PATH} "${_needy_packages}")',
  ];
  const { compilerCache } = checkout.context;
  const launchers = (checkout.settings['compiler-cache'] && compilerCache ? ['C', 'CXX', 'ASM'] : []).map(
    (language) =>
      `if(NOT CMAKE_${language}_COMPILER_LAUNCHER)\n  set(CMAKE_${language}_COMPILER_LAUNCHER ${words([...compilerCache!])})\nendif()`,
  );
  const reader = new UsageReader(checkout);
  const targets = (await Promise.all(nodes.map((node) => targetsOf(node, reader)))).flat();
  const modules = findModuleLines((await Promise.all(nodes.map((node) => archivesOf(node, reader)))).flat());
  const watched = `set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${words(watchedFiles(nodes, checkout))})`;
  return `${[...(nodes.length > 0 ? lines : []), ...launchers, ...targets, ...modules, cmakeDeploy(selected, checkout), watched].join('\n')}\n`;
}

function words(texts: string[]): string {
  return [...new Set(texts)].map(cmakeWord).join(' ');
}

/** Defines needy::LIBRARY, and needy::LIBRARY::PART for each of the library's .pc files. */
async function targetsOf(node: Node, reader: UsageReader): Promise<string[]> {
  const name = `needy::${node.subject.name}`;
  const targets = [targetOf(name, node, await reader.usageOf(node, await reader.mainPartsOf(node)))];
  // CMake refuses a target with any other character in its name.
  for (const part of (await reader.partsOf(node)).filter((each) => /^[\w.+-]+$/.test(each.name)))
    targets.push(targetOf(`${name}::${part.name}`, node, await reader.usageOf(node, [part], { isQuiet: true })));
  return targets;
}

/** The library's static files, each with all that must follow it on the link line. */
async function archivesOf(node: Node, reader: UsageReader): Promise<Archive[]> {
  const inherited: string[] = [];
  for (const below of linkOrder(node.dependencies))
    inherited.push(...linkItems(below, await reader.usageOf(below, await reader.mainPartsOf(below))));
  const archives: Archive[] = [];
  for (const part of await reader.partsOf(node)) {
    const usage = await reader.usageOf(node, [part], { isQuiet: true });
    const folders = usage.libs.filter((flag) => /^-L./.test(flag) && !isWithin(node.prefix, flag.slice(2)));
    const linked = linkItems(node, usage);
    for (const file of part.archives) {
      // A .pc file may also list the archives that its first one needs. Their own .pc files describe those better.
      const known = archives.find((archive) => archive.file === file);
      if (known && file !== part.archives[0]) continue;
      archives.push({
        file,
        names: [node.subject.name, part.name],
        needs: [...folders, ...linked.slice(linked.indexOf(file) + 1), ...inherited],
        packageHome: part.author === 'library' ? undefined : node.prefix,
      });
    }
  }
  return archives;
}

/** Linker flags as `target_link_libraries` takes them, with the workspace's libraries as whole paths. */
function linkItems(node: Node, { libs }: Usage): string[] {
  // CMake would take the second word of such a pair for a library.
  const isPaired = (flag: string | undefined): boolean =>
    /^-(\w*framework|u|z|T|Xlinker|force_load|weak_library)$/.test(flag ?? '');
  const homes = linkOrder([node]).map(({ prefix }) => prefix);
  return libs.flatMap((flag, index) => {
    if (isPaired(libs[index - 1])) return `${libs[index - 1]} ${flag}`;
    return isPaired(flag) || flag.startsWith('-L')
      ? []
      : (homes.map((home) => libraryFile(flag, home)).find(Boolean) ?? flag);
  });
}

function targetOf(name: string, node: Node, usage: Usage): string {
  const { cflags, libs } = usage;
  const folders = (flags: string[], kind: string): string[] =>
    flags
      .filter((flag) => flag.startsWith(kind))
      .map((flag) => flag.slice(2))
      .filter(isDirectory);
  // CMake drops repeated options, which would part "-isystem A -isystem B".
  const options = cflags.filter((flag) => !/^-I./.test(flag));
  const properties = {
    INCLUDE_DIRECTORIES: words([...foldersBelow([node.prefix], 'include'), ...folders(cflags, '-I')]),
    COMPILE_OPTIONS: options.length > 0 ? cmakeWord(`SHELL:${shellLine(options)}`) : '',
    LINK_DIRECTORIES: words(folders(libs, '-L')),
    LINK_LIBRARIES: [...linkItems(node, usage), ...node.dependencies.map(({ subject }) => `needy::${subject.name}`)]
      .map(cmakeWord)
      .join(' '),
  };
  const settings = Object.entries(properties)
    .filter(([, value]) => value)
    .map(([property, value]) => `  set_property(TARGET ${name} PROPERTY INTERFACE_${property} ${value})\n`);
  return `if(NOT TARGET ${name})\n  add_library(${name} INTERFACE IMPORTED GLOBAL)\n${settings.join('')}endif()`;
}

/** A status is among them because another build folder, with other flags, may replace a library. */
function watchedFiles(nodes: Node[], { layout, devModes, settings }: Checkout): string[] {
  const inputsOf = ({ definition: { name, source, patches, inputs }, prefix }: Node): string[] => {
    const status = path.join(prefix, STATUS_FILE);
    const named = Object.keys(readState<{ receipt: { inputs: KeyInputs } }>(status)?.receipt.inputs.files ?? {});
    const own = devModes.get(name)?.enabled
      ? workingSource(layout, name, devModes.get(name))
      : source.kind === 'directory' && source.path;
    return [status, ...patches, ...inputs, ...named.map((file) => path.join(layout.root, file)), ...(own ? [own] : [])];
  };
  const all = [...new Set([...nodes, ...nodes.flatMap(allNeededBy)])].flatMap(inputsOf);
  return [layout.needsFile, layout.lockFile, ...settings.files, path.join(layout.workspace, 'config.json'), ...all]
    .flatMap((file) =>
      isDirectory(file) ? [file, ...listContent(file, [layout.workspace]).map((entry) => entry.file)] : file,
    )
    .filter((file) => statOf(file) && !/[;|]/.test(file));
}
