import { linkOrder, type Node } from '../../plan/graph.js';

/** Returns the installations of the needs file's `tools` and of their dependencies. `selected` is the whole graph's. */
export function toolPrefixes(selected: Node[], tools: string[]): string[] {
  const own = tools.flatMap(
    (name) => selected.find(({ subject, target }) => subject.name === name && !target.isCross) ?? [],
  );
  return [...new Set([...own, ...linkOrder(own)])].map(({ prefix }) => prefix);
}
