import type { Subject } from '../base/events.js';
import { idOf } from '../plan/graph.js';
import type { Role } from '../plan/role-of.js';

export interface GraphEntry extends Subject {
  key: string;
  state: 'up-to-date' | 'cached' | 'missing' | 'dev mode';
  /** The library's tag, commit or kind of source. */
  source: string;
  role?: Role | undefined;
  dependencies: Subject[];
  tools: Subject[];
  overridden: string[];
}

const COLORS = { 'up-to-date': '#d3f0d3', cached: '#d6e6fa', missing: '#fbdada', 'dev mode': '#fdf0c4' };

export const GRAPH_FORMATS: Record<string, (entries: GraphEntry[]) => string[]> = { tree, dot, mermaid };

function labelOf({ name, target, profile, source }: GraphEntry, all: GraphEntry[]): string {
  return `${name} ${source}${all.some((other) => other.target !== target) ? ` for ${target}` : ''}${profile ? ` (${profile})` : ''}`;
}

function stateOf({ role, state }: GraphEntry): string {
  return role ? `${role}, ${state}` : state;
}

/**
 * Returns, for each entry, the positions of the entries that it depends on. A toolchain and the needs file's tools serve
 * every build, so lines to them would only hide the others.
 */
function edgesOf(entries: GraphEntry[]): { to: number; isTool: boolean }[][] {
  const positions = new Map(entries.map((entry, index) => [idOf(entry), index]));
  return entries.map(({ dependencies, tools }) =>
    [...dependencies, ...tools]
      .map((needed) => ({ to: positions.get(idOf(needed))!, isTool: tools.includes(needed) }))
      .filter(({ to, isTool }) => !(isTool && entries[to]!.role)),
  );
}

function tree(entries: GraphEntry[]): string[] {
  const edges = edgesOf(entries);
  const shown = new Set<number>();
  function branch(index: number, note = ''): string[] {
    const entry = entries[index]!;
    const line = `${labelOf(entry, entries)} (${note}${stateOf(entry)})`;
    if (shown.has(index)) return [edges[index]!.length > 0 ? `${line}, as above` : line];
    shown.add(index);
    const below = [
      ...edges[index]!.map(({ to, isTool }) => branch(to, isTool ? 'tool, ' : '')),
      ...entry.overridden.map((name) => [`${name} (overridden)`]),
    ];
    const joints = (position: number): string[] =>
      position === below.length - 1 ? ['└── ', '    '] : ['├── ', '│   '];
    return [
      line,
      ...below.flatMap((lines, position) => lines.map((text, row) => joints(position)[Math.min(row, 1)] + text)),
    ];
  }
  const needed = new Set(edges.flat().map(({ to }) => to));
  return entries.flatMap((_, index) => (needed.has(index) ? [] : branch(index)));
}

function dot(entries: GraphEntry[]): string[] {
  const quote = (text: string): string => `"${text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
  const ids = entries.map((entry) =>
    quote(
      entries.some(({ target, profile }) => target !== entry.target || profile !== entry.profile)
        ? idOf(entry)
        : entry.name,
    ),
  );
  return [
    'digraph needs {',
    '  node [shape=box, style=filled];',
    ...entries.map(
      (entry, index) =>
        `  ${ids[index]} [label=${quote(`${labelOf(entry, entries)}\n${stateOf(entry)}`)}, fillcolor="${COLORS[entry.state]}"];`,
    ),
    ...edgesOf(entries).flatMap((own, from) =>
      own.map(({ to, isTool }) => `  ${ids[from]} -> ${ids[to]}${isTool ? ' [style=dashed]' : ''};`),
    ),
    '}',
  ];
}

function mermaid(entries: GraphEntry[]): string[] {
  const escape = (text: string): string =>
    text.replace(/[^\w .:+/-]/gu, (character) => `#${character.codePointAt(0)};`);
  return [
    'graph TD',
    ...entries.map((entry, index) => `  n${index}["${escape(labelOf(entry, entries))}<br>${stateOf(entry)}"]`),
    ...edgesOf(entries).flatMap((own, from) =>
      own.map(({ to, isTool }) => `  n${from} ${isTool ? '-.->' : '-->'} n${to}`),
    ),
    ...entries.map(({ state }, index) => `  style n${index} fill:${COLORS[state]},color:#000`),
  ];
}
