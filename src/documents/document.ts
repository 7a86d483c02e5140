import * as yaml from 'js-yaml';
import { NeedyError } from '../base/errors.js';

/** The keys and indexes that lead to a value. */
export type ValuePath = readonly (string | number)[];

/**
 * An unquoted word, such as `yes`, that YAML 1.1 reads as a boolean. The schema decides whether it is a boolean or
 * text.
 */
export class BooleanWord {
  constructor(readonly text: string) {}

  toString(): string {
    return this.text;
  }
}

/** Returns the boolean that a YAML 1.1 word such as `yes` stands for, or undefined for any other text. */
export function booleanOf(text: string): boolean | undefined {
  return /^(true|yes|on)$/i.test(text) ? true : /^(false|no|off)$/i.test(text) ? false : undefined;
}

// Numbers and dates are left out, so that `1.10` stays as it was typed.
const SCHEMA = yaml.FAILSAFE_SCHEMA.withTags(
  yaml.nullCoreTag,
  yaml.mergeTag,
  yaml.realMapTag,
  yaml.defineScalarTag('tag:yaml.org,2002:bool', {
    implicit: true,
    resolve: (source) => (booleanOf(source) === undefined ? yaml.NOT_RESOLVED : new BooleanWord(source)),
    identify: () => false,
  }),
);

/** Where a line of a document came from: `place` begins a message, and `detail` shows the line if that helps. */
export type DescribeLine = (line: number) => { place: string; detail?: string[] };

/** A YAML or JSON text that can say where each of its values stands. */
export class Document {
  /** Maps, arrays, strings, BooleanWords and nulls. */
  readonly value: unknown;

  constructor(
    private readonly text: string,
    private readonly describeLine: DescribeLine,
  ) {
    this.value = parseWrittenJson(text);
    if (this.value) return;
    let documents: unknown[];
    try {
      documents = yaml.loadAll(text, { schema: SCHEMA }).filter((value) => value !== null);
    } catch (error) {
      if (!(error instanceof yaml.YAMLException)) throw error;
      const line = (error.mark?.line ?? 0) + 1;
      throw this.errorAtLine(line, error.reason, syntaxHint(error.reason, text.split('\n')[line - 1] ?? ''));
    }
    if (documents.length > 1) throw this.error([], 'holds several YAML documents', 'remove the "---" between them');
    this.value = documents[0] ?? null;
  }

  /**
   * Makes an error about the value at `path`. The error names the line of `at`, which is that same value by default.
   */
  error(path: ValuePath, problem: string, hint?: string, at: ValuePath = path): NeedyError {
    const line = this.text.slice(0, offsetOf(this.text, at)).split('\n').length;
    return this.errorAtLine(line, `${describePath(path)} ${problem}`, hint);
  }

  private errorAtLine(line: number, message: string, hint: string | undefined): NeedyError {
    const { place, detail } = this.describeLine(line);
    return new NeedyError('invalid-file', `${place}: ${message}`, { hint, detail });
  }
}

/**
 * Parses a mapping that is laid out exactly as Needy writes JSON, such as a lock, several times faster than the YAML
 * parser does. That layout rules out repeated keys and numbers that JSON would respell. Returns undefined for other texts.
 */
function parseWrittenJson(text: string): unknown {
  const asYaml = (value: unknown): unknown => {
    if (value === null || typeof value === 'string') return value;
    if (typeof value === 'number') return String(value);
    if (typeof value === 'boolean') return new BooleanWord(String(value));
    if (Array.isArray(value)) return value.map(asYaml);
    return new Map(Object.entries(value as object).map(([key, member]) => [key, asYaml(member)]));
  };
  try {
    const value: unknown = text.startsWith('{\n') ? JSON.parse(text) : undefined;
    return `${JSON.stringify(value, null, 2)}\n` === text ? asYaml(value) : undefined;
  } catch {
    return undefined;
  }
}

function describePath(path: ValuePath): string {
  const steps = path.map((step, index) => (typeof step === 'number' ? `[${step}]` : index > 0 ? `.${step}` : step));
  return steps.join('') || 'the file';
}

function syntaxHint(reason: string, line: string): string {
  if (/^ *\t/.test(line)) return 'indent with spaces, since YAML allows no tabs there';
  if (reason.includes('duplicated')) return 'remove or rename one of the two';
  return 'check the indentation, and quote a value that holds ": " or begins with one of { [ * & ! % @';
}

interface Located {
  offset: number;
  text?: string;
  isMapping?: boolean;
  children: Located[];
}

/**
 * Finds where a path's value is written, following aliases and merge keys. For a value that is absent, it finds the
 * nearest parent.
 */
function offsetOf(text: string, path: ValuePath): number {
  let node = locate(text);
  let offset = node?.offset ?? 0;
  for (const step of path) {
    const found = node && childOf(node, step);
    if (!found) break;
    offset = found.label.offset;
    node = found.value;
  }
  return Math.max(0, offset);
}

function childOf(node: Located, step: string | number): { label: Located; value: Located } | undefined {
  const { children } = node;
  if (!node.isMapping) {
    const item = typeof step === 'number' ? children[step] : undefined;
    return item && { label: item, value: item };
  }
  const indexOf = (key: string): number => children.findIndex((child, index) => index % 2 === 0 && child.text === key);
  const own = indexOf(String(step));
  if (own >= 0) return { label: children[own]!, value: children[own + 1]! };
  const merged = indexOf('<<') >= 0 ? children[indexOf('<<') + 1]! : undefined;
  const sources = merged?.isMapping ? [merged] : (merged?.children ?? []);
  return sources.map((source) => childOf(source, step)).find(Boolean);
}

function locate(text: string): Located | undefined {
  const { DOCUMENT, POP, ALIAS, SCALAR, MAPPING } = yaml.EVENT_ID;
  const top: Located = { offset: 0, children: [] };
  const open = [top];
  const anchors = new Map<string, Located>();
  for (const event of yaml.parseEvents(text, {})) {
    const parent = open.at(-1)!;
    if (event.type === DOCUMENT) open.push(top);
    else if (event.type === POP) open.pop();
    else if (event.type === ALIAS) parent.children.push(anchors.get(text.slice(event.anchorStart, event.anchorEnd))!);
    else {
      const node: Located =
        event.type === SCALAR
          ? { offset: Math.max(event.valueStart, parent.offset), text: yaml.getScalarValue(text, event), children: [] }
          : { offset: event.start, isMapping: event.type === MAPPING, children: [] };
      if (event.anchorStart >= 0) anchors.set(text.slice(event.anchorStart, event.anchorEnd), node);
      parent.children.push(node);
      if (event.type !== SCALAR) open.push(node);
    }
  }
  return top.children[0];
}
