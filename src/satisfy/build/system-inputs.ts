import path from 'node:path';
import { canonicalJson, compareText } from '../../base/canonical-json.js';
import { NeedyError } from '../../base/errors.js';
import { isWithin, withSlashes } from '../../base/paths.js';
import { listed } from '../../base/units.js';
import type { ManifestEntry } from '../../distribution/manifest.js';
import type { Requirement, SystemInputs } from '../../distribution/receipt.js';
import { realPathOf } from '../../host/files.js';
import { usesCompiler } from '../../needs/uses-compiler.js';
import { linkOrder } from '../../plan/graph.js';
import type { PlannedLibrary } from '../../plan/plan-library.js';
import type { Build } from '../../projects/build.js';
import { HEADER_FILE } from '../../projects/headers.js';
import { borrowedRuntimes } from '../../projects/system-inputs/borrowed-runtimes.js';
import {
  type Declaration,
  formatDeclaration,
  suggestDeclarations,
  type SystemKnowledge,
  type Taken,
  topHeaders,
  withoutDeclared,
} from '../../projects/system-inputs/declarations.js';
import { headersRead } from '../../projects/system-inputs/headers-read.js';
import { openPackageDatabase } from '../../projects/system-inputs/package-database.js';
import { foreignHeaders, IncludeGraph, includeNameOf } from '../../projects/system-inputs/system-headers.js';
import { findSystemLibraries } from '../../projects/system-inputs/system-libraries.js';
import { SystemPackages } from '../../projects/system-inputs/system-packages.js';
import { readLoggedCalls } from '../../toolchain/read-log.js';
import type { Status } from '../../workspace/workspace.js';
import type { Run } from '../run.js';

/**
 * Finds the headers and libraries that a finished build used and its key doesn't cover, and returns them for the
 * receipt. They are named in a warning, or in an error under `strict-inputs`. `below` has the status of each library
 * that the build needed.
 */
export async function examineSystemInputs(
  library: PlannedLibrary,
  build: Build,
  entries: ManifestEntry[],
  below: Map<PlannedLibrary, Status>,
  run: Run,
): Promise<SystemInputs | undefined> {
  const { layout, context } = run.checkout;
  const dependencies = linkOrder(library.dependencies);
  const search = library.searchSystem();
  const packages = new SystemPackages(library.declaredEnvironment, context.signal);
  const openDatabase: SystemKnowledge['openDatabase'] = () => (run.packageDatabase ??= openPackageDatabase(context));

  const calls = readLoggedCalls(build.setup.readLog);
  const foreign = await foreignHeaders(headersRead(calls, build.setup), layout.workspace, search, openDatabase);
  const unkeyed = withoutKeyedFiles(foreign, [library, ...dependencies]);
  const ofProject = unkeyed.filter((file) => isWithin(layout.root, realPathOf(file)));
  const headers = unkeyed.filter((file) => !ofProject.includes(file));
  const libraries = await findSystemLibraries({
    own: { prefix: library.prefix, entries: () => entries },
    dependencies: dependencies.map((dependency) => ({
      prefix: dependency.prefix,
      entries: () => run.workspace.manifestOf(dependency)?.entries ?? [],
    })),
    workspace: layout.workspace,
    linkerFolders: calls.flatMap((call) => call.libraryFolders),
    search,
    packages,
  });

  // The dependencies' declarations count too, because they are in the dependencies' keys and so in this library's key.
  const known = { search, packages, openDatabase, includes: new IncludeGraph(headers) };
  const taken = await withoutDeclared(
    { headers, libraries },
    [library, ...dependencies].flatMap(declarationsOf),
    known,
  );
  const projectFiles = ofProject.map((file) => withSlashes(path.relative(layout.root, realPathOf(file))));
  const undeclared = [...namesOf(taken, known), ...projectFiles];
  if (undeclared.length > 0)
    report(library, undeclared, await linesToAdd(library, taken, projectFiles, known, run), run);

  // The dependencies' requirements are included. A machine that can't use a dependency's cached object builds the
  // dependency itself, and then can't use a library that was built on the cached object either.
  const { installed } = build.setup.toolchain.kit;
  const requirements = distinct([
    ...(installed && usesCompiler(library.definition) ? borrowedRuntimes(installed, search) : []),
    ...taken.libraries.flatMap((each) => each.requirements),
    ...headersThatUsersNeed(library.prefix, entries, taken.headers, known),
    ...dependencies.flatMap((dependency) => below.get(dependency)?.receipt.system?.requirements ?? []),
  ]);
  return undeclared.length + requirements.length > 0 ? { undeclared, requirements } : undefined;
}

