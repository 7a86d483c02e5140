import path from 'node:path';
import { hasCode } from '../../../base/errors.js';
import { isDirectory, isFile, namesIn } from '../../../host/files.js';
import * as fs from '../../../host/fs.js';
import { cxxStandardOf, latestStandard } from '../cxx-standard.js';
import { bothGuards, type Guard, isOptional } from '../guard.js';
import type { Demands, Importing, Manifest, Option, Request } from '../manifest.js';
import { lineAt } from '../read-manifest-text.js';
import { presetValues } from '../read-presets.js';
import { constantOf } from './evaluate-condition.js';
import type { Command } from './parse-cmake.js';
import { type Declaration, readDeclaration } from './read-declaration.js';
import { TargetUses } from './target-uses.js';
import { isLiteral, settled, shown, type Variable } from './variables.js';
import { MANAGER_SCRIPT, ProjectWalk, type Visit } from './walk-project.js';

const DECLARING =
  /^[ \t]*(FetchContent_Declare|CPM(?:Add|Find)Package|ExternalProject_Add)\s*\(\s*(?:(?:NAME|URI|URL|[A-Z]+_REPOSITORY)\s+)?"?([^\s")]*)/gim;

/** What the walks for all platforms have met. */
interface Seen {
  /** The places of the declaring calls. */
  reached: Set<string>;
  /** The place of each declared name. */
  declared: Map<string, string>;
  used: Set<string>;
}

