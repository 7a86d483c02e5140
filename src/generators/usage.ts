import path from 'node:path';
import { memo } from '../base/memo.js';
import { dependenciesLast } from '../base/order.js';
import { isWithin } from '../base/paths.js';
import { splitWords } from '../base/shell.js';
import { isFile } from '../host/files.js';
import { choicesFor } from '../needs/profile.js';
import { callerEnvironment } from '../plan/caller-environment.js';
import type { Checkout } from '../plan/checkout.js';
import { linkOrder, type Node } from '../plan/graph.js';
import { pkgConfigFolders } from '../toolchain/add-dependencies.js';
import { bringsRuntime, isInterfaceFlag } from '../toolchain/flag-kinds.js';
import { describePackage, findPkgConfig, type PackageDescription } from '../toolchain/pkg-config.js';
import { mainPackages, type Package } from '../toolchain/read-package.js';
import { libraryFile } from '../toolchain/survey-libraries.js';
import { packageHomeOf } from '../workspace/stand-in-packages.js';
import { choicesForProgram } from './choices-for-program.js';
import { installedPackages } from './installed-packages.js';
import { withoutRepeatedCflags, withoutRepeatedLibs } from './repeated-flags.js';

/** The flags that a program needs to use one installed library. The flags of its dependencies are not included. */
export interface Usage {
  cflags: string[];
  /** In the order of linking. */
  libs: string[];
}

/** One .pc file of an installed library. */
export interface Part extends Package {
  /** The library's build directory. */
  home: string;
  /** Undefined if the part was worked out from the library's files. */
  file: string | undefined;
  /** The static libraries in that directory that the file's `Libs` line names. */
  archives: string[];
}

/** Works out the flags for using installed libraries. Each .pc file and each system package is looked up only once. */
export class UsageReader {
  private readonly parts = new Map<string, Promise<Part[]>>();
  private readonly systemPackages = new Map<string, Promise<PackageDescription | undefined>>();
  private readonly reported = new Set<string>();

  /** `homeOf` gives a library's build directory. For a universal binary, that differs from the node's `prefix`. */
  constructor(
    private readonly checkout: Checkout,
    private readonly homeOf = (node: Node): string => node.prefix,
  ) {}

  partsOf(node: Node): Promise<Part[]> {
    const home = this.homeOf(node);
    const archivesOf = ({ libs }: Package): string[] =>
      libs
        .flatMap((flag) => (isWithin(home, flag) && path.isAbsolute(flag) ? flag : (libraryFile(flag, home) ?? [])))
        .filter((file) => /\.(a|lib)$/.test(file));
    // Where a shared twin had to stay beside a static library, only the whole path keeps the linker from taking the twin.
    const isStaticAsked = choicesFor(node.definition, node.target.profile).linkage === 'static';
    const asChosen = (flag: string): string => {
      const archive = isStaticAsked && libraryFile(flag, home)?.replace(/\.(so|dylib|dll\.a)$/, '.a');
      return archive && archive !== libraryFile(flag, home) && isFile(archive) ? archive : flag;
    };
    const fileOf = ({ name }: Package): string | undefined =>
      pkgConfigFolders([packageHomeOf(node, home, this.checkout.layout)])
        .map((folder) => path.join(folder, `${name}.pc`))
        .find(isFile);
    return memo(this.parts, home, async () =>
      (await installedPackages(node, home, this.checkout))
        .map((each) => ({ ...each, libs: each.libs.map(asChosen) }))
        .map((each) => ({
          ...each,
          home,
          file: fileOf(each),
          archives: archivesOf(each),
        })),
    );
  }

  /** The parts that a user gets by naming only the library. */
  async mainPartsOf(node: Node): Promise<Part[]> {
    return mainPackages(await this.partsOf(node), node.subject.name);
  }

  /**
   * Returns the flags for some parts of a library. `isQuiet` turns off the warning about a missing package, and is
   * meant for parts that the user may never link.
   */
  async usageOf(node: Node, parts: Part[], { isQuiet = false } = {}): Promise<Usage> {
    const all = (await Promise.all(linkOrder([node]).map((each) => this.partsOf(each)))).flat();
    const byName = new Map(all.toReversed().map((part) => [part.name, part]));
    // A dependency's main parts are left out, because their flags come with that dependency. If another of its parts is
    // required, that part's flags must be added here.
    const inherited = (await Promise.all(linkOrder(node.dependencies).map((each) => this.mainPartsOf(each)))).flat();
    const closure = (follow: (part: Part) => string[]): Part[] =>
      dependenciesLast(parts, (part) =>
        follow(part)
          .flatMap((name) => byName.get(name) ?? [])
          .filter((other) => !inherited.includes(other)),
      );
    const [linked, included] = [closure(linkedRequirements), closure(allRequirements)];

    // Whatever the workspace doesn't provide comes from the system.
    const overridden = linkOrder([node]).flatMap(({ overrides }) => Object.keys(overrides));
    const outside = async (required: string[]): Promise<PackageDescription[]> => {
      const names = [...new Set([...required, ...node.definition.systemDependencies])].filter(
        (name) => !byName.has(name) && !overridden.includes(name),
      );
      const answers = await Promise.all(names.map((name) => this.systemPackage(name, node)));
      for (const name of names.filter((_, index) => !answers[index] && !isQuiet)) this.reportMissing(name, node);
      return [...answers.flatMap((answer) => answer ?? []), ...Object.values(node.overrides)];
    };
    // As in pkg-config, a private requirement gives its compiler flags even to the users of a shared library.
    const forCompiling = await outside(included.flatMap(allRequirements));
    const forLinking = await outside(linked.flatMap(linkedRequirements));
    // A program must match its libraries in flags such as a sanitizer's.
    const { cflags, cxxflags } = choicesForProgram(node);
    const ofProfile = [...new Set([...cflags, ...cxxflags])];
    return {
      cflags: withoutRepeatedCflags([
        ...ofProfile.filter(isInterfaceFlag),
        ...included.flatMap((part) => [...part.cflags, ...(isStatic(part) ? part.privateCflags : [])]),
        ...forCompiling.flatMap(({ cflags }) => splitWords(cflags)),
      ]),
      libs: withoutRepeatedLibs([
        ...linked.flatMap((part) => [...part.libs, ...(isStatic(part) ? part.privateLibs : [])]),
        ...forLinking.flatMap(({ libs }) => splitWords(libs)),
        ...ofProfile.filter(bringsRuntime),
      ]),
    };
  }

  private systemPackage(name: string, { target, subject }: Node): Promise<PackageDescription | undefined> {
    return memo(this.systemPackages, `${name} ${subject.target}`, () =>
      describePackage(name, callerEnvironment(this.checkout, target), this.checkout.context),
    );
  }

  private reportMissing(name: string, { subject, target }: Node): void {
    const message = `${subject.name} requires the package "${name}", which was not found, so its flags are left out`;
    if (this.reported.has(message)) return;
    this.reported.add(message);
    const hint = findPkgConfig(callerEnvironment(this.checkout, target))
      ? `install what provides ${name}.pc, or add the library that does to the "dependencies" of ${subject.name}`
      : 'install pkg-config, which Needy asks for the packages of the system';
    this.checkout.context.emit({ type: 'warning', message, hint });
  }
}

function isStatic({ archives }: Part): boolean {
  return archives.length > 0;
}

function allRequirements({ requires, privateRequires }: Part): string[] {
  return [...requires, ...privateRequires];
}

function linkedRequirements(part: Part): string[] {
  return isStatic(part) ? allRequirements(part) : part.requires;
}
