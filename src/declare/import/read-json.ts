import { type Document, isNode, parseDocument } from 'yaml';
import type { NeedyError } from '../../base/errors.js';
import type { ValuePath } from '../../documents/document.js';
import { lineAt, readManifestText, unreadable } from './read-manifest-text.js';

interface Source {
  label: string;
  text: string;
  /** The same text as YAML, which knows where each value stands. It is parsed when a place is first wanted. */
  located?: Document;
}

/** A value in a JSON file, which may be absent. Asking for it as the wrong type is an error that gives its line. */
export class JsonValue {
  constructor(
    readonly value: unknown,
    private readonly source: Source,
    private readonly path: ValuePath = [],
  ) {}

  get isPresent(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  get place(): string {
    const { label, text } = this.source;
    const document = (this.source.located ??= parseDocument(text.replaceAll('\t', ' '), { uniqueKeys: false }));
    const nodes = this.path.map((_, index) => document.getIn(this.path.slice(0, index + 1), true));
    return `${label}:${lineAt(text, nodes.findLast(isNode)?.range?.[0] ?? 0)}`;
  }

  get(key: string): JsonValue {
    const members = this.members();
    return new JsonValue(Object.hasOwn(members, key) ? members[key] : undefined, this.source, [...this.path, key]);
  }

  /** An absent value at the same place. */
  absent(): JsonValue {
    return new JsonValue(undefined, this.source, this.path);
  }

  /** The object's keys, less those that begin with `$`, which are comments. */
  keys(): string[] {
    return Object.keys(this.members()).filter((key) => !key.startsWith('$'));
  }

  items(): JsonValue[] {
    if (!this.isPresent) return [];
    if (!Array.isArray(this.value)) throw this.error('must be a list', 'put it between [ and ]');
    return this.value.map((item, index) => new JsonValue(item, this.source, [...this.path, index]));
  }

  text(): string | undefined {
    if (this.isPresent && typeof this.value !== 'string') throw this.error('must be a string', 'put it in quotes');
    return (this.value ?? undefined) as string | undefined;
  }

  flag(): boolean | undefined {
    if (this.isPresent && typeof this.value !== 'boolean') throw this.error('must be true or false', 'use no quotes');
    return (this.value ?? undefined) as boolean | undefined;
  }

  error(problem: string, hint: string): NeedyError {
    const steps = this.path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`));
    return unreadable(this.place, `${steps.join('').replace(/^\./, '') || 'the file'} ${problem}`, hint);
  }

  private members(): Record<string, unknown> {
    if (!this.isPresent) return {};
    if (typeof this.value !== 'object' || Array.isArray(this.value))
      throw this.error('must be an object', 'put its keys between { and }');
    return this.value as Record<string, unknown>;
  }
}

export function readJson(file: string, label: string): JsonValue {
  const text = readManifestText(file, label);
  try {
    return new JsonValue(JSON.parse(text), { label, text });
  } catch {
    const hint = 'look for a missing or surplus comma, bracket or quote here or on the line above';
    throw unreadable(`${label}:${firstBadLine(text)}`, 'this is not valid JSON', hint);
  }
}

/** Node's message does not always give a position, so this finds the fewest lines that no ending could make valid. */
function firstBadLine(text: string): number {
  const lines = text.trimEnd().split('\n');
  const isBeyondRepair = (start: string): boolean => {
    try {
      JSON.parse(start);
      return false;
    } catch (error) {
      const { message } = error as Error;
      return !message.includes('end of JSON') && !(Number(/position (\d+)/.exec(message)?.[1]) >= start.length);
    }
  };
  let [low, high] = [1, lines.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isBeyondRepair(`${lines.slice(0, middle).join('\n')}\n`)) high = middle;
    else low = middle + 1;
  }
  return low;
}
