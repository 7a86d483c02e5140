import type { Argument } from './parse-cmake.js';

export interface Variable {
  value: string;
  /** Where the project sets it. Absent for a variable that CMake sets. */
  place?: string;
  /** True if the user may change it on the command line. */
  isOption?: boolean;
  /** True if it was put into the cache by force, as projects do with a dependency's options. */
  isForced?: boolean;
  /** True if it was set under a condition that could not be decided. */
  isDoubtful?: boolean;
  /** True if `list(APPEND)` gave it its value. */
  isList?: boolean;
}

type Scope = Map<string, Variable | undefined>;

// A reference whose value can't be had stays in the text, between characters from Unicode's private area. So it travels
// through other variables, and the message about a library can name it.
const [UNKNOWN, UNSET, END] = ['\uE000', '\uE001', '\uE002'];

export function unknown(name: string): string {
  return UNKNOWN + name.replace(/[\uE000-\uE002;]/g, '') + END;
}

/** Returns the text as CMake would have it, with nothing for an unset variable. Undefined if a value in it is unknown. */
export function settled(text: string): string | undefined {
  return text.includes(UNKNOWN) ? undefined : text.replace(/\uE001[^\uE002]*\uE002/g, '');
}

/** Whether every variable in the text had a known value. */
export function isLiteral(text: string): boolean {
  return !text.includes(END);
}

/** Returns the text for a message, with `${NAME}` for each variable that had no value. */
export function shown(text: string): string {
  return text.replace(/[\uE000\uE001]([^\uE002]*)\uE002/g, '$${$1}');
}

/** CMake's variables in their scopes, with a way to take changes back. */
export class Variables {
  /** The names that the project has read. */
  readonly read = new Set<string>();
  private readonly cache: Scope = new Map();
  private readonly scopes: Scope[] = [new Map<string, Variable>()];
  private readonly journal: { scope: Scope; name: string; had: boolean; before: Variable | undefined }[] = [];

  /** `builtIn` gives the variables that the project does not set. */
  constructor(private readonly builtIn: (name: string) => string | undefined) {}

  get(name: string): Variable | undefined {
    this.read.add(name);
    return this.peek(name);
  }

  /** Like `get`, but does not count as a use by the project. */
  peek(name: string): Variable | undefined {
    const own = this.scopes.findLast((scope) => scope.has(name))?.get(name) ?? this.cache.get(name);
    const value = own ? undefined : this.builtIn(name);
    return value === undefined ? own : { value };
  }

  /** The variables that the project has set and that are in force. */
  visible(): [string, Variable][] {
    const all = new Map([this.cache, ...this.scopes].flatMap((scope) => [...scope]));
    return [...all].filter((entry): entry is [string, Variable] => entry[1]?.place !== undefined);
  }

  set(name: string, variable: Variable | undefined, where: 'here' | 'parent' | 'cache' = 'here'): void {
    const scope = where === 'cache' ? this.cache : this.scopes.at(where === 'here' ? -1 : -2);
    if (!scope) return;
    this.journal.push({ scope, name, had: scope.has(name), before: scope.get(name) });
    scope.set(name, variable);
  }

  inScope<T>(run: () => T): T {
    this.scopes.push(new Map());
    const result = run();
    this.scopes.pop();
    return result;
  }

  /** Runs commands that are not in force, and takes back what they set. */
  supposing(run: () => void): void {
    const start = this.journal.length;
    run();
    for (const { scope, name, had, before } of this.journal.splice(start).reverse()) {
      if (had) scope.set(name, before);
      else scope.delete(name);
    }
  }

  /** Runs commands that may or may not be in force. A value that they change is unknown afterwards. */
  perhaps(run: () => void): void {
    const start = this.journal.length;
    const depth = this.scopes.length;
    run();
    const firsts = new Map(
      this.journal
        .slice(start)
        .reverse()
        .filter(({ scope }) => scope === this.cache || this.scopes.includes(scope))
        .map((entry) => [entry.name, entry]),
    );
    for (const { scope, name, before } of firsts.values()) {
      const after = scope.get(name);
      const outer = this.scopes
        .slice(0, scope === this.cache ? 0 : depth)
        .findLast((each) => each !== scope && each.has(name));
      const earlier = before ?? outer?.get(name) ?? (scope === this.cache ? undefined : this.cache.get(name));
      // A list that only grew is kept, since projects gather the names of libraries under such conditions.
      const hasGrown = after?.isList && after.value.startsWith(earlier?.value ?? '');
      if (after && earlier?.value !== after.value && !hasGrown)
        scope.set(name, earlier ? { ...after, value: unknown(name) } : { ...after, isDoubtful: !after.isOption });
    }
  }

  /** Expands an argument's references and escapes. */
  expand({ text, kind }: Argument): string {
    if (kind === 'bracket' || !/[$\\]/.test(text)) return text;
    const levels = [{ opener: '', text: '' }];
    for (const [piece] of text.matchAll(/\\[^]|\$(?:ENV|CACHE)?\{|[^\\$}]+|[^]/g)) {
      if (/^\$\w*\{$/.test(piece)) levels.push({ opener: piece, text: '' });
      else if (piece === '}' && levels.length > 1) {
        const { opener, text: name } = levels.pop()!;
        const key = settled(name);
        // The needs file must suit every machine, so this machine's environment counts as empty.
        const value = key === undefined || opener === '$ENV{' ? undefined : this.get(key)?.value;
        levels.at(-1)!.text += key === undefined ? unknown(name) : (value ?? UNSET + key + END);
      } else levels.at(-1)!.text += piece.startsWith('\\') ? piece.slice(1).replace('\n', '') : piece;
    }
    return levels.map((level) => level.opener + level.text).join('');
  }

  /** Expands arguments, and splits the lists in those that are not quoted. */
  expandAll(args: Argument[]): string[] {
    return args.flatMap((each) =>
      each.kind === 'plain' ? this.expand(each).split(';').filter(Boolean) : this.expand(each),
    );
  }
}
