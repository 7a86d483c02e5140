import { isWithin } from '../../base/paths.js';
import { isDirectory } from '../../host/files.js';
import { linkOrder, type Node } from '../../plan/graph.js';
import { foldersBelow } from '../../toolchain/add-dependencies.js';
import { libraryFile } from '../../toolchain/survey-libraries.js';
import type { Findable } from '../cmake-find-modules.js';
import type { UsageReader } from '../usage.js';
import { linkItems } from './link-items.js';

/** Returns those of a library's files to which a Find module's result lacks something, each with what it lacks. */
export async function findableFiles(node: Node, reader: UsageReader): Promise<Findable[]> {
  const { items: inherited, includes } = await usageOfDependencies(node, reader);
  const found: Findable[] = [];
  for (const part of await reader.partsOf(node)) {
    const names = [node.subject.name, part.name];
    const usage = await reader.usageOf(node, [part], { isQuiet: true });
    const folders = usage.libs.filter((flag) => /^-L./.test(flag) && !isWithin(node.prefix, flag.slice(2)));
    const linked = linkItems(node, usage);
    for (const file of part.archives) {
      // A .pc file may also list the archives that its first archive needs. If one of those is already known, it is
      // skipped, because its own .pc file describes it better.
      if (file !== part.archives[0] && found.some((known) => known.file === file)) continue;
      const needs = [...folders, ...linked.slice(linked.indexOf(file) + 1), ...inherited];
      found.push({ file, names, needs, includes, packageHome: part.author === 'library' ? undefined : node.prefix });
    }
    // A shared library records the libraries that it needs, so it can lack only headers.
    const shared = part.libs
      .flatMap((flag) => libraryFile(flag, part.home) ?? [])
      .filter((file) => !part.archives.includes(file));
    if (includes.length > 0)
      found.push(...shared.map((file) => ({ file, names, needs: [], includes, packageHome: undefined })));
  }
  return found;
}

async function usageOfDependencies(node: Node, reader: UsageReader): Promise<{ items: string[]; includes: string[] }> {
  const [items, includes] = [[] as string[], [] as string[]];
  for (const below of linkOrder(node.dependencies)) {
    const usage = await reader.usageOf(below, await reader.mainPartsOf(below));
    items.push(...linkItems(below, usage));
    includes.push(
      ...foldersBelow([below.prefix], 'include'),
      ...usage.cflags.flatMap((flag) => /^-I(.+)/s.exec(flag)?.[1] ?? []),
    );
  }
  // CMake refuses an imported target whose header folder doesn't exist.
  return { items, includes: [...new Set(includes)].filter(isDirectory) };
}
