import path from 'node:path';
import { BooleanWord, Document } from '../../../documents/document.js';
import { isFile } from '../../../host/files.js';
import { cxxStandardOf, latestStandard } from '../cxx-standard.js';
import { type AskOption, every, type Guard, isOptional, judgeBranch, not, type Truth, UNGUARDED } from '../guard.js';
import type { Importing, Manifest } from '../manifest.js';
import type { Platform } from '../platforms.js';
import { readManifestText, unreadable } from '../read-manifest-text.js';
import { conanDemands, type PackageOption, readConanLock, type Requirement } from './conan-demands.js';
import { type Call, evaluatePython, Opaque, textOf, truthOf, type Value } from './evaluate-python.js';
import { indexAtTop, parsePython, type Statement, type Token } from './parse-python.js';

const KINDS = new Map<string, Requirement['kind']>([
  ['requires', 'library'],
  ['test_requires', 'test'],
  ['tool_requires', 'tool'],
  ['build_requires', 'tool'],
]);
/** The methods that Conan calls to work out a graph, in its order. */
const METHODS = ['init', 'config_options', 'configure', 'requirements', 'build_requirements', 'validate'];
const SYSTEMS = {
  linux: 'Linux',
  windows: 'Windows',
  macos: 'Macos',
  ios: 'iOS',
  android: 'Android',
  emscripten: 'Emscripten',
  freebsd: 'FreeBSD',
};
const PROCESSORS = { x64: 'x86_64', x86: 'x86', arm64: 'armv8', arm: 'armv7', wasm32: 'wasm' };
/** Deeper than any conanfile's helpers go, so that only a method that calls itself is cut short. */
const MAX_CALL_DEPTH = 8;

interface Conanfile {
  label: string;
  lines: string[];
  module: Statement[];
  recipe: Statement;
  data: Value;
  /** The lines on which a requirement was met, on any platform. */
  reached: Set<number>;
  importing: Importing;
}

