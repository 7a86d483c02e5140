import path from 'node:path';
import { NeedyError } from '../../../base/errors.js';
import { memo } from '../../../base/memo.js';
import { isFile, statOf } from '../../../host/files.js';
import {
  type AskOption,
  every,
  type Guard,
  isAboutTests,
  isOptional,
  judgeBranch,
  not,
  type Truth,
  UNGUARDED,
} from '../guard.js';
import type { Importing } from '../manifest.js';
import type { Platform } from '../platforms.js';
import { readManifestText } from '../read-manifest-text.js';
import { builtInVariable } from './built-in-variables.js';
import { evaluateCondition } from './evaluate-condition.js';
import { type Command, parseCmake } from './parse-cmake.js';
import { setVariables } from './set-variables.js';
import { settled, unknown, Variables } from './variables.js';

/** A command that is reached, with its arguments expanded. */
export interface Visit {
  name: string;
  args: string[];
  /** Where it is written, and where the outermost function or macro around it is called. */
  place: string;
  caller: string;
  guard: Guard;
  variables: Variables;
}

/** Package managers' own scripts, whose commands are understood by name and need not be followed. */
export const MANAGER_SCRIPT = /^((get_)?CPM([_.-].*)?|FetchContent|conan(_provider)?|vcpkg)\.cmake$/i;
/** Conditions that only ask whether a library is there already. */
const ROUTINE = /^(?:NOT |AND |OR |TARGET \S+ ?|\S+_(?:FOUND|POPULATED|ADDED)\}? ?|[()] ?)+$/;
const VENDORED = /(^|\/)(3rd|third)[-_]?party\/|(^|\/)(ext|extern|externals?|vendor|deps|contrib|submodules)\//i;
/** These bounds are far beyond real projects. They end a file that includes itself, or a function that calls itself. */
const [MAX_DEPTH, MAX_COMMANDS] = [40, 500_000];

type Jump = 'return' | 'break' | 'continue' | undefined;

/**
 * Follows a CMake project as CMake would on one platform, without running anything: through its included files,
 * subdirectories, functions and loops. It also enters the branches that it can't decide or that an option would open.
 */
export class ProjectWalk {
  private readonly variables: Variables;
  private readonly functions = new Map<string, Command>();
  private readonly onceOnly = new Set<string>();
  private readonly running: string[] = [];
  private guard: Guard = UNGUARDED;
  private caller: string | undefined;
  private commandsLeft = MAX_COMMANDS;
  /** Inside another project's vendored source, whose tests and options are not the user's concern. */
  private isForeign = false;

  constructor(
    platform: Platform,
    private readonly parsed: Map<string, Command[]>,
    private readonly importing: Importing,
    /** Returns true if it has dealt with the command. */
    private readonly visit: (visit: Visit) => boolean,
  ) {
    this.variables = new Variables((name) => builtInVariable(name, platform));
  }

  walk(file: string): void {
    const folder = path.basename(file) === 'CMakeLists.txt' ? path.dirname(file) : this.importing.root;
    for (const name of ['CMAKE_SOURCE_DIR', 'CMAKE_CURRENT_SOURCE_DIR', 'PROJECT_SOURCE_DIR'])
      this.variables.set(name, { value: folder });
    this.guard = { ...UNGUARDED, isForTests: folder !== this.importing.root && isAboutTests(path.basename(folder)) };
    this.runFile(file);
    if (this.commandsLeft <= 0)
      this.importing.lose(this.importing.label(file), 'CMake', 'the project is too long to follow to its end');
  }

  private runFile(file: string): void {
    if (this.onceOnly.has(file) || this.running.includes(file)) return;
    const commands = memo(this.parsed, file, () => this.parse(file));
    const outer = this.variables.peek('CMAKE_CURRENT_LIST_FILE')?.value ?? '';
    const enter = (current: string): void => {
      this.variables.set('CMAKE_CURRENT_LIST_FILE', { value: current });
      this.variables.set('CMAKE_CURRENT_LIST_DIR', { value: path.dirname(current) });
    };
    enter(file);
    this.running.push(file);
    this.run(commands);
    this.running.pop();
    enter(outer);
  }

