import path from 'node:path';
import type { WrittenArchive } from '#generated/needs-file';
import validate from '#validators/needs';
import needsSchema from '../../schemas/needs.schema.json';
import settingsSchema from '../../schemas/needyconfig.schema.json';
import { NeedyError } from '../base/errors.js';
import { withSlashes } from '../base/paths.js';
import { conform } from '../documents/conform.js';
import { Document } from '../documents/document.js';
import { readText } from '../documents/read-text.js';
import * as fs from '../host/fs.js';
import { isInRange, isRange, overlap } from '../needs/catalogue/versions.js';
import { defineLibrary, hasOwnSource, isLocalRepository, takesRecipe } from '../needs/define-library.js';
import { keysOf, type LibraryDefinition, type WrittenLibrary, type WrittenNeeds } from '../needs/definitions.js';
import { stringsIn } from '../needs/fields.js';
import { layoutAt, needsFilesIn } from '../needs/layout.js';
import { Checkout } from '../plan/checkout.js';
import { Pins } from '../plan/pins.js';
import type { Run } from '../satisfy/run.js';
import { copyRepository } from '../sources/copy-repository.js';
import { unpackDownload } from '../sources/download.js';
import { hostTarget } from '../toolchain/targets.js';
import type { Addition } from './addition.js';

/**
 * If the source of a library that is being added has a needs file, puts that file's libraries before it, and makes them
 * its dependencies. They are copied into the user's needs file, so that a key never depends on a fetched source.
 */
export async function withOwnNeeds(addition: Addition, run: Run, taken = new Set<string>()): Promise<Addition[]> {
  const [name, library] = addition;
  taken.add(name);
  const folder = takesRecipe(library) ? undefined : await fetchToRead(addition, run);
  const [file] = folder === undefined ? [] : needsFilesIn(folder);
  if (folder === undefined || file === undefined || folder === run.checkout.layout.root) return [addition];

  const present = (await run.checkout.needs(hostTarget())).libraries;
  const brought: Addition[] = [];
  const dependencies = [...(library.dependencies ?? [])];
  for (const [other, entry] of await readEntries(name, folder, file, run)) {
    if (other === name || entry['test-only']) continue;
    const declared = present.get(other);
    if (declared && !declared.isImplied) compareWithDeclared(name, declared, entry, run);
    else if (!taken.has(other)) {
      const moved = moveEntry(entry, folder, library.directory !== undefined, run.checkout.layout.root);
      if (!moved) {
        const message = `its needs file declares ${other} with files of its own tree, so ${other} is not brought along`;
        run.warn({ name, target: '' }, message, `if ${name} needs it, declare ${other} and list it in "dependencies"`);
        continue;
      }
      brought.push(...(await withOwnNeeds([other, moved], run, taken)));
    }
    dependencies.push(other);
  }
  return [
    ...brought,
    [name, { ...library, ...(dependencies.length > 0 && { dependencies: [...new Set(dependencies)] }) }],
  ];
}

/** Returns a folder with the library's source. A source that can't be had is reported by whatever needs it next. */
async function fetchToRead([name, library]: Addition, run: Run): Promise<string | undefined> {
  const { checkout, caches, workspace } = run;
  const { layout, context, settings } = checkout;
  const document = new Document('', () => ({ place: path.basename(layout.needsFile) }));
  try {
    const definition = defineLibrary(name, library, { document, layout, target: hostTarget(), ...context });
    const { source, project } = definition;
    if (source.kind === 'directory') return fs.realpathSync(source.path);
    if (source.kind === 'archives' || source.kind === 'conda') return undefined;
    const pins = new Pins(checkout);
    const [directory, temporary] = [workspace.temporary(), (): string => workspace.temporary()];
    if (source.kind === 'repository') {
      if (settings.offline && !isLocalRepository(source.url)) return undefined;
      await copyRepository(source.url, (await pins.pin(definition, source)).commit, directory, context);
      return directory;
    }
    const fetching = { directory, project, caches, named: [], temporary, offline: settings.offline, context };
    await unpackDownload(await pins.pinDownload(definition, source), { ...fetching, onTransfer: () => {} });
    return directory;
  } catch (error) {
    if (!(error instanceof NeedyError)) throw error;
    if (error.code !== 'invalid-file')
      run.warn({ name, target: '' }, `its source could not be searched for a needs file: ${error.message}`);
    return undefined;
  }
}