/** Reads the requirements and options of conanfile.py. No Python is run: what is not plain is reported. */
export function readConanPython(file: string, importing: Importing): Manifest {
  const label = importing.label(file);
  const text = readManifestText(file, label);
  const module = parsePython(text, label);
  const classes = module.filter(({ tokens }) => tokens[0]?.text === 'class');
  const recipe = classes.findLast(({ tokens }) => tokens.some((token) => token.text === 'ConanFile')) ?? classes.at(-1);
  if (!recipe)
    throw unreadable(`${label}:1`, 'the file has no class', 'a conanfile has a class that derives from ConanFile');
  if (!recipe.tokens.some((token) => token.text === 'ConanFile'))
    importing.lose(
      `${label}:${recipe.line}`,
      recipe.tokens[1]?.text ?? 'class',
      'the requirements of its base class are not read',
    );
  const conanfile = {
    label,
    lines: text.split('\n'),
    module,
    recipe,
    data: readData(file, importing),
    reached: new Set<number>(),
    importing,
  };
  const locked = readConanLock(file, importing);

  const loseUnreached = ({ tokens, body }: Statement): void => {
    for (const [index, { text: word, line }] of tokens.entries()) {
      const isCall =
        KINDS.has(word) && tokens[index - 2]?.text === 'self' && /^[(.]$/.test(tokens[index + 1]?.text ?? '');
      if (isCall && !conanfile.reached.has(line))
        importing.lose(
          `${label}:${line}`,
          conanfile.lines[line - 1]!.trim(),
          'this line is not reached with the default options, or only Python could tell',
        );
    }
    body.forEach(loseUnreached);
  };
  return {
    label,
    read(platform) {
      const { requirements, options, standards } = new Walk(conanfile, platform).walk();
      return { ...conanDemands(requirements, options, locked, importing), cxxStandard: latestStandard(standards) };
    },
    finish: () => module.forEach(loseUnreached),
  };
}

/** Reads conandata.yml, where Conan's plugins for editors keep the requirements. */
function readData(conanfile: string, importing: Importing): Value {
  const file = path.join(path.dirname(conanfile), 'conandata.yml');
  if (!isFile(file)) return new Opaque();
  const label = importing.label(file);
  const plain = (value: unknown): Value => {
    if (value instanceof Map) return new Map([...value].map(([key, member]) => [String(key), plain(member)]));
    return Array.isArray(value) ? value.map(plain) : value instanceof BooleanWord ? value.text : (value as Value);
  };
  return plain(new Document(readManifestText(file, label), (line) => ({ place: `${label}:${line}` })).value);
}

/** One pass through a conanfile, for one platform. */
class Walk {
  readonly requirements: Requirement[] = [];
  readonly options: PackageOption[] = [];
  readonly standards: (string | undefined)[] = [];
  /** The module's variables, the running method's, and the recipe's attributes as `self.NAME`. */
  private variables = new Map<string, Value>();
  private readonly ownOptions = new Map<string, Value>();
  private guard: Guard = UNGUARDED;
  private ask: AskOption | undefined;
  private depth = 0;

  constructor(
    private readonly file: Conanfile,
    private readonly platform: Platform,
  ) {}

  walk(): this {
    this.run(this.file.module);
    this.run(this.file.recipe.body, true);
    for (const name of METHODS) this.callMethod(name, []);
    return this;
  }

  /** Returns what the block returns, or undefined if it runs to its end. */
  private run(block: Statement[], isClass = false): Value | undefined {
    for (const [index, statement] of block.entries()) {
      const { tokens, body } = statement;
      const word = tokens[0]?.kind === 'word' ? tokens[0].text : '';
      let returned: Value | undefined;
      if (word === 'return') return this.evaluate(tokens.slice(1));
      if (/^(raise|continue|break)$/.test(word)) return null;
      if (word === 'if') returned = this.runBranches(block.slice(index), isClass);
      else if (word === 'for') this.runLoop(statement);
      else if (/^(try|with|finally)$/.test(word)) returned = this.run(body, isClass);
      else if (body.length === 0 && !/^(import|from|del)$/.test(word)) this.runSimple(statement, isClass);
      if (returned !== undefined) return returned;
    }
    return undefined;
  }

  private runBranches(statements: Statement[], isClass: boolean): Value | undefined {
    const end = statements.findIndex(({ tokens }, index) => index > 0 && !/^(elif|else)$/.test(tokens[0]?.text ?? ''));
    const chain = end < 0 ? statements : statements.slice(0, end);
    const outer = this.guard;
    const truthWith = (ask: AskOption, { tokens }: Statement): Truth => {
      const before = this.ask;
      this.ask = ask;
      const truth = tokens.length === 1 || truthOf(this.evaluate(tokens.slice(1)));
      this.ask = before;
      return truth;
    };
    const branches = chain.map((statement, index) => {
      const holds = (ask: AskOption): Truth =>
        every([...chain.slice(0, index).map((earlier) => not(truthWith(ask, earlier))), truthWith(ask, statement)]);
      const heading = this.file.lines[(statement.tokens.length > 1 ? statement : chain[0]!).line - 1]!.trim().replace(
        /:$/,
        '',
      );
      return judgeBranch(holds, outer, statement.tokens.length > 1 ? heading : `the else of ${heading}`);
    });
    let returned: Value | undefined;
    for (const [index, branch] of branches.entries()) {
      if (!branch) continue;
      const before = new Map(this.variables);
      this.guard = branch.guard;
      const result = this.run(chain[index]!.body, isClass);
      this.guard = outer;
      if (branch.kind === 'taken') returned = result;
      else if (branch.kind === 'optional') this.variables = before;
      else
        for (const [name, value] of before)
          if (this.variables.get(name) !== value) this.variables.set(name, new Opaque());
    }
    return returned;
  }

  private runLoop({ tokens, body }: Statement): void {
    const split = indexAtTop(tokens, 'in');
    const names = tokens.slice(1, split).filter(({ kind }) => kind === 'word');
    const items = this.evaluate(tokens.slice(split + 1));
    for (const item of items instanceof Map ? [...items.keys()] : Array.isArray(items) ? [...items] : [new Opaque()]) {
      for (const [index, { text }] of names.entries())
        this.variables.set(
          text,
          names.length === 1 ? item : ((Array.isArray(item) ? item[index] : undefined) ?? new Opaque()),
        );
      this.run(body);
    }
  }

  private runSimple({ tokens, line }: Statement, isClass: boolean): void {
    const split = Math.max(indexAtTop(tokens, '='), indexAtTop(tokens, '+='));
    if (split < 0) return void this.evaluate(tokens);
    const target = tokens.slice(0, indexAtTop(tokens.slice(0, split), ':') > 0 ? 1 : split);
    const given = tokens.slice(split + 1);
    const value = this.evaluate(
      tokens[split]!.text === '=' ? given : [...target, { kind: 'sign', text: '+', line }, ...given],
    );
    const name = target.map(({ text }) => text).join('');
    const lineOf = (text: string): number => given.find((token) => token.text === text)?.line ?? line;

    if (/^self\.options\[/.test(name) || /^self\.options\.\w+$/.test(name)) {
      const key = name.includes('[') ? textOf(this.evaluate(target.slice(4, -3))) : undefined;
      this.setOption(`${name.includes('[') ? `${key ?? name}:` : ''}${target.at(-1)!.text}`, value, line);
      return;
    }
    this.variables.set(name, value);
    if (!isClass) return;
    this.variables.set(`self.${name}`, value);
    if (KINDS.has(name))
      for (const each of [value].flat()) this.require(KINDS.get(name)!, each, lineOf(textOf(each) ?? ''));
    else if (name === 'default_options') this.setDefaults(value, lineOf);
    else if (name === 'python_requires')
      this.file.importing.lose(this.place(line), name, 'whatever that Python code requires is not read');
  }

  /** Conan 2 takes a dictionary, and Conan 1 also took `name=value` texts. */
  private setDefaults(value: Value, lineOf: (text: string) => number): void {
    if (value instanceof Map) return value.forEach((each, key) => this.setOption(key, each, lineOf(key)));
    for (const item of [value].flat()) {
      if (typeof item !== 'string')
        this.file.importing.lose(this.place(lineOf('')), 'default_options', 'only Python could work them out');
      else
        for (const [, key, text] of item.matchAll(/([^\s=]+)\s*=\s*(\S+)/g))
          this.setOption(key!, /^(True|False)$/.test(text!) ? text === 'True' : text!, lineOf(item));
    }
  }

  private setOption(key: string, value: Value, line: number): void {
    const [, pattern, name = key] = /^(.*):(.*)$/.exec(key) ?? [];
    const { guard } = this;
    if (pattern === undefined) {
      if (!isOptional(guard)) this.ownOptions.set(name, guard.doubts.length > 0 ? new Opaque() : value);
    } else if (isOptional(guard)) {
      const reason = `it is set only if ${Object.keys(guard.switches).join(' and ')} is changed from its default`;
      this.file.importing.lose(this.place(line), key, reason);
    } else
      this.options.push({
        pattern,
        name,
        value: guard.doubts.length > 0 ? undefined : textOf(value),
        place: this.place(line),
      });
  }

  private require(kind: Requirement['kind'], value: Value, line: number): void {
    const [reference, mark] = [value].flat();
    this.file.reached.add(line);
    if (typeof reference !== 'string') {
      this.file.importing.lose(
        this.place(line),
        this.file.lines[line - 1]!.trim(),
        'only Python could work out this requirement',
      );
      return;
    }
    for (const each of reference.split(/,(?![^[]*\])/).filter((part) => part.trim()))
      this.requirements.push({
        reference: each,
        place: this.place(line),
        guard: this.guard,
        kind: mark === 'override' ? mark : kind,
      });
  }

  private evaluate(tokens: Token[]): Value {
    return evaluatePython(tokens, { look: (name) => this.look(name), call: (call) => this.call(call) });
  }

  private look(name: string): Value | undefined {
    const [, group, member = ''] = /^self\.(?:info\.)?(settings|options)\.(\w+)$/.exec(name) ?? [];
    if (group === 'options') return this.option(member, this.ownOptions.get(member));
    if (group)
      return member === 'os'
        ? SYSTEMS[this.platform.system]
        : member === 'arch'
          ? PROCESSORS[this.platform.processor]
          : undefined;
    if (name === 'self.conan_data') return this.file.data;
    if (/^self\.(\w*requires|options|settings)$/.test(name)) return undefined;
    if (this.variables.has(name)) return this.variables.get(name);
    const index = this.file.recipe.body.findIndex(
      ({ tokens }) => tokens[0]?.text === 'def' && `self.${tokens[1]?.text}` === name,
    );
    return this.file.recipe.body[index - 1]?.tokens[1]?.text === 'property'
      ? this.callMethod(name.slice(5), [])
      : undefined;
  }

  private option(name: string, value: Value | undefined): Value | undefined {
    if (typeof value !== 'boolean') return value;
    return this.ask ? this.ask(name, value) : (this.guard.switches[name] ?? value);
  }

  private call({ path: name, args, keywords, line }: Call): Value | undefined {
    const first = textOf(args[0]) ?? '';
    const kind = KINDS.get(/^self\.(\w+)(\.add)?$/.exec(name)?.[1] ?? '');
    if (kind) {
      const has = (trait: string): boolean => keywords.get(trait) === true;
      const meant = has('override')
        ? 'override'
        : has('test') || has('force_host_context')
          ? 'test'
          : has('build')
            ? 'tool'
            : kind;
      const [reference = null, options] = [args[0], keywords.get('options')];
      this.require(meant, reference, line);
      if (options instanceof Map)
        options.forEach((value, key) => this.setOption(`${first.split('/')[0]}:${key}`, value, line));
      return null;
    }
    if (name === 'self.options.get_safe') return this.option(first, this.ownOptions.get(first) ?? args[1] ?? null);
    if (name === 'self.settings.get_safe') return this.look(`self.settings.${first}`);
    if (name === 'self.conf.get' && first === 'tools.build:skip_test') return this.option('skip_test', false);
    if (/\bis_apple_os$/.test(name)) return this.platform.system === 'macos' || this.platform.system === 'ios';
    if (/\bis_msvc$/.test(name)) return this.platform.system === 'windows' ? undefined : false;
    if (/\bcheck_min_cppstd$/.test(name)) this.standards.push(cxxStandardOf(textOf(args[1])));
    return /^self\.\w+$/.test(name) ? this.callMethod(name.slice(5), args) : undefined;
  }

  private callMethod(name: string, args: Value[]): Value | undefined {
    const method = this.file.recipe.body.findLast(
      ({ tokens }) => tokens[0]?.text === 'def' && tokens[1]?.text === name,
    );
    if (!method || this.depth >= MAX_CALL_DEPTH) return undefined;
    const outer = new Map(this.variables);
    const parameters = method.tokens.filter(
      (token, index) => token.kind === 'word' && method.tokens[index - 1]?.text === ',',
    );
    for (const [index, { text }] of parameters.entries()) this.variables.set(text, args[index] ?? new Opaque());
    this.depth++;
    const result = this.run(method.body);
    this.depth--;
    this.variables = new Map([...outer, ...[...this.variables].filter(([key]) => key.startsWith('self.'))]);
    return result;
  }

  private place(line: number): string {
    return `${this.file.label}:${line}`;
  }
}
