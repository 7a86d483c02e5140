import path from 'node:path';
import { NeedyError } from '../../base/errors.js';
import { withSlashes } from '../../base/paths.js';
import { redact } from '../../base/redact.js';
import { openForEditing } from '../../documents/editable-text.js';
import { isFile, realPathOf } from '../../host/files.js';
import type { Checkout } from '../../plan/checkout.js';
import { entriesUnder } from '../edit-needs.js';
import { findOwnToolchain } from './cmake/find-own-toolchain.js';
import { findManifests, MANIFEST_NAMES } from './find-manifests.js';
import type { Demands, Importing, Note } from './manifest.js';
import { PLATFORMS } from './platforms.js';
import { translateDemands } from './translate-demands.js';
import { type ImportedLibrary, withGlobalIncludes, writeNeeds } from './write-needs.js';

export interface ImportResult {
  /** The needs file's name, and its text after the import. */
  file: string;
  text: string;
  isWritten: boolean;
  /** The files that asked for libraries. */
  manifests: string[];
  libraries: ImportedLibrary[];
  notes: Note[];
  /** What CMake must be given, besides the provider, to leave the former package manager out. */
  cmakeOptions: string[];
}

/** Adds to the needs file what a project's other manifests ask for. If any of them can't be read, nothing changes. */
export async function importProject(
  checkout: Checkout,
  given: string | undefined,
  isDryRun: boolean,
): Promise<ImportResult> {
  const { context, layout } = checkout;
  const notes = new Map<string, Note>();
  const noting = (kind: Note['kind']) => (place: string, name: string, reason: string) => {
    const note = { kind, place, name: redact(name), reason: redact(reason) };
    notes.set(JSON.stringify(note), note);
  };
  const here = realPathOf(context.directory);
  const label = (file: string): string => withSlashes(path.relative(here, file)) || '.';
  const importing: Importing = {
    context,
    root: layout.root,
    needsFile: layout.needsFile,
    label,
    lose: noting('lost'),
    assume: noting('assumed'),
  };

  const file = openForEditing(layout.needsFile);
  const catalogues = await checkout.catalogues();
  const manifests = await findManifests(given, importing);
  const readings = PLATFORMS.map((platform) => manifests.map((manifest) => manifest.read(platform)));
  for (const manifest of manifests) manifest.finish?.();
  const used = manifests.filter((_, index) => readings.some((demands) => demands[index]!.requests.length > 0));
  const leavesSubmodules = used.length > 1 && used.at(-1)!.label.endsWith('.gitmodules');
  const declared = new Set(entriesUnder(file.text, 'libraries').map(([name]) => name));

  const outcomes = PLATFORMS.map((platform, index) => {
    const demands = joinDemands(readings[index]!, leavesSubmodules, importing);
    return { ...demands, platform, entries: translateDemands(demands, catalogues, declared, importing) };
  });
  if (
    given === undefined &&
    used.length === 0 &&
    notes.size === 0 &&
    !manifests.some((each) => !each.label.endsWith('CMakeLists.txt'))
  ) {
    throw new NeedyError('usage', `there is nothing to import in ${context.directory}`, {
      hint: `name ${MANIFEST_NAMES} that declares libraries, or start with "needy add LIBRARY"`,
    });
  }

  const cmakeOptions = findOwnToolchain(importing);
  const isJson = layout.needsFile.endsWith('.json');
  const { text: withLibraries, libraries } = writeNeeds(file.text, isJson, outcomes, importing);
  const leavesVcpkg =
    isFile(path.join(layout.root, 'CMakeLists.txt')) &&
    libraries.some(({ outcome }) => outcome === 'added') &&
    outcomes.some(({ requests }) => requests.some(({ manager }) => manager === 'vcpkg'));
  const text = leavesVcpkg ? withGlobalIncludes(withLibraries, isJson, importing) : withLibraries;
  await checkText(text, libraries, checkout);
  const isWritten = !isDryRun && (text !== file.text || !isFile(layout.needsFile));
  if (isWritten) file.save(text);
  const named = used.slice(0, leavesSubmodules ? -1 : undefined).map((each) => each.label);
  return {
    file: label(layout.needsFile),
    text,
    isWritten,
    manifests: named,
    libraries,
    notes: [...notes.values()],
    cmakeOptions,
  };
}

/**
 * Joins several manifests' demands. A project with a package manager keeps its submodules, since a submodule can't be
 * replaced without an edit to the build, and importing it would only build it twice.
 */
function joinDemands(all: Demands[], leavesSubmodules: boolean, importing: Importing): Demands {
  const requests = all.flatMap((each) => each.requests);
  const left = requests.filter(({ manager }) => leavesSubmodules && manager === 'git');
  for (const { place, name } of left)
    importing.lose(place, name, 'the submodule stays in your build as it is; "needy import .gitmodules" imports it');
  return {
    requests: requests.filter((request) => !left.includes(request)),
    packages: all.flatMap((each) => each.packages ?? []),
    targets: all.flatMap((each) => each.targets ?? []),
    // A Conan recipe gives only the least standard, and the build's own files come after it.
    cxxStandard: all.findLast((each) => each.cxxStandard)?.cxxStandard,
    linkage: all.find((each) => each.linkage)?.linkage,
  };
}

/** A template can make any edit wrong, so the text is read once more. Recipes are not resolved, which may need the network. */
async function checkText(text: string, libraries: ImportedLibrary[], checkout: Checkout): Promise<void> {
  const names = entriesUnder(text, 'libraries').map(([name]) => name);
  let reason = libraries.every(({ name }) => names.includes(name))
    ? undefined
    : 'a library would not be in "libraries"';
  await checkout.needsIn(text, undefined).catch((error: unknown) => {
    if (!(error instanceof NeedyError)) throw error;
    reason = error.message;
  });
  if (reason === undefined) return;
  const file = path.basename(checkout.layout.needsFile);
  throw new NeedyError('usage', `${file} is left as it is, because the change would not read as intended: ${reason}`, {
    hint: `move ${file} aside, import again, and join the two files`,
  });
}
