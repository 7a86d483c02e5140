import path from 'node:path';
import { type ErrorAdvice, NeedyError } from '../base/errors.js';
import { openForEditing } from '../documents/editable-text.js';
import { isFile } from '../host/files.js';
import { UnresolvedRecipe } from '../needs/catalogue/resolve-recipes.js';
import type { LibraryDefinition, Needs } from '../needs/definitions.js';
import { profileFolders } from '../needs/layout.js';
import { readLock, writeLock } from '../needs/lock-file.js';
import type { Checkout } from '../plan/checkout.js';
import { Pins } from '../plan/pins.js';
import { findLibrary } from '../plan/select-libraries.js';
import type { Run } from '../satisfy/run.js';
import { hostTarget } from '../toolchain/targets.js';
import { SCHEMA_FOLDER } from '../workspace/workspace.js';
import type { Addition } from './addition.js';
import { blockLines, entriesUnder, waysToAdd, withListItem, withoutEntry, withoutListItem } from './edit-needs.js';

const NEW_FILE = `# yaml-language-server: $schema=needs/${SCHEMA_FOLDER}/needs.schema.json\n`;

/**
 * Adds libraries to the needs file, pins them, and returns the file as it then reads. If any library can't be added, no
 * file changes.
 */
export async function addLibraries(
  additions: Addition[],
  { checkout, workspace }: Run,
  pins = new Pins(checkout),
): Promise<Needs> {
  const { needsFile } = checkout.layout;
  const file = openForEditing(needsFile);
  let text = isFile(needsFile) ? file.text : NEW_FILE;
  let needs = await checkout.needs(hostTarget());
  const before = needs;
  const isJson = needsFile.endsWith('.json');
  for (const [name, library, role] of additions) {
    if (declaredIn(needs).includes(name))
      throw new NeedyError('usage', `the needs file already has a library "${name}"`, {
        hint: 'give this one a --name',
      });
    if (!/^[A-Za-z0-9][\w.+-]*$/.test(name))
      throw new NeedyError('usage', `a library cannot be called "${name}"`, {
        hint: 'give a --name of letters, digits and . _ + -',
      });
    const entry = Object.keys(library).join() === 'version' ? library.version! : library;
    const ways = waysToAdd(text, name, entry, isJson).flatMap((way) => waysToGiveRole(way, name, role, isJson));
    const shown = role
      ? { libraries: { [name]: entry }, ...(role === 'tool' ? { tools: [name] } : { toolchains: role }) }
      : { [name]: entry };
    const advice = {
      detail: blockLines(shown, '', '  ').trimEnd().split('\n'),
      hint: 'add it by hand',
    };
    ({ text, needs } = await firstThatGives(ways, [...declaredIn(needs), name], checkout, advice, role && name));
  }
  await pinNewSources(before, needs, pins);
  // A frozen lock must stop the change before the needs file is written.
  if (checkout.settings.frozen) pins.save([needs]);
  workspace.create();
  file.save(text);
  pins.save([needs]);
  return needs;
}

/** Returns edited versions of the text in which `tools` or `toolchains` names the library. */
function waysToGiveRole(text: string, name: string, role: Addition[2], isJson: boolean): string[] {
  if (role === 'tool') return [withListItem(text, 'tools', name)];
  return Object.entries(role ?? {}).reduce(
    (texts, [label, entry]) => texts.flatMap((each) => waysToAdd(each, label, entry, isJson, 'toolchains')),
    [text],
  );
}

/** Removes a library from the text, with its place in `tools` and the entries of `toolchains` that come from it. */
function withoutLibrary(text: string, name: string, { toolchains }: Needs): string {
  const labels = Object.keys(toolchains).filter((label) => toolchains[label]!.from === name);
  const bare = withoutListItem(withoutEntry(text, 'libraries', name), 'tools', name);
  const edited = labels.reduce((each, label) => withoutEntry(each, 'toolchains', label), bare);
  const isEmptied = labels.length > 0 && entriesUnder(edited, 'toolchains').length === 0;
  return isEmptied ? withoutEntry(edited, undefined, 'toolchains') : edited;
}

async function pinNewSources(before: Needs, after: Needs, pins: Pins): Promise<Pins> {
  const isNew = ({ name, source }: LibraryDefinition): boolean =>
    JSON.stringify(before.libraries.get(name)?.source) !== JSON.stringify(source);
  for (const definition of [...after.libraries.values()].filter(isNew))
    await pins.pinSource(definition).catch(withoutPlace);
  return pins;
}

