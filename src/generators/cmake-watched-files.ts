import path from 'node:path';
import { isDirectory, readState, statOf } from '../host/files.js';
import { workingSource } from '../needs/dev-mode.js';
import { STATUS_FILE } from '../needs/layout.js';
import type { Checkout } from '../plan/checkout.js';
import { allNeededBy, type Node } from '../plan/graph.js';
import type { KeyInputs } from '../plan/key-inputs.js';
import { listContent } from '../sources/directory.js';

/**
 * Returns the files whose change makes CMake configure again. Each library's status file is among them, because a run of
 * Needy with other flags may replace the library.
 */
export function watchedFiles(nodes: Node[], { layout, devModes, settings }: Checkout): string[] {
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
