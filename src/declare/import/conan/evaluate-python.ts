import { NeedyError } from '../../../base/errors.js';
import { every, not, some, type Truth } from '../guard.js';
import { parsePython, type Token } from './parse-python.js';

/** Something whose value is unknown. `path` is how it was reached, such as `self.settings.compiler`. */
export class Opaque {
  constructor(readonly path = '') {}
}

export type Value = string | number | boolean | null | Value[] | Map<string, Value> | Opaque;

export interface Call {
  path: string;
  args: Value[];
  keywords: Map<string, Value>;
  line: number;
}

/** Gives meaning to the names in an expression. Each function returns undefined for what it does not know. */
export interface Surroundings {
  look(path: string): Value | undefined;
  call(call: Call): Value | undefined;
}

const CONSTANTS = new Map<string, Value>([
  ['True', true],
  ['False', false],
  ['None', null],
]);

class NotUnderstood extends Error {}

export function truthOf(value: Value): Truth {
  if (value instanceof Opaque) return undefined;
  return Array.isArray(value) ? value.length > 0 : value instanceof Map ? value.size > 0 : Boolean(value);
}

/** Returns a plain value as Python's `str` spells it. */
export function textOf(value: Value | undefined): string | undefined {
  if (typeof value === 'string' || typeof value === 'number') return String(value);
  return [...CONSTANTS].find(([, constant]) => constant === value)?.[0];
}

/** Works out an expression of literals, comparisons and string formatting. Anything else is opaque. */
export function evaluatePython(tokens: Token[], around: Surroundings): Value {
  let at = 0;
  const sees = (text: string, ahead = 0): boolean =>
    /^(word|sign)$/.test(tokens[at + ahead]?.kind ?? '') && tokens[at + ahead]!.text === text;
  const take = (text: string): boolean => sees(text) && ++at > 0;
  const expect = (text: string): void => {
    if (!take(text)) throw new NotUnderstood();
  };
  const known = (truth: Truth): Value => truth ?? new Opaque();

  function choice(): Value {
    const value = logical('or', () => logical('and', negation));
    if (!take('if')) return value;
    const truth = truthOf(logical('or', () => logical('and', negation)));
    expect('else');
    const other = choice();
    return truth === undefined ? new Opaque() : truth ? value : other;
  }

  function logical(operator: 'and' | 'or', operand: () => Value): Value {
    const values = [operand()];
    while (take(operator)) values.push(operand());
    const truths = values.map(truthOf);
    if (values.length > 1 && truths.includes(undefined)) return known(operator === 'or' ? some(truths) : every(truths));
    return values.at(truths.indexOf(operator === 'or'))!;
  }

  function negation(): Value {
    if (take('not')) return known(not(truthOf(negation())));
    const left = sum();
    if (take('==')) return known(equal(left, sum()));
    if (take('!=')) return known(not(equal(left, sum())));
    if (take('is')) return known(take('not') ? not(equal(left, sum())) : equal(left, sum()));
    if (take('in')) return known(contains(sum(), left));
    if (sees('not') && sees('in', 1) && (at += 2)) return known(not(contains(sum(), left)));
    if (!['<', '>', '<=', '>='].some(take)) return left;
    sum();
    return new Opaque();
  }

  function sum(): Value {
    let value = trailers();
    for (;;) {
      if (take('+')) value = added(value, trailers());
      else if (take('%')) value = filled(value, /%[sd]/g, [trailers()].flat());
      else return value;
    }
  }

  function trailers(): Value {
    let value = atom();
    for (;;) {
      if (take('.')) {
        const { text: name, line } = tokens[at++] ?? { text: '', line: 0 };
        const path = value instanceof Opaque && value.path ? `${value.path}.${name}` : '';
        value = !take('(') ? look(path) : path ? call(path, line) : method(value, name, callArguments());
      } else if (take('[')) {
        const key = textOf(choice());
        expect(']');
        if (value instanceof Opaque) value = look(value.path && key !== undefined ? `${value.path}[${key}]` : '');
        else
          value =
            (value instanceof Map ? value.get(key ?? '') : Array.isArray(value) ? value[Number(key)] : undefined) ??
            new Opaque();
      } else if (take('(')) value = call(value instanceof Opaque ? value.path : '', tokens[at - 1]!.line);
      else return value;
    }
  }

  function look(path: string): Value {
    const value = path ? around.look(path) : undefined;
    return value === undefined ? new Opaque(path) : value;
  }

  function call(path: string, line: number): Value {
    const given = callArguments();
    const value = path === 'str' ? textOf(given.args[0]) : around.call({ path, line, ...given });
    return value === undefined ? new Opaque() : value;
  }

  function callArguments(): Pick<Call, 'args' | 'keywords'> {
    const given = { args: [] as Value[], keywords: new Map<string, Value>() };
    series(')', () =>
      sees('=', 1) ? given.keywords.set(tokens[(at += 2) - 2]!.text, choice()) : given.args.push(choice()),
    );
    return given;
  }

  function series<T>(closer: string, item: () => T): T[] {
    const items: T[] = [];
    while (!take(closer)) {
      items.push(item());
      if (!sees(closer)) expect(',');
    }
    return items;
  }

  function atom(): Value {
    if (take('[')) return series(']', choice);
    if (take('(')) {
      const items = series(')', choice);
      return items.length === 1 && !sees(',', -2) ? items[0]! : items;
    }
    if (take('{'))
      return new Map(series('}', (): [string, Value] => [textOf(choice()) ?? '', take(':') ? choice() : true]));
    const token = tokens[at++];
    if (!token || token.kind === 'sign') throw new NotUnderstood();
    if (token.kind === 'number') return Number(token.text);
    if (token.kind === 'word')
      return CONSTANTS.has(token.text) ? (CONSTANTS.get(token.text) as Value) : look(token.text);
    const text = token.kind === 'string' ? token.text : formatted(token.text, around);
    return /^(string|format)$/.test(tokens[at]?.kind ?? '') ? added(text, atom()) : text;
  }

  try {
    const items = [choice()];
    while (take(',') && at < tokens.length) items.push(choice());
    return at < tokens.length ? new Opaque() : items.length > 1 || sees(',', -1) ? items : items[0]!;
  } catch (error) {
    if (error instanceof NotUnderstood) return new Opaque();
    throw error;
  }
}