  /** A broken file is an error only if CMake would read it with the default options. */
  private parse(file: string): Command[] {
    const label = this.importing.label(file);
    try {
      return parseCmake(readManifestText(file, label), label);
    } catch (error) {
      if (!(error instanceof NeedyError) || (!isOptional(this.guard) && this.guard.doubts.length === 0)) throw error;
      this.importing.lose(label, 'CMake', `the file is not read; ${error.message}`);
      return [];
    }
  }

  private run(commands: Command[]): Jump {
    for (const command of commands) {
      const jump = this.commandsLeft-- > 0 ? this.runCommand(command) : 'return';
      if (jump) return jump;
    }
    return undefined;
  }

  private runCommand(command: Command): Jump {
    const { name, place, body } = command;
    const { variables, guard } = this;
    if (name === 'if') return this.runBranches(command.branches);
    if (name === 'return' || name === 'break' || name === 'continue') return name;
    if (name === 'block') return variables.inScope(() => this.run(body));
    if (name === 'message') return undefined;
    const args = variables.expandAll(command.args);
    if (name === 'foreach') return this.runLoop(args, body);
    if (this.visit({ name, args, place, caller: this.caller ?? place, guard, variables })) return undefined;

    if (name === 'function' || name === 'macro') this.functions.set(args[0]?.toLowerCase() ?? '', command);
    else if (name === 'while') variables.perhaps(() => this.run(body));
    else if (name === 'include' || name === 'cpmusepackagelock') this.include(args[0] ?? '');
    else if (name === 'include_guard' && !isOptional(guard))
      this.onceOnly.add(variables.peek('CMAKE_CURRENT_LIST_FILE')!.value);
    else if (name === 'find_package' && !args.some((word) => /^(CONFIG|NO_MODULE)$/.test(word)))
      this.include(`Find${args[0]}`);
    else if (name === 'add_subdirectory') this.addSubdirectory(args[0] ?? '');
    else if (name === 'project') this.project(args);
    else if (this.functions.has(name) && this.running.length < MAX_DEPTH && !this.running.includes(name))
      this.call(name, args, place);
    else setVariables(name, args, place, variables);
    return undefined;
  }

  private runBranches(chain: Command[]): Jump {
    const { variables, guard: outer } = this;
    const truthOf = (ask: AskOption, { name, args }: Command): Truth =>
      name === 'else' || evaluateCondition(args, variables, this.isForeign ? (_, byDefault) => byDefault : ask);
    const branches = chain.map((command, index) => {
      const holds = (ask: AskOption): Truth =>
        every([...chain.slice(0, index).map((earlier) => not(truthOf(ask, earlier))), truthOf(ask, command)]);
      const text = (command.name === 'else' ? chain[0]! : command).args.map((each) => each.text).join(' ');
      return judgeBranch(
        holds,
        outer,
        ROUTINE.test(text) ? undefined : `${command.name === 'else' ? 'the else of ' : ''}if(${text})`,
      );
    });
    const enter = (index: number): Jump => {
      this.guard = branches[index]!.guard;
      const jump = this.run(chain[index]!.body);
      this.guard = outer;
      return jump;
    };
    // The optional branches come first, so that they see the variables as they were before the `if`.
    for (const [index, branch] of branches.entries())
      if (branch?.kind === 'optional') variables.supposing(() => enter(index));
    for (const [index, branch] of branches.entries())
      if (branch?.kind === 'possible') variables.perhaps(() => enter(index));
    const taken = branches.findIndex((branch) => branch?.kind === 'taken');
    return taken < 0 ? undefined : enter(taken);
  }

