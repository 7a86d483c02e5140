import path from 'node:path';
import { type ErrorAdvice, NeedyError } from '../base/errors.js';
import { openForEditing } from '../documents/editable-text.js';
import { isDirectory, isFile } from '../host/files.js';
import type { Needs } from '../needs/definitions.js';
import { profileFolders } from '../needs/layout.js';
import { readLock, writeLock } from '../needs/lock-file.js';
import type { Checkout } from '../plan/checkout.js';
import { Pins } from '../plan/pins.js';
import { findLibrary } from '../plan/select-libraries.js';
import type { Run } from '../satisfy/run.js';
import { hostTarget } from '../toolchain/targets.js';
import { SCHEMA_FOLDER } from '../workspace/workspace.js';
import type { Addition } from './describe-addition.js';
import { blockLines, waysToAdd, withoutLibrary } from './edit-needs.js';

const NEW_FILE = `# yaml-language-server: $schema=needs/${SCHEMA_FOLDER}/needs.schema.json\n`;

/** Adds libraries to the needs file and pins them. If any library can't be added, no file changes. */
export async function addLibraries(additions: Addition[], { checkout, workspace }: Run): Promise<void> {
  const { needsFile } = checkout.layout;
  const file = openForEditing(needsFile);
  let text = isFile(needsFile) ? file.text : NEW_FILE;
  let needs = await checkout.needs(hostTarget());
  for (const [name, library] of additions) {
    if (needs.libraries.has(name))
      throw new NeedyError('usage', `the needs file already has a library "${name}"`, {
        hint: 'give this one a --name',
      });
    if (!/^[A-Za-z0-9][\w.+-]*$/.test(name))
      throw new NeedyError('usage', `a library cannot be called "${name}"`, {
        hint: 'give a --name of letters, digits and . _ + -',
      });
    const ways = waysToAdd(text, name, library, needsFile.endsWith('.json'));
    const advice = {
      detail: blockLines({ [name]: library }, '', '  ')
        .trimEnd()
        .split('\n'),
      hint: 'add it by hand',
    };
    ({ text, needs } = await firstThatGives(ways, [...needs.libraries.keys(), name], checkout, advice));
  }
  const pins = new Pins(checkout);
  for (const definition of additions.map(([name]) => needs.libraries.get(name)!))
    if (definition.source.kind === 'repository') await pins.pin(definition, definition.source).catch(withoutPlace);
  workspace.create();
  file.save(text);
  pins.save([needs]);
}

/** Throws the error again without its file and line, because that line was never written to the needs file. */
function withoutPlace(error: unknown): never {
  if (!(error instanceof NeedyError) || error.code !== 'invalid-file') throw error;
  throw new NeedyError('usage', error.message.replace(/^.*?: libraries\./, ''), { hint: error.hint });
}

/** Removes libraries with their pins and builds. Their sources stay, because a source may hold edits. */
export async function removeLibraries(names: string[], run: Run): Promise<void> {
  const { checkout, workspace } = run;
  const before = await checkout.needs(hostTarget());
  names.forEach((name) => findLibrary(before, name));
  const others = [...before.libraries.values()].filter(({ name }) => !names.includes(name));
  for (const { name, dependencies, toolDependencies } of others) {
    const needed = [...dependencies, ...toolDependencies].find((dependency) => names.includes(dependency));
    if (needed)
      throw new NeedyError('usage', `${name} depends on ${needed}`, {
        hint: `remove ${name} too, or take ${needed} out of its dependencies`,
      });
  }
  const file = openForEditing(checkout.layout.needsFile);
  const left = others.map(({ name }) => name);
  const { text } = await firstThatGives([names.reduce(withoutLibrary, file.text)], left, checkout, {
    hint: 'remove it by hand',
  });
  const { lockFile } = checkout.layout;
  const lock = readLock(lockFile);
  file.save(text);
  writeLock(lockFile, { ...lock, pins: lock.pins.filter(({ library }) => !names.includes(library)) });
  for (const folder of profileFolders(checkout.layout)) {
    for (const name of names) {
      const [subject, prefix] = [{ name, target: '' }, path.join(checkout.layout.workspace, folder, name, 'build')];
      if (isDirectory(prefix))
        await workspace.withLock(subject, () => workspace.discardInstallation({ subject, prefix }));
    }
  }
}

/**
 * Returns the first of the edited texts that declares exactly the named libraries and changes no existing definition.
 */
async function firstThatGives(
  texts: string[],
  names: string[],
  checkout: Checkout,
  advice: ErrorAdvice,
): Promise<{ text: string; needs: Needs }> {
  const before = (await checkout.needs(hostTarget())).libraries;
  let reason = '';
  for (const text of texts) {
    try {
      const needs = await checkout.needsIn(text, hostTarget());
      const isKept = (name: string): boolean =>
        needs.libraries.has(name) &&
        (!before.has(name) || JSON.stringify(before.get(name)) === JSON.stringify(needs.libraries.get(name)));
      if (needs.libraries.size === names.length && names.every(isKept)) return { text, needs };
    } catch (error) {
      if (!(error instanceof NeedyError)) throw error;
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
