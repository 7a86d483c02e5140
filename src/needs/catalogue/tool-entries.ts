import path from 'node:path';
import type { WrittenTool } from '#generated/tool-file';
import validate from '#validators/tool';
import needsSchema from '../../../schemas/needs.schema.json';
import toolSchema from '../../../schemas/tool.schema.json';
import { compareText } from '../../base/canonical-json.js';
import { conform } from '../../documents/conform.js';
import { Document } from '../../documents/document.js';
import { readText } from '../../documents/read-text.js';
import { namesIn } from '../../host/files.js';
import { hasOwnSource } from '../define-library.js';
import { keysOf, type WrittenLibrary } from '../definitions.js';
import { BUILT_IN, type Catalogues } from './catalogues.js';

const TOOL_FORMAT = 1;

export type ToolKind = 'toolchain' | 'tool';

/** A file of a catalogue's folder `toolchains` or `tools`: what `needy add` writes to pin a compiler or a program. */
export interface ToolEntry extends WrittenTool {
  name: string;
  kind: ToolKind;
  origin: string;
  library: WrittenLibrary;
}

/** Reads the catalogues' toolchains and then their tools, by name. Of two with one name, the earlier catalogue's counts. */
export function toolEntries(catalogues: Catalogues): ToolEntry[] {
  return (['toolchain', 'tool'] as const).flatMap((kind) => {
    const found = new Map<string, ToolEntry>();
    for (const { origin, folder } of catalogues.folders) {
      for (const base of namesIn(path.join(folder, `${kind}s`))) {
        const name = /^([A-Za-z0-9][\w.+-]*)\.ya?ml$/.exec(base)?.[1];
        if (name === undefined || found.has(name)) continue;
        const file = path.join(folder, `${kind}s`, base);
        const label = origin === BUILT_IN ? file : `${origin}/${kind}s/${base}`;
        found.set(name, { name, kind, origin, ...readTool(file, label, kind) });
      }
    }
    return [...found.values()].sort((a, b) => compareText(a.name, b.name));
  });
}

/** Returns the labels of the hosts that an entry has a source for. */
export function hostsOf({ archives, conda }: WrittenLibrary): string[] {
  const source = conda ?? archives;
  return typeof source === 'object' && !Array.isArray(source) ? Object.keys(source) : ['*'];
}

function readTool(file: string, label: string, kind: ToolKind): WrittenTool & { library: WrittenLibrary } {
  const document = new Document(readText(file, label), (line) => ({ place: `${label}:${line}` }));
  if (document.value instanceof Map && Number(document.value.get('format')) > TOOL_FORMAT)
    throw document.error(['format'], 'is that of a newer Needy', 'upgrade Needy');
  const written = conform<WrittenTool>(document, [toolSchema, needsSchema], validate);
  const library = keysOf(written.library);
  if (!hasOwnSource(library)) throw document.error(['library'], 'has no source', 'add "conda" or "archives"');
  const hasToolchains = Object.keys(written.toolchains ?? {}).length > 0;
  if (kind === 'toolchain' && !hasToolchains)
    throw document.error([], 'needs "toolchains"', 'add an entry "host" with the "cc" and "cxx" of the library');
  if (kind === 'tool' && hasToolchains)
    throw document.error(['toolchains'], 'is not for a tool', 'move the file into the folder "toolchains"');
  return { ...written, library };
}