function declarationsOf({ definition, overrides }: PlannedLibrary): Declaration[] {
  return [...definition.systemDependencies, ...Object.keys(overrides), ...definition.systemFiles];
}

function withoutKeyedFiles(files: string[], libraries: PlannedLibrary[]): string[] {
  if (files.length === 0) return files;
  const keyed = new Set(libraries.flatMap((library) => library.keyedFiles()).map(realPathOf));
  const sources = libraries.flatMap(({ source }) => (source.kind === 'directory' ? realPathOf(source.path) : []));
  const isKeyed = (file: string): boolean => keyed.has(file) || sources.some((folder) => isWithin(folder, file));
  return files.filter((file) => !isKeyed(realPathOf(file)));
}

function namesOf({ headers, libraries }: Taken, { includes, search }: SystemKnowledge): string[] {
  const sonameOf = (link: string): string | undefined =>
    libraries.flatMap((each) => (each.link === link ? each.requirements : [])).find(({ kind }) => kind === 'soname')
      ?.name;
  return [
    ...new Set(libraries.map(({ link, file }) => sonameOf(link) ?? path.basename(file))),
    ...topHeaders(headers, includes).map((file) => includeNameOf(file, search)),
  ];
}

/**
 * Returns a requirement for each system header that the installed headers include. Another machine doesn't need the
 * system headers that only the build read.
 */
function headersThatUsersNeed(
  prefix: string,
  entries: ManifestEntry[],
  headers: string[],
  { includes, search }: SystemKnowledge,
): Requirement[] {
  if (headers.length === 0) return [];
  return entries
    .filter(({ type, path: name }) => type === 'file' && (name.startsWith('include/') || HEADER_FILE.test(name)))
    .flatMap((entry) => [...includes.includedBy(path.join(prefix, entry.path))])
    .filter(([file]) => headers.includes(file))
    .map(([file, name]) => ({
      kind: 'header',
      name,
      ...(search.findHeader(name) !== file && { folder: file.slice(0, -name.length - 1) || '/' }),
    }));
}

/** Removes duplicate requirements and sorts the rest, so that two builds of one library give the same receipt. */
function distinct(requirements: Requirement[]): Requirement[] {
  const byText = new Map(requirements.map((requirement) => [canonicalJson(requirement), requirement]));
  return [...byText].sort(([a], [b]) => compareText(a, b)).map(([, requirement]) => requirement);
}

/**
 * Returns the needs file lines that would declare what the build used. Each line repeats what the library already
 * declares, so that the user can paste it over the existing line.
 */
async function linesToAdd(
  { definition }: PlannedLibrary,
  taken: Taken,
  projectFiles: string[],
  known: SystemKnowledge,
  { checkout }: Run,
): Promise<string[]> {
  const suggested = await suggestDeclarations(taken, known);
  const system = [...definition.systemDependencies, ...definition.systemFiles, ...suggested].map(formatDeclaration);
  const inputs = [
    ...definition.inputs.map((file) => withSlashes(path.relative(checkout.layout.root, file))),
    ...projectFiles,
  ];
  return [
    ...(suggested.length > 0 ? [`system-dependencies: [${system.join(', ')}]`] : []),
    ...(projectFiles.length > 0 ? [`inputs: [${inputs.join(', ')}]`] : []),
  ];
}

function report({ subject, needs }: PlannedLibrary, undeclared: string[], lines: string[], run: Run): void {
  const message = `its build used ${listed(undeclared, 8)}, which its key does not cover`;
  const hint = `turn that use off, or give libraries.${subject.name} ${lines.length > 1 ? 'these lines' : 'this line'}: ${lines.join(' and ')}`;
  if (needs.strictInputs) throw new NeedyError('workspace', `${message}, and "strict-inputs" is set`, { hint });
  run.warn(subject, message, hint);
}
