import type { Node } from '../../plan/graph.js';
import { aliasesOf } from './aliases-of.js';
import defineAlias from './define-alias.cmake';
import { globalProperty } from './global-property.js';
import script from './without-provider.cmake';

/** Returns the CMake lines that give a project which only includes needy.cmake the aliases and this machine's programs. */
export function withoutProvider(nodes: Node[], hasHostTools: boolean): string[] {
  const aliases = nodes.flatMap(({ definition }) => aliasesOf(definition));
  if (aliases.length === 0 && !hasHostTools) return [];
  return [globalProperty('NEEDY_ALIASES', aliases), defineAlias, script];
}