async function readEntries(name: string, folder: string, file: string, run: Run): Promise<Addition[]> {
  const { settings, context } = run.checkout;
  const label = `${name}'s ${file}`;
  try {
    // The file is somebody else's, so its template sees none of the user's variables.
    const own = new Checkout(layoutAt(folder, file), settings, {}, {}, { ...context, environment: {} });
    const text = await own.render(hostTarget());
    const document = new Document(text, (line) => ({ place: `${label}:${line}` }));
    const { libraries = {} } = conform<WrittenNeeds>(document, [needsSchema, settingsSchema], validate);
    if (text !== readText(own.layout.needsFile, label))
      run.warn({ name, target: '' }, `its ${file} is a template, and was read for this machine`, 'check other targets');
    return Object.entries(libraries).map(([other, entry]) => [other, keysOf(entry)]);
  } catch (error) {
    if (!(error instanceof NeedyError)) throw error;
    run.warn({ name, target: '' }, `its needs are not brought along: ${error.message}`, 'declare them yourself');
    return [];
  }
}

/** The user's own entry is used as it stands. That is refused only if it plainly can't be what the library asks for. */
function compareWithDeclared(asker: string, declared: LibraryDefinition, entry: WrittenLibrary, run: Run): void {
  const { name, source, recipe } = declared;
  const range = entry.repository !== undefined || !hasOwnSource(entry) ? entry.version : undefined;
  const own = source.kind === 'repository' ? source.range : undefined;
  if (range !== undefined && isRange(range)) {
    if (recipe?.version ? !isInRange(recipe.version, range) : own && isRange(own) && !overlap(own, range)) {
      const message = `${asker} asks for ${name} ${range}, and the needs file has ${recipe?.version ?? own}`;
      throw new NeedyError('usage', message, { hint: `change the version of ${name}, or add another of ${asker}` });
    }
  }
  const lacking = entry.features?.filter((feature) => recipe && !recipe.features.includes(feature)) ?? [];
  if (lacking.length > 0)
    run.warn(
      { name: asker, target: '' },
      `it asks for ${name} with ${lacking.join(', ')}`,
      `add that to ${name}'s "features"`,
    );
  else run.checkout.context.emit({ type: 'notice', message: `${asker}: uses the ${name} that is already declared` });
}

/**
 * Respells an entry's relative paths from the user's needs file. Returns undefined if the entry names files that won't be
 * in the user's project.
 */
function moveEntry(entry: WrittenLibrary, folder: string, isLocal: boolean, root: string): WrittenLibrary | undefined {
  if (stringsIn(entry).some((text) => text.includes(folder) || text.includes('{needs_file_directory}')))
    return undefined;
  let hasPaths = false;
  const move = (text: string): string => {
    if (/^[~/]/.test(text) || text.includes('://') || !isLocalRepository(text)) return text;
    hasPaths = true;
    return withSlashes(path.relative(root, path.resolve(folder, text))).replace(/^(?!\.\.\/)/, './');
  };
  const moved = { ...entry };
  for (const key of ['directory', 'download', 'repository'] as const) if (entry[key]) moved[key] = move(entry[key]);
  for (const key of ['patches', 'inputs', 'mirrors'] as const) if (entry[key]) moved[key] = entry[key].map(move);
  const moveAll = (list: WrittenArchive[]): WrittenArchive[] =>
    list.map((each) => ({
      ...each,
      download: move(each.download),
      ...(each.mirrors && { mirrors: each.mirrors.map(move) }),
    }));
  if (entry.archives)
    moved.archives = Array.isArray(entry.archives)
      ? moveAll(entry.archives)
      : Object.fromEntries(Object.entries(entry.archives).map(([label, list]) => [label, moveAll(list)]));
  return hasPaths && !isLocal ? undefined : moved;
}