function equal(a: Value, b: Value): Truth {
  return textOf(a) === undefined || textOf(b) === undefined ? undefined : textOf(a) === textOf(b);
}

function contains(whole: Value, part: Value): Truth {
  if (typeof whole === 'string' && typeof part === 'string') return whole.includes(part);
  const items = whole instanceof Map ? [...whole.keys()] : whole;
  return Array.isArray(items) ? some(items.map((item) => equal(item, part))) : undefined;
}

function added(a: Value, b: Value): Value {
  if (typeof a === 'string' && typeof b === 'string') return a + b;
  return Array.isArray(a) && Array.isArray(b) ? [...a, ...b] : new Opaque();
}

/** Fills the fields of a `%` or `format` pattern, which are named, numbered or taken in order. */
function filled(pattern: Value, field: RegExp, args: Value[], keywords = new Map<string, Value>()): Value {
  if (typeof pattern !== 'string') return new Opaque();
  let [next, isKnown] = [0, true];
  const text = pattern.replace(field, (whole) => {
    const name = whole.slice(1, -1);
    const value = textOf(keywords.get(name) ?? args[name ? Number(name) : next++]);
    isKnown &&= value !== undefined;
    return value ?? '';
  });
  return isKnown ? text : new Opaque();
}

function formatted(text: string, around: Surroundings): Value {
  const fields = (text.match(/\{[^{}]+\}/g) ?? []).map((field) => field.slice(1, -1));
  try {
    const values = fields.map((field) => evaluatePython(parsePython(field.trim(), '')[0]?.tokens ?? [], around));
    return filled(text, /\{[^{}]+\}/g, [], new Map(fields.map((field, index) => [field, values[index]!])));
  } catch (error) {
    if (error instanceof NeedyError) return new Opaque();
    throw error;
  }
}

function method(owner: Value, name: string, { args, keywords }: Pick<Call, 'args' | 'keywords'>): Value {
  const first = textOf(args[0]);
  if (typeof owner === 'string') {
    if (name === 'format') return filled(owner, /\{\w*\}/g, args, keywords);
    if (name === 'lower') return owner.toLowerCase();
    if (name === 'startswith' && first !== undefined) return owner.startsWith(first);
  } else if (owner instanceof Map) {
    if (name === 'get' && first !== undefined) return owner.get(first) ?? args[1] ?? null;
    if (name === 'items') return [...owner];
    if (name === 'values') return [...owner.values()];
  } else if (Array.isArray(owner) && /^(append|extend|insert|remove)$/.test(name)) {
    // The change may depend on a condition, which the list can't record. So the list gets an unknown item.
    owner.push(new Opaque());
  }
  return new Opaque();
}
