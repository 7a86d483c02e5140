import path from 'node:path';
import { type Digest, digestOf } from '../base/digest.js';
import { isFile } from '../host/files.js';
import { typesThatKnow } from '../needs/resolve-project.js';
import { readScript } from '../plugins/read-script.js';
import { listContent } from '../sources/directory.js';
import type { Node } from './graph.js';

/**
 * Returns the plugin scripts that may build a library, by name: the plugin that the library names, or else the plugins
 * that could detect it.
 */
export function pluginsFor({ definition: { project }, needs }: Node): Map<string, string> {
  if (project.plugin !== undefined) return new Map([[project.plugin, needs.plugins.get(project.plugin)!]]);
  if (project.type || Object.keys(project).some((key) => typesThatKnow(key).length > 0)) return new Map();
  // If the library gives `extensions`, a plugin with `discover` can detect it by those. Otherwise the plugin needs
  // `auto_detect`.
  const detects = (script: string): boolean =>
    readScript(script).includes(project.config?.extensions ? 'discover' : 'auto_detect');
  return new Map([...needs.plugins].filter(([, script]) => detects(script)));
}

/**
 * Returns the digest of a plugin for a key. If the script loads other files, the digest covers every Lua file in its
 * folder and below.
 */
export function digestOfPlugin(script: string): Digest {
  const text = readScript(script);
  if (!/\b(require|dofile|loadfile)\b/.test(text.toString())) return digestOf(text);
  const modules = listContent(path.dirname(script), []).filter(({ file }) => file.endsWith('.lua') && isFile(file));
  return digestOf(
    JSON.stringify([digestOf(text), modules.map(({ path: name, file }) => [name, digestOf(readScript(file))])]),
  );
}
