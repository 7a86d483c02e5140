import path from 'node:path';
import { ExplorerSync } from 'cosmiconfig/dist/ExplorerSync.js';
import type { Context } from '../base/context.js';
import { isWithin } from '../base/paths.js';
import { readText } from '../documents/read-text.js';
import { isFile, realPathOf } from '../host/files.js';
import { expandVariables } from './cache-spec.js';
import { type ParsedSettings, parseSettings } from './parse-settings.js';
import { resolveUserPath } from './user-folders.js';

export interface SettingsFile extends ParsedSettings {
  file: string;
  /** The file's name in messages. */
  label: string;
}

/**
 * What our loader hands to cosmiconfig, which follows `$import` and joins the lists of files, weakest first. It is not given
 * the values to merge, because a merged value would lose its file, its line, and the folder that its path starts at.
 */
interface Loaded {
  $import: string[];
  files: SettingsFile[];
}

/** Reads these settings files and all that they import. Returns each file once, strongest first. */
export function readSettingsFiles(files: string[], context: Context): SettingsFile[] {
  // cosmiconfig's factory function first looks for settings of its own in the working directory, and would run a
  // .config/config.js or fail on a package.json that has nothing to do with Needy. Its explorer alone does neither.
  const explorer = new ExplorerSync({
    moduleName: 'needy',
    searchPlaces: [],
    searchStrategy: 'none',
    // With no other loader, an import is read as YAML whatever its extension, and is never run.
    loaders: { default: createLoader(context) },
    // Otherwise cosmiconfig would take only one property from an import that is called package.yaml.
    packageProp: [],
    transform: (result: unknown) => result,
    cache: false,
    ignoreEmptySearchPlaces: false,
    metaConfigFilePath: null,
    mergeImportArrays: true,
    mergeSearchPlaces: false,
  });
  const all = files.flatMap((file) => (explorer.load(file)?.config as Loaded | undefined)?.files.toReversed() ?? []);
  return all.filter(({ file }, index) => all.findIndex((other) => other.file === file) === index);
}

/**
 * The loader checks each import before cosmiconfig opens it. cosmiconfig's reads are hidden from the observer, and its
 * errors for a cycle or a missing file have no line.
 */
function createLoader({ directory, environment }: Context): (file: string) => Loaded {
  const labelOf = (file: string): string => (isWithin(directory, file) ? path.relative(directory, file) : file);
  const textOf = (file: string): string => readText(file, labelOf(file));
  const read = (file: string): SettingsFile => ({
    file,
    label: labelOf(file),
    ...parseSettings(textOf(file), labelOf(file)),
  });
  /** For each import, the chain of files that led to it. */
  const importers = new Map<string, string[]>();

  return (file) => {
    const own = read(file);
    const chain = [...(importers.get(file) ?? []), file];
    const imports = (own.values.$import ?? []).map((written, index) => {
      const imported = resolveUserPath(
        expandVariables(written, environment, own.label),
        path.dirname(file),
        environment,
      );
      const at = ['$import', index];
      if (!isFile(imported))
        throw own.document.error(at, `names no file: ${imported}`, 'paths start at the file that names them');
      const start = chain.map(realPathOf).indexOf(realPathOf(imported));
      if (start >= 0) {
        const cycle = [...chain.slice(start), imported].map(labelOf).join(' -> ');
        throw own.document.error(at, `makes a cycle: ${cycle}`, 'remove one of these imports');
      }
      importers.set(imported, chain);
      return imported;
    });
    // cosmiconfig crashes on a blank import. A blank file has no values, so its place in the order doesn't matter.
    const blank = imports.filter((imported) => textOf(imported).trim() === '');
    return { $import: imports.filter((imported) => !blank.includes(imported)), files: [...blank.map(read), own] };
  };
}