function declaredIn({ libraries }: Needs): string[] {
  return [...libraries.values()].flatMap(({ name, isImplied }) => (isImplied ? [] : name));
}

/** Throws the error again without its file and line, because that line was never written to the needs file. */
function withoutPlace(error: unknown): never {
  if (!(error instanceof NeedyError) || error.code !== 'invalid-file') throw error;
  throw new NeedyError(
    'usage',
    error.message.replace(/^.*?: libraries\./, '').replace(/^.*?: libraries /, 'the project '),
    { hint: error.hint },
  );
}

/** Removes libraries with their pins and builds. Their sources stay, because a source may hold edits. */
export async function removeLibraries(names: string[], run: Run): Promise<void> {
  const { checkout, workspace } = run;
  const before = await checkout.needs(hostTarget());
  names.forEach((name) => findLibrary(before, name));
  const others = [...before.libraries.values()].filter(({ name }) => !names.includes(name));
  for (const { name, dependencies, toolDependencies, recipe } of others) {
    const needed = [...dependencies, ...toolDependencies].filter((dependency) => names.includes(dependency));
    const implied = needed.find((dependency) => before.libraries.get(dependency)!.isImplied);
    if (implied)
      throw new NeedyError('usage', `${implied} is not in the needs file, but comes along with ${name}`, {
        hint: `remove ${name}, or switch off the feature that needs ${implied}: see "needy info ${recipe?.name ?? name}"`,
      });
    // What a recipe needs comes along with it once the needs file no longer declares that.
    if (needed[0] && !recipe && !others.some((each) => each.recipe && each.dependencies.includes(needed[0]!)))
      throw new NeedyError('usage', `${name} depends on ${needed[0]}`, {
        hint: `remove ${name} too, or take ${needed[0]} out of its dependencies`,
      });
  }
  const file = openForEditing(checkout.layout.needsFile);
  const left = declaredIn(before).filter((name) => !names.includes(name));
  const edited = names.reduce((each, name) => withoutLibrary(each, name, before), file.text);
  const { text, needs } = await firstThatGives([edited], left, checkout, {
    hint: 'remove it by hand',
  });
  const gone = [...before.libraries.keys()].filter((name) => !needs.libraries.has(name));
  const { lockFile } = checkout.layout;
  const { pins, downloads, recipes, conda } = readLock(lockFile);
  const stays = ({ library }: { library: string }): boolean => !gone.includes(library);
  // What stays may get other versions or names, now that fewer libraries ask for it.
  const newPins = await pinNewSources(before, needs, new Pins(checkout));
  file.save(text);
  writeLock(lockFile, {
    pins: pins.filter(stays),
    downloads: downloads.filter(stays),
    recipes: recipes.filter(stays),
    conda: conda.filter(stays),
  });
  newPins.save([needs]);
  for (const [label, { from = '' }] of Object.entries(before.toolchains))
    if (names.includes(from))
      checkout.context.emit({ type: 'notice', message: `toolchains.${label}: removed, because it came from ${from}` });
  for (const folder of profileFolders(checkout.layout))
    for (const name of gone) await workspace.discardBuilds(folder, name);
}

/**
 * Returns the first of the edited texts that declares exactly the named libraries and changes no existing definition.
 * Only a library with a recipe may change, since the others decide its version and features. `buildTool` is a library that
 * `tools` or `toolchains` must name.
 */
async function firstThatGives(
  texts: string[],
  names: string[],
  checkout: Checkout,
  advice: ErrorAdvice,
  buildTool?: string,
): Promise<{ text: string; needs: Needs }> {
  const before = (await checkout.needs(hostTarget())).libraries;
  let reason = '';
  for (const text of texts) {
    try {
      const needs = await checkout.needsIn(text, hostTarget());
      const isKept = (name: string): boolean =>
        !before.has(name) ||
        before.get(name)!.recipe !== undefined ||
        JSON.stringify(before.get(name)) === JSON.stringify(needs.libraries.get(name));
      const declared = declaredIn(needs);
      const hasRole = buildTool === undefined || needs.libraries.get(buildTool)?.isBuildTool;
      if (hasRole && declared.length === names.length && names.every((name) => declared.includes(name) && isKept(name)))
        return { text, needs };
    } catch (error) {
      if (!(error instanceof NeedyError)) throw error;
      if (error instanceof UnresolvedRecipe || error.code !== 'invalid-file') withoutPlace(error);
      reason ||= `: ${error.message}`;
    }
  }
  const label = path.basename(checkout.layout.needsFile);
  throw new NeedyError(
    'usage',
    `${label} is left as it is, because the change would not read as intended${reason}`,
    advice,
  );
}