  private runLoop([name = '', ...words]: string[], body: Command[]): Jump {
    let items = words;
    if (words[0] === 'RANGE' || words.includes('ZIP_LISTS')) items = [unknown(name)];
    else if (words[0] === 'IN') {
      const literal = words.includes('ITEMS') ? words.indexOf('ITEMS') : words.length;
      const lists = words.slice(2, literal).flatMap((list) => this.variables.get(list)?.value.split(';') ?? []);
      items = [...lists, ...words.slice(literal + 1)];
    }
    for (const value of items.filter((item) => settled(item) !== '')) {
      this.variables.set(name, { value });
      const jump = this.run(body);
      if (jump === 'return') return jump;
      if (jump === 'break') break;
    }
    return undefined;
  }

  private call(name: string, given: string[], place: string): void {
    const { variables, caller } = this;
    const definition = this.functions.get(name)!;
    const parameters = definition.args.slice(1).map(({ text }) => text);
    const args = given.filter((each) => each === '' || settled(each) !== '');
    const bindings = [
      ...parameters.map((parameter, index) => [parameter, args[index] ?? '']),
      ...args.map((value, index) => [`ARGV${index}`, value]),
      ['ARGC', String(args.length)],
      ['ARGV', args.join(';')],
      ['ARGN', args.slice(parameters.length).join(';')],
    ] as [string, string][];
    const runBody = (): void => {
      const before = bindings.map(([key]) => variables.peek(key));
      for (const [key, value] of bindings) variables.set(key, { value });
      this.run(definition.body);
      // A macro shares its caller's scope, where its parameters must not stay.
      if (definition.name === 'macro') bindings.forEach(([key], index) => variables.set(key, before[index]));
    };
    this.caller ??= place;
    this.running.push(name);
    if (definition.name === 'macro') runBody();
    else variables.inScope(runBody);
    this.running.pop();
    this.caller = caller;
  }

  private include(written: string): void {
    const name = settled(written);
    if (!name) return;
    const modules = (this.variables.peek('CMAKE_MODULE_PATH')?.value ?? '').split(';').filter(Boolean);
    const file = [...modules.map((folder) => path.join(folder, `${name}.cmake`)), name]
      .map((each) => this.resolve(each))
      .find(isFile);
    if (file && !MANAGER_SCRIPT.test(path.basename(file))) this.runFile(file);
  }

  private addSubdirectory(written: string): void {
    const folder = this.resolve(settled(written) ?? '');
    const file = path.join(folder, 'CMakeLists.txt');
    if (!isFile(file)) return;
    const { guard, isForeign, caller } = this;
    this.caller = undefined;
    this.guard = { ...guard, isForTests: guard.isForTests || isAboutTests(path.basename(folder)) };
    this.isForeign ||= statOf(path.join(folder, '.git')) !== undefined;
    this.variables.inScope(() => {
      this.variables.set('CMAKE_CURRENT_SOURCE_DIR', { value: folder });
      this.runFile(file);
    });
    Object.assign(this, { guard, isForeign, caller });
  }

  private project([name = '', ...rest]: string[]): void {
    const folder = this.resolve('.');
    const isTop = folder === this.variables.peek('CMAKE_SOURCE_DIR')!.value;
    this.isForeign ||= !isTop && VENDORED.test(this.importing.label(folder));
    const values = {
      PROJECT_NAME: name,
      PROJECT_SOURCE_DIR: folder,
      PROJECT_IS_TOP_LEVEL: isTop ? 'ON' : 'OFF',
      PROJECT_VERSION: rest.includes('VERSION') ? (rest[rest.indexOf('VERSION') + 1] ?? '') : '',
      [`${name}_SOURCE_DIR`]: folder,
      [`${name}_IS_TOP_LEVEL`]: isTop ? 'ON' : 'OFF',
      ...(isTop && { CMAKE_PROJECT_NAME: name }),
    };
    for (const [key, value] of Object.entries(values)) this.variables.set(key, { value });
  }

  private resolve(relative: string): string {
    return path.resolve(this.variables.peek('CMAKE_CURRENT_SOURCE_DIR')!.value, relative);
  }
}
