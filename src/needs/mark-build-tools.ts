import { suggest } from '../base/suggest.js';
import type { Document, ValuePath } from '../documents/document.js';
import type { LibraryDefinition, WrittenNeeds } from './definitions.js';

/** Marks the libraries that `toolchains` and `tools` name. A name that is no library's is an error. */
export function markBuildTools(
  { toolchains = {}, tools = [] }: WrittenNeeds,
  libraries: Map<string, LibraryDefinition>,
  document: Document,
): void {
  const mark = (name: string, at: ValuePath): void => {
    const library = libraries.get(name);
    if (!library) throw document.error(at, `names an unknown library "${name}"`, suggest(name, [...libraries.keys()]));
    library.isBuildTool = true;
  };
  for (const [name, { from }] of Object.entries(toolchains))
    if (from !== undefined) mark(from, ['toolchains', name, 'from']);
  tools.forEach((name, index) => mark(name, ['tools', index]));
}