/** Reads the FetchContent and CPM calls of a CMake project, and its C++ standard. */
export function readCmake(file: string, importing: Importing): Manifest {
  const parsed = new Map<string, Command[]>();
  const seen: Seen = { reached: new Set(), declared: new Map(), used: new Set() };
  // Most projects never ask about the processor, and then one walk serves all of a system's platforms.
  const bySystem = new Map<string, Demands>();
  const fromPresets = presetValues(path.dirname(file), 'CMAKE_CXX_STANDARD', importing)[0]?.text;
  return {
    label: importing.label(file),
    read(platform) {
      const known = bySystem.get(platform.system);
      if (known) return known;
      const collector = new Collector(seen, importing);
      new ProjectWalk(platform, parsed, importing, (visit) => collector.visit(visit)).walk(file);
      const demands = collector.demands();
      demands.cxxStandard ??= cxxStandardOf(fromPresets);
      if (!collector.dependsOnProcessor) bySystem.set(platform.system, demands);
      return demands;
    },
    finish() {
      for (const [name, place] of seen.declared)
        if (!seen.used.has(name))
          importing.lose(place, name, 'it is declared, but no call that asks for it is reached');
      const all = path.basename(file) === 'CMakeLists.txt' ? cmakeFilesIn(path.dirname(file)) : [];
      for (const each of new Set([...parsed.keys(), ...all])) {
        const [label, text] = [importing.label(each), fs.readFileSync(each, 'utf8')];
        for (const { 2: name = '', index } of text
          .replace(/#\[(=*)\[[^]*?\]\1\]/g, (comment) => comment.replace(/./g, ' '))
          .matchAll(DECLARING)) {
          const place = `${label}:${lineAt(text, index)}`;
          const reason = parsed.has(each)
            ? 'this call is not reached, as far as can be told without running CMake'
            : `nothing in ${importing.label(file)} leads to this file; "needy import ${label}" reads it`;
          if (!seen.reached.has(place)) importing.lose(place, name, reason);
        }
      }
    },
  };
}

/** Lists a project's own CMake files, without those of build folders, submodules and vendored libraries. */
function cmakeFilesIn(folder: string): string[] {
  return namesIn(folder).flatMap((name) => {
    const entry = path.join(folder, name);
    if (/^CMakeLists\.txt$|\.cmake$/.test(name) && isFile(entry)) return MANAGER_SCRIPT.test(name) ? [] : [entry];
    if (/^(\.|(needs|node_modules|_deps|subprojects|vcpkg\w*)$)/.test(name) || !fs.lstatSync(entry).isDirectory())
      return [];
    try {
      return namesIn(entry).some((each) => /^(\.git|CMakeCache\.txt)$/.test(each)) ? [] : cmakeFilesIn(entry);
    } catch (error) {
      // A container often leaves a folder that its user can't read, and then neither can CMake.
      if (hasCode(error, 'EACCES')) return [];
      throw error;
    }
  });
}

interface Declared {
  declaration: Declaration;
  guard: Guard;
}

/** Gathers what one walk through the project declares and uses. */
class Collector {
  /** By the name in small letters. As in CMake, the first declaration counts, unless it is an optional one. */
  private readonly declared = new Map<string, Declared>();
  private readonly locked = new Map<string, Declaration>();
  private readonly used: (Declared & { variables: Option[] })[] = [];
  private readonly sourceUses = new Map<string, { place: string; isBuilt: boolean; isCompiled: boolean }[]>();
  private readonly targetUses = new TargetUses();
  private readonly packages: NonNullable<Demands['packages']> = [];
  private readonly targets = new Set<string>();
  private readonly standards: (string | undefined)[] = [];
  /** The variables that were there when a library was last added. */
  private earlier = new Set<Variable>();
  private read = new Set<string>();

  constructor(
    private readonly seen: Seen,
    private readonly importing: Importing,
  ) {}

  get dependsOnProcessor(): boolean {
    return this.read.has('CMAKE_SYSTEM_PROCESSOR') || this.read.has('CMAKE_SIZEOF_VOID_P');
  }

  visit(visit: Visit): boolean {
    const { name: command, args, place, caller, guard, variables } = visit;
    const [first = ''] = args;
    this.read = variables.read;
    this.noteSourceUses(visit);
    this.noteStandard(visit);
    if (!isOptional(guard)) this.targetUses.visit(visit);
    const folders = (): string[] =>
      ['CMAKE_CURRENT_SOURCE_DIR', 'CMAKE_CURRENT_LIST_DIR'].map((name) => variables.peek(name)!.value);
    const declare = (words: string[], isCpm: boolean): Declaration => {
      this.seen.reached.add(place);
      return readDeclaration(words, isCpm, caller, folders());
    };

    if (command === 'fetchcontent_declare' || (command === 'fetchcontent_populate' && args.length > 1)) {
      const known = this.declared.get(first.toLowerCase());
      const declaration = declare(['NAME', ...args], false);
      if (!known || isOptional(known.guard)) this.declared.set(first.toLowerCase(), { declaration, guard });
    }
    if (command === 'fetchcontent_populate') this.use([first], visit, true);
    else if (command === 'fetchcontent_makeavailable')
      this.use(
        args.flatMap((each) => each.split(';')),
        visit,
      );
    else if (command === 'cpmdeclarepackage') {
      if (!this.locked.has(first)) this.locked.set(first, declare(['NAME', first, ...args.slice(1)], true));
    } else if (/^cpm(add|find|get)package$/.test(command)) {
      const own = declare(command === 'cpmgetpackage' ? ['NAME', first] : args, true);
      const [declaration, key] = [this.locked.get(own.name) ?? own, own.name.toLowerCase()];
      if (!this.declared.has(key) || isOptional(this.declared.get(key)!.guard))
        this.declared.set(key, { declaration, guard: { ...guard, isForTests: false } });
      this.use([key], visit);
    } else if (command === 'find_package') {
      if (this.declared.has(first.toLowerCase())) this.use([first], visit);
      else if (isLiteral(first) && !isOptional(guard))
        this.packages.push({ name: first, components: args.slice(1), place: caller });
      // The project's own Find module may fetch the library.
      return false;
    } else if (command === 'target_link_libraries' && !isOptional(guard)) {
      for (const target of args) this.targets.add(target);
    } else if (command === 'externalproject_add') {
      this.seen.reached.add(place);
      this.importing.lose(
        caller,
        shown(first),
        'ExternalProject_Add runs during the build, where Needy is not asked; declare the library and use find_package',
      );
    } else if (/^conan_cmake_(run|configure)$/.test(command)) {
      this.importing.lose(
        caller,
        command,
        'the requirements in this call are not read; put them in a conanfile.txt, and import that',
      );
    } else return command === 'fetchcontent_declare';
    return true;
  }

  private use(names: string[], { guard, variables, place }: Visit, isSourceOnly = false): void {
    const fileOf = (at: string): string => at.replace(/:\d+$/, '');
    const lineOf = (at: string): number => Number(at.split(':').at(-1));
    const ownPrefix = `${variables.peek('PROJECT_NAME')?.value ?? ''}_`.toLowerCase();
    const visible = variables.visible();
    const options = visible
      .filter(([name]) => !/^(CMAKE_|FETCHCONTENT_|CPM_|VCPKG_|_)/.test(name))
      .map(([name, variable]): Option => {
        const isSwitch = variable.isForced || (!variable.isOption && constantOf(variable.value) !== undefined);
        const isNew = !this.earlier.has(variable) && fileOf(variable.place!) === fileOf(place);
        const isNearby = isSwitch && isNew && !name.toLowerCase().startsWith(ownPrefix);
        const value = isLiteral(variable.value) ? variable.value : undefined;
        return {
          name,
          value,
          place: variable.place!,
          reach: isNearby ? 'nearby' : 'visible',
          isDoubtful: variable.isDoubtful,
        };
      });
    this.earlier = new Set(visible.map(([, variable]) => variable));
    const declared = names.flatMap((name) => this.declared.get(name.toLowerCase()) ?? []);
    // Where one call adds several libraries, a variable is near only to the declaration that is written closest to it.
    const gap = (option: Option, { declaration }: Declared): number =>
      Math.abs(lineOf(option.place) - lineOf(declaration.place));
    for (const known of declared) {
      const isClosest = (option: Option): boolean =>
        declared.every((other) => gap(option, known) <= gap(option, other));
      this.used.push({
        declaration: isSourceOnly ? { ...known.declaration, isSourceOnly } : known.declaration,
        guard: bothGuards(known.guard, guard),
        variables: options.map((option) => (isClosest(option) ? option : { ...option, reach: 'visible' })),
      });
    }
  }

  private noteSourceUses({ name: command, args, place }: Visit): void {
    for (const word of args.filter((each) => !isLiteral(each))) {
      for (const [, name, kind] of shown(word).matchAll(/\$\{([\w.+-]+)_(SOURCE|BINARY)_DIR\}/g)) {
        const isBuilt = kind === 'BINARY' || command === 'add_subdirectory';
        const isCompiled = /^(add_library|target_sources)$/.test(command) && /\.(c|cc|cpp|cxx)(;|$)/.test(word);
        const uses = this.sourceUses.get(name!.toLowerCase()) ?? [];
        if (!uses.some((use) => use.place === place))
          this.sourceUses.set(name!.toLowerCase(), [...uses, { place, isBuilt, isCompiled }]);
      }
    }
  }

  private noteStandard({ name, args, guard, place }: Visit): void {
    if (isOptional(guard) || guard.isForTests) return;
    const isProperty = /^set_(target_properties|property)$/.test(name);
    const keyword = args.indexOf(name === 'set' ? 'CMAKE_CXX_STANDARD' : isProperty ? 'CXX_STANDARD' : '\n');
    const value = keyword < 0 ? undefined : args[keyword + 1];
    if (value !== undefined && settled(value) === undefined && name === 'set')
      this.importing.lose(
        place,
        'CMAKE_CXX_STANDARD',
        `${shown(value)} is not a literal; set "cxx-standard" in the profiles`,
      );
    if (guard.doubts.length > 0 && value !== undefined)
      this.importing.assume(
        place,
        `C++${shown(value)}`,
        `it counts as set, although that depends on ${guard.doubts.join(' and ')}`,
      );
    this.standards.push(...(name === 'target_compile_features' ? args : [value]).map(cxxStandardOf).filter(Boolean));
  }

  demands(): Demands {
    // A name that joins a list in an optional branch is gone again when the list is used.
    for (const { declaration, guard } of this.declared.values()) {
      if (isOptional(guard) && !this.used.some((use) => use.declaration.name === declaration.name))
        this.used.push({ declaration, guard, variables: [] });
    }
    for (const { declaration } of this.declared.values()) this.seen.declared.set(declaration.name, declaration.place);
    for (const { declaration } of this.used) this.seen.used.add(declaration.name);
    const requests = this.used.flatMap((use) => this.requestFor(use, use.variables) ?? []);
    return {
      requests,
      cxxStandard: latestStandard(this.standards),
      packages: this.packages,
      targets: [...this.targets],
    };
  }

  private requestFor({ declaration, guard }: Declared, variables: Option[]): Request | undefined {
    const { problem, isSourceOnly, ...request } = declaration;
    const { name, place, source } = request;
    const uses = this.sourceUses.get(name.toLowerCase()) ?? [];
    const built = uses.find(({ isBuilt }) => isBuilt);
    const folder =
      source &&
      ('directory' in source
        ? source.directory
        : 'download' in source && isDirectory(source.download)
          ? source.download
          : undefined);
    const leave = (at: string, reason: string): undefined =>
      void this.importing.lose(at, name, `${reason}, so CMake goes on fetching it`);
    if (problem) return leave(place, problem);
    if (built) return leave(built.place, `the project builds ${name}_SOURCE_DIR itself or reads ${name}_BINARY_DIR`);
    if (isSourceOnly) return leave(place, 'the project takes only its source, and Needy gives installed libraries');
    if (folder && !path.relative(folder, this.importing.root).startsWith('..')) return undefined;
    if (folder && !isDirectory(folder)) return leave(place, `its folder ${folder} is not there`);

    const reason =
      this.targetUses.defines(name) && uses.some(({ isCompiled }) => isCompiled)
        ? `the project compiles the files in ${name}_SOURCE_DIR itself, which no cache spares it; remove its own target ${name} to link Needy's`
        : `the project uses ${name}_SOURCE_DIR, so its source is fetched even when its build comes from a cache`;
    const onlyFiles = uses[0]
      ? {
          place: uses[0].place,
          reason: `the project uses ${name}_SOURCE_DIR, and no recipe says how to install the library`,
        }
      : /\.cmake$|cmake[-_]?(modules|scripts|utils)/i.test(name)
        ? { place, reason: 'by its name it holds CMake modules, and no library' }
        : undefined;
    const options = [
      ...variables.map((each) => ({ ...each, isReadByProject: this.read.has(each.name) })),
      ...request.options,
    ];
    // A project that asks whether the library was found or built is ready for imported targets.
    const mayBeInstalled =
      this.read.has(`${name}_ADDED`) || this.packages.some((each) => each.name.toLowerCase() === name.toLowerCase());
    const shared = constantOf(options.findLast((option) => option.name === 'BUILD_SHARED_LIBS')?.value ?? 'unset');
    return {
      ...request,
      manager: 'cmake',
      guard,
      source: folder ? { directory: folder } : source,
      options: options.filter((option) => option.name !== 'BUILD_SHARED_LIBS'),
      targetChanges: mayBeInstalled ? [] : this.targetUses.onForeignTargets(),
      linkage: shared ? 'shared' : undefined,
      onlyWithRecipe: onlyFiles && { ...onlyFiles, reason: `${onlyFiles.reason}, so CMake goes on fetching it` },
      caveats: [...request.caveats, ...uses.map((use) => ({ kind: 'lost' as const, place: use.place, reason }))],
    };
  }
}
