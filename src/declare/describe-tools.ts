import { NeedyError } from '../base/errors.js';
import { suggest } from '../base/suggest.js';
import { Document } from '../documents/document.js';
import { hostsOf, toolEntries, type ToolEntry, type ToolKind } from '../needs/catalogue/tool-entries.js';
import { chooseEntry } from '../needs/choose-entry.js';
import { defineLibrary } from '../needs/define-library.js';
import type { WrittenLibrary } from '../needs/definitions.js';
import { stringsIn } from '../needs/fields.js';
import type { Checkout } from '../plan/checkout.js';
import type { Pins } from '../plan/pins.js';
import { hostTarget, targetName, toolchainFor } from '../toolchain/targets.js';
import type { Addition } from './addition.js';

export interface ToolOptions {
  /** NAME or NAME@VERSION. */
  toolchain?: string[] | undefined;
  tool?: string[] | undefined;
  name?: string | undefined;
  version?: string | undefined;
}

/** Works out what `needy add` should declare for `--toolchain` and `--tool`, and resolves their packages into `pins`. */
export async function describeTools(options: ToolOptions, checkout: Checkout, pins: Pins): Promise<Addition[]> {
  const { toolchain = [], tool = [] } = options;
  if (toolchain.length > 1)
    throw new NeedyError('usage', 'a project has one toolchain for its hosts', { hint: 'give --toolchain once' });
  const entries = toolEntries(await checkout.catalogues());
  const asked = [
    ...toolchain.map((text) => choose(text, 'toolchain', entries, options)),
    ...tool.map((text) => choose(text, 'tool', entries, options)),
  ];
  for (const { entry, name } of asked) await requireRoom(entry, name, checkout);

  const additions: Addition[] = [];
  for (const { entry, name, library } of asked) {
    const served = await withResolvedHosts(name, library, checkout, pins);
    const isLeftOut = (label: string): boolean => hostsOf(library).includes(label) && !hostsOf(served).includes(label);
    const toolchains = Object.entries(entry.toolchains ?? {})
      .filter(([label]) => !isLeftOut(label))
      .map(([label, written]) => [label, { from: name, ...written }] as const);
    additions.push([name, served, entry.kind === 'tool' ? 'tool' : Object.fromEntries(toolchains)]);
  }
  return additions;
}

function choose(
  text: string,
  kind: ToolKind,
  entries: ToolEntry[],
  options: ToolOptions,
): { entry: ToolEntry; name: string; library: WrittenLibrary } {
  const [, word = '', given = options.version] = /^([^@]*)(?:@(.*))?$/s.exec(text)!;
  const named = entries.filter(({ name }) => name.toLowerCase() === word.toLowerCase());
  const entry = named.find((each) => each.kind === kind);
  if (!entry) {
    const names = entries.flatMap((each) => (each.kind === kind ? each.name : []));
    throw new NeedyError('usage', `no catalogue has a ${kind} "${word}"`, {
      hint: named[0] ? `write --${named[0].kind} ${text}` : suggest(word, names),
    });
  }
  if (given !== undefined && !/^\d[\w.]*$/.test(given))
    throw new NeedyError('usage', `"${given}" is not a version of ${entry.name}`, {
      hint: `give a version or its beginning, as in ${entry.name}@${entry.version ?? '1.2'}`,
    });
  if (given !== undefined && given !== entry.version && !stringsIn(entry.library).join().includes('{version}'))
    throw new NeedyError('usage', `the catalogue has ${entry.name} in one version only`, {
      hint: 'leave out the version',
    });
  const version = given ?? entry.version;
  const json = JSON.stringify(entry.library);
  const spelled = version === undefined ? json.replaceAll('={version}', '') : json.replaceAll('{version}', version);
  if (spelled.includes('{version}'))
    throw new NeedyError('usage', `${entry.name} needs a version`, { hint: `write ${entry.name}@VERSION` });
  const library = JSON.parse(spelled) as WrittenLibrary;
  // A conda source is prebuilt without saying so, and a repository or a folder is built.
  if (library.archives ?? library.download) library.project ??= { type: 'prebuilt' };
  return { entry, name: options.name ?? entry.name, library };
}

/** Throws if the entry can't serve this machine, or would take the place of something in the needs file. */
async function requireRoom(entry: ToolEntry, name: string, checkout: Checkout): Promise<void> {
  const host = hostTarget();
  const hosts = hostsOf(entry.library);
  if (chooseEntry(hosts, host) === undefined)
    throw new NeedyError('usage', `the catalogue has no ${entry.name} for ${targetName(host)}`, {
      hint: `it has one for ${hosts.join(', ')}`,
    });
  const { toolchains, tools, libraries } = await checkout.needs(host);
  const taken = Object.keys(entry.toolchains ?? {}).find((label) => Object.hasOwn(toolchains, label));
  const present = entry.kind === 'toolchain' && (toolchainFor(host, toolchains) ?? toolchains[taken ?? '']);
  if (present)
    throw new NeedyError(
      'usage',
      `the needs file already has a toolchain${present.from ? ` from ${present.from}` : ''}`,
      {
        hint: present.from
          ? `run "needy remove ${present.from}" first; with another toolchain, every library is built again`
          : `take the entry for ${taken ?? 'this machine'} out of "toolchains" first`,
      },
    );
  if (libraries.get(name)?.isImplied === false)
    throw new NeedyError(
      'usage',
      `the needs file already has a ${tools.includes(name) ? 'tool' : 'library'} "${name}"`,
      {
        hint: `run "needy remove ${name}" first, or give this one a --name`,
      },
    );
}

/** Resolves a conda source for each of its hosts, and leaves out the other hosts that the channel can't serve. */
async function withResolvedHosts(
  name: string,
  library: WrittenLibrary,
  { layout, context }: Checkout,
  pins: Pins,
): Promise<WrittenLibrary> {
  const { conda } = library;
  if (typeof conda !== 'object' || Array.isArray(conda)) return library;
  const around = { document: new Document('', () => ({ place: name })), layout, target: hostTarget(), ...context };
  const resolve = (label: string): Promise<void> =>
    pins.pinSource(defineLibrary(name, { conda: { [label]: conda[label]! } }, around));
  await resolve(chooseEntry(Object.keys(conda), around.target)!);

  const failures = new Map<string, NeedyError>();
  for (const label of Object.keys(conda))
    await resolve(label).catch((error: unknown) => {
      if (!(error instanceof NeedyError) || error.code !== 'source') throw error;
      failures.set(label, error);
    });
  const [first] = failures.values();
  if (first)
    context.emit({
      type: 'warning',
      message: `${name}: left out ${[...failures.keys()].join(', ')}, which the channel could not serve (${reasonOf(first)})`,
      hint: `a teammate on such a machine gets an error until libraries.${name}.conda has an entry for it`,
    });
  return { ...library, conda: Object.fromEntries(Object.entries(conda).filter(([label]) => !failures.has(label))) };
}

function reasonOf({ detail, message }: NeedyError): string {
  return detail.slice(0, 2).join(' ').replace(/\s+/g, ' ').trim() || message;
}
