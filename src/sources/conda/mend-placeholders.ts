import path from 'node:path';
import { withSlashes } from '../../base/paths.js';
import { escapeRegExp } from '../../base/replace-path.js';
import { readState } from '../../host/files.js';
import * as fs from '../../host/fs.js';
import { listTree } from '../../host/list-tree.js';

interface Paths {
  paths?: { _path: string; prefix_placeholder?: string; file_mode?: string }[];
}

/** How a kind of file can name its own folder. */
const OWN_FOLDER: Record<string, string> = {
  '.pc': '${pcfiledir}',
  '.cmake': '${CMAKE_CURRENT_LIST_DIR}',
  '.cfg': '<CFGDIR>',
};

/** The options by which a GCC specs file names a folder. */
const FOLDER_OPTION = String.raw`(?:-Wl,)?-(?:rpath-link|rpath|isystem|idirafter|I|L|B)[ ,=]?`;

/**
 * A conda package names its prefix by a placeholder, which conda replaces with the folder that it installs into. Needy's
 * installations must work at any path, so this rewrites the text files that can do without the prefix. In other files,
 * the placeholder stays, and names a folder that does not exist.
 */
export function mendPlaceholders(folder: string, info: string): void {
  const { paths } = readState<Paths>(path.join(info, 'paths.json')) ?? {};
  const placeholders = new Map(
    (Array.isArray(paths) ? paths : []).flatMap(({ _path, prefix_placeholder, file_mode }) =>
      prefix_placeholder && file_mode !== 'binary' ? [[_path, prefix_placeholder] as const] : [],
    ),
  );
  if (placeholders.size === 0) return;
  // The package's list is only looked up, so that it can't name a file outside the folder or behind a link.
  for (const { path: name, file, type, stats } of listTree(folder)) {
    const placeholder = placeholders.get(name);
    if (placeholder === undefined || type !== 'file') continue;
    const text = fs.readFileSync(file, 'latin1');
    const mended = mend(name, text, placeholder);
    if (mended === text) continue;
    // The file may be read-only, or a hard link.
    fs.unlinkSync(file);
    fs.writeFileSync(file, mended, 'latin1');
    fs.chmodSync(file, stats.mode & 0o777);
  }
}

function mend(name: string, text: string, placeholder: string): string {
  const prefix = escapeRegExp(placeholder);
  const top = withSlashes(path.relative(path.dirname(name), '.')) || '.';
  // GCC finds its own headers and libraries from its own path, and a run path that leads nowhere would be in every program.
  if (/(^|[/.])specs$/.test(name)) return text.replace(new RegExp(`${FOLDER_OPTION}${prefix}[^\\s}]*`, 'g'), '');
  const own = OWN_FOLDER[path.extname(name)];
  // Only Clang's configuration files, which lie beside it, know <CFGDIR>.
  if (own && (own !== OWN_FOLDER['.cfg'] || name.startsWith('bin/')))
    return text
      .replace(new RegExp(`\\$?-Wl,-rpath,${prefix}\\S*`, 'g'), '')
      .replaceAll(placeholder, () => `${own}/${top}`);
  return text.replace(new RegExp(`^#! ?${prefix}/bin/(\\S+)( .*)?`), (_, program: string, options = '') =>
    options ? `#!/usr/bin/env -S ${program}${options as string}` : `#!/usr/bin/env ${program}`,
  );
}
