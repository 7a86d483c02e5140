import {
  isCollection,
  isMap,
  isPair,
  isScalar,
  isSeq,
  type Node,
  type Pair,
  parseDocument,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml';

// A needs file is edited as text, because parsing and printing it would lose its comments, layout and templates.

type Entry = Pair<Node, Node | null>;

const TAG = /\{\{[^]*?\}\}|\{%[^]*?%\}|\{#[^]*?#\}/g;
const OPENS = /^\{%[-+]?\s*(if|for|macro|call|filter|with|block|raw)\b|^\{%[-+]?\s*set\b[^=]*$/;

/**
 * Returns edited versions of a needs file's text that add an entry to a top-level mapping, best first. A template can make any version
 * wrong, so the caller must parse each version to check it.
 */
export function waysToAdd(
  text: string,
  name: string,
  value: object | string,
  isJson: boolean,
  section = 'libraries',
): string[] {
  const root = parse(text);
  const parent = entryOf(root, section);
  if (root?.flow && !parent) return [addToFlow(text, root, section, { [name]: value })];
  if (!root && isJson) return [`${json({ [section]: { [name]: value } }, '  ')}\n`];
  const ended = withEnd(text);
  if (!parent) return [ended + blockLines({ [section]: { [name]: value } }, '', '  ')];

  const map = parent.value;
  if (isMap(map) && map.flow && (map.items.length > 0 || root!.flow)) return [addToFlow(text, map, name, value)];
  const outer = indentAt(text, parent.key.range![0]);
  const first = isMap(map) ? (map.items[0] as Entry | undefined) : undefined;
  const indent = first ? indentAt(text, first.key.range![0]) : `${outer}  `;
  const lines = blockLines({ [name]: value }, indent, indent.slice(outer.length) || '  ');
  const atTop = lineEnd(ended, parent.key.range![1]);
  if (!first) {
    const [start, end] = map?.range ?? [0, 0];
    const heading = end > start ? ended.slice(0, start).trimEnd() + ended.slice(end, atTop) : ended.slice(0, atTop);
    return [heading + lines + ended.slice(Math.max(atTop, end))];
  }

  const entries = (map as YAMLMap).items as Entry[];
  let atEnd = lineEnd(ended, endOf(entries.at(-1)!, text));
  while (atEnd < ended.length && depthAt(ended, atEnd) > depthAt(ended, atTop)) atEnd = lineEnd(ended, atEnd);
  const gap = /\n[ \t]*\r?\n/.test(text.slice(first.key.range![0], entries.at(-1)!.key.range![0])) ? '\n' : '';
  return [
    ended.slice(0, atEnd) + gap + lines + ended.slice(atEnd),
    ended.slice(0, atTop) + lines + gap + ended.slice(atTop),
  ];
}

/**
 * Removes an entry of a top-level mapping from a needs file's text, along with a comment directly above it. Without a
 * `section`, it removes a top-level key. If several branches of a template have the entry, it is removed from every branch.
 */
export function withoutEntry(text: string, section: string | undefined, name: string): string {
  const map = section === undefined ? parse(text) : entryOf(parse(text), section)?.value;
  const entry = isMap(map) ? entryOf(map, name) : undefined;
  if (!isMap(map) || !entry) return text;
  let [start, end] = [entry.key.range![0], endOf(entry, text)];
  if (map.flow) {
    const index = map.items.indexOf(entry);
    const [before, after] = [map.items[index - 1], map.items[index + 1]] as (Entry | undefined)[];
    if (after) end = after.key.range![0];
    else start = before ? endOf(before, text) : map.range![0] + 1;
  } else {
    start = text.lastIndexOf('\n', start - 1) + 1;
    end = lineEnd(text, end);
    while (end < text.length && depthAt(text, end) > depthAt(text, start)) end = lineEnd(text, end);
    start -= new RegExp(`(?<=\n)(${indentAt(text, start)}#[^\n{]*\n)*$`).exec(text.slice(0, start))?.[0].length ?? 0;
    const blankAbove = /(?<=\n)[ \t]*\r?\n$/.exec(text.slice(0, start))?.[0];
    const blankBelow = /^[ \t]*\r?\n/.exec(text.slice(end))?.[0];
    if (blankAbove && (blankBelow || end === text.length)) start -= blankAbove.length;
    else if (blankBelow && entry === map.items[0] && map.items.length > 1) end += blankBelow.length;
  }
  return withoutEntry(text.slice(0, start) + text.slice(end), section, name);
}

/** Adds a name to a top-level list of a needs file's text. The caller must check the result, as for `waysToAdd`. */
export function withListItem(text: string, key: string, item: string): string {
  const root = parse(text);
  const entry = entryOf(root, key);
  if (!entry)
    return root?.flow ? addToFlow(text, root, key, [item]) : withEnd(text) + blockLines({ [key]: [item] }, '', '');
  const spelled = root!.flow ? json(item, '') : scalar(item);
  const last = isSeq(entry.value) ? (entry.value.items.at(-1) as Node | undefined) : undefined;
  if (last && (entry.value as YAMLSeq).flow) return splice(text, last.range![1], last.range![1], `, ${spelled}`);
  if (last) {
    const at = lineEnd(withEnd(text), last.range![1]);
    return splice(withEnd(text), at, at, `${indentAt(text, last.range![0])}- ${spelled}\n`);
  }
  const [start, end] = entry.value!.range!;
  const lone = isScalar(entry.value) && end > start ? `${text.slice(start, end)}, ` : '';
  return splice(text, start, end, `${text[start - 1] === ':' ? ' ' : ''}[${lone}${spelled}]`);
}

/** Removes a name from a top-level list of a needs file's text, and the list's key with its last name. */
export function withoutListItem(text: string, key: string, item: string): string {
  const list = entryOf(parse(text), key)?.value;
  const items = (isSeq(list) ? list.items : [list]) as Node[];
  const index = items.findIndex((each) => isScalar(each) && each.value === item);
  if (index < 0) return text;
  if (items.length === 1) return withoutEntry(text, undefined, key);
  const [start, end] = items[index]!.range!;
  const [from, to] = !(list as YAMLSeq).flow
    ? [text.lastIndexOf('\n', start) + 1, lineEnd(text, end)]
    : index > 0
      ? [items[index - 1]!.range![1], end]
      : [start, items[1]!.range![0]];
  return withoutListItem(splice(text, from, to, ''), key, item);
}

function splice(text: string, start: number, end: number, insert: string): string {
  return text.slice(0, start) + insert + text.slice(end);
}

function withEnd(text: string): string {
  return text === '' || text.endsWith('\n') ? text : `${text}\n`;
}

/**
 * Returns the keys and values under a top-level key of a needs file's text, or the top-level ones themselves. It gives
 * those in every branch of a template.
 */
export function entriesUnder(text: string, key: string | undefined): [string, unknown][] {
  const map = key === undefined ? parse(text) : entryOf(parse(text), key)?.value;
  const entries = isMap(map) ? (map.items as Entry[]) : [];
  return entries.flatMap(({ key: name, value }) => (isScalar(name) ? [[String(name.value), value?.toJSON()]] : []));
}

/** Formats an object as lines of block YAML, which can be inserted into a needs file or shown for the user to paste. */
export function blockLines(members: object, indent: string, step: string): string {
  return Object.entries(members)
    .map(([key, value]: [string, unknown]) => {
      const label = `${indent}${scalar(key)}:`;
      if (Array.isArray(value)) return `${label} [${value.map(scalar).join(', ')}]\n`;
      return typeof value === 'object' && Object.keys(value ?? {}).length > 0
        ? `${label}\n${blockLines(value!, indent + step, step)}`
        : `${label} ${scalar(value)}\n`;
    })
    .join('');
}

function scalar(value: unknown): string {
  const text = typeof value === 'string' ? value : json(value, '');
  const isPlain = /^(?!null$)[\w./^][\w./+@=~^:-]*(?<!:)$/i.test(text);
  return isPlain ? text : json(value, '');
}

/**
 * Formats a value as JSON. Opening braces in strings are escaped, so that the template engine doesn't read them as
 * tags. A field such as `{architecture}` can't begin a tag, and stays readable.
 */
function json(value: unknown, step: string): string {
  return JSON.stringify(value, null, step).replace(/"(?:\\.|[^"\\])*"/g, (string) =>
    string.replace(
      /(?<=\{)\{|\{(?!\w+\})|\u00a0/g,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
    ),
  );
}

function addToFlow(text: string, map: YAMLMap, key: string, value: object | string): string {
  const last = map.items.at(-1) as Entry | undefined;
  const [open, close] = map.range!;
  const outer = indentAt(text, open);
  if (last && !text.slice(open, close).includes('\n')) {
    const at = endOf(last, text);
    return `${text.slice(0, at)}, ${json(key, '')}: ${json(value, ' ').replace(/\n */g, ' ')}${text.slice(at)}`;
  }
  const indent = last ? indentAt(text, last.key.range![0]) : outer + (outer || '  ');
  const member = `\n${json(key, '')}: ${json(value, indent.slice(outer.length) || '  ')}`.replaceAll(
    '\n',
    `\n${indent}`,
  );
  if (!last) return `${text.slice(0, open + 1)}${member}\n${outer}${text.slice(close - 1)}`;
  return `${text.slice(0, endOf(last, text))},${member}${text.slice(endOf(last, text))}`;
}

/**
 * Blanks out the template's tags so that the text parses as YAML. The length is kept, so offsets fit the original text.
 */
function masked(text: string): string {
  return text.replace(TAG, (tag) => (tag.startsWith('{{') ? 'x'.repeat(tag.length) : tag.replace(/[^\r\n]/g, ' ')));
}

function parse(text: string): YAMLMap | undefined {
  const { contents } = parseDocument(masked(text), { uniqueKeys: false, schema: 'failsafe' });
  return isMap(contents) ? contents : undefined;
}

function entryOf(map: YAMLMap | undefined, key: string): Entry | undefined {
  return map?.items.find((entry) => isScalar(entry.key) && entry.key.value === key) as Entry | undefined;
}

/**
 * Returns the offset just after an entry's last visible character. Comments below the entry belong to the next entry.
 */
function endOf({ key, value }: Pick<Entry, 'key' | 'value'>, text: string): number {
  const last = isCollection(value) && !value.flow ? value.items.at(-1) : undefined;
  if (last) return endOf(isPair(last) ? (last as Entry) : { key, value: last as Node }, text);
  return masked(text)
    .slice(0, (value ?? key).range![1])
    .trimEnd().length;
}

function lineEnd(text: string, offset: number): number {
  return text.indexOf('\n', offset) + 1 || text.length;
}

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', offset) + 1))![0];
}

/** Counts the template blocks, such as `{% if %}`, that are open at the offset. */
function depthAt(text: string, offset: number): number {
  return [...text.slice(0, offset).matchAll(TAG)].reduce(
    (depth, [tag]) => depth + (OPENS.test(tag) ? 1 : /^\{%[-+]?\s*end/.test(tag) ? -1 : 0),
    0,
  );
}
