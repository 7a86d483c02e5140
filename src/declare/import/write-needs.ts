import validate from '#validators/needs';
import needsSchema from '../../../schemas/needs.schema.json';
import settingsSchema from '../../../schemas/needyconfig.schema.json';
import { NeedyError } from '../../base/errors.js';
import { memo } from '../../base/memo.js';
import { conform } from '../../documents/conform.js';
import { Document } from '../../documents/document.js';
import { blockLines, entriesUnder, waysToAdd } from '../edit-needs.js';
import type { Demands, Importing } from './manifest.js';
import { projectAt } from './match-recipe.js';
import { conditionFor, type Platform, PLATFORMS } from './platforms.js';
import type { Entry } from './translate-demands.js';

/** What the manifests come to on one platform. */
export interface Outcome extends Pick<Demands, 'cxxStandard' | 'linkage'> {
  platform: Platform;
  entries: Entry[];
}

export interface ImportedLibrary {
  name: string;
  place: string;
  recipe: string | null;
  /** `present` if the needs file had the library already. */
  outcome: 'added' | 'present';
}

/** Some keys, and the Jinja condition under which they count. */
interface Variant {
  condition: string | undefined;
  members: Record<string, unknown>;
}

const STAND_IN = 'stand-in-for-an-imported-library';

/** Adds to a needs file's text the libraries and the profiles that it lacks. */
export function writeNeeds(
  before: string,
  isJson: boolean,
  outcomes: Outcome[],
  importing: Importing,
): { text: string; libraries: ImportedLibrary[] } {
  const present = entriesUnder(before, 'libraries');
  const firsts = new Map(
    outcomes
      .flatMap(({ entries }) => entries)
      .reverse()
      .map((entry) => [entry.name, entry]),
  );
  const names = new Set(outcomes.flatMap(({ entries }) => entries.map(({ name }) => name)));
  const libraries: ImportedLibrary[] = [];
  let text = withProfiles(before, isJson, outcomes, importing);
  for (const name of names) {
    const entry = firsts.get(name)!;
    const { place, recipe = null } = entry;
    const twin = present.find(([key, value]) => isSameLibrary(key, value, entry));
    const variants = variantsOf(outcomes, ({ entries }) => {
      const own = entries.find((each) => each.name === name);
      const isShort = own && Object.keys(own.library).join() === 'version';
      return own && { condition: own.onlyIf, members: { [name]: isShort ? own.library.version : own.library } };
    });
    const problem = twin ? undefined : problemWith(variants);
    const edited = twin || problem ? undefined : withLibrary(text, name, variants, isJson);
    if (twin || edited) libraries.push({ name: twin?.[0] ?? name, place, recipe, outcome: twin ? 'present' : 'added' });
    else
      importing.lose(
        place,
        name,
        problem ??
          `its condition can't be written into JSON or between braces; add ${JSON.stringify(variants[0]!.members)} under {% if ${variants[0]!.condition} %}`,
      );
    text = edited ?? text;
  }
  if (before === text && !isJson && entriesUnder(text, undefined).length === 0) text += 'libraries: {}\n';
  return { text, libraries };
}

function isSameLibrary(key: string, value: unknown, { name, recipe, repository = '' }: Entry): boolean {
  const keys = (value ?? {}) as Record<string, unknown>;
  const hasSameSource = typeof keys.repository === 'string' && projectAt(keys.repository) === projectAt(repository);
  return key.toLowerCase() === name.toLowerCase() || (recipe !== undefined && keys.recipe === recipe) || hasSameSource;
}

/** Groups the platforms that get the same keys. */
function variantsOf(outcomes: Outcome[], keysOn: (outcome: Outcome) => Variant | undefined): Variant[] {
  const groups = new Map<string, { variant: Variant; platforms: Platform[] }>();
  for (const outcome of outcomes) {
    const variant = keysOn(outcome);
    if (variant)
      memo(groups, JSON.stringify(variant), () => ({ variant, platforms: [] })).platforms.push(outcome.platform);
  }
  const sorted = [...groups.values()].sort((a, b) => a.platforms.length - b.platforms.length);
  const coversAll =
    sorted.flatMap(({ platforms }) => platforms).length === PLATFORMS.length &&
    sorted.every(({ variant }) => !variant.condition);
  return sorted.map(({ variant, platforms }, index) => {
    const parts = [
      coversAll && index === sorted.length - 1 ? undefined : conditionFor(platforms),
      variant.condition,
    ].filter((part) => part !== undefined);
    const condition = parts
      .map((part) => (parts.length > 1 && part.includes(' or ') ? `(${part})` : part))
      .join(' and ');
    return { condition: condition || undefined, members: variant.members };
  });
}

function linesOf(variants: Variant[], indent: string, step: string): string {
  if (!variants[0]!.condition) return blockLines(variants[0]!.members, indent, step);
  const branches = variants.map(({ condition, members }, index) => {
    const tag = condition ? `${index > 0 ? 'elif' : 'if'} ${condition}` : 'else';
    return `${indent}{% ${tag} %}\n${blockLines(members, indent, step)}`;
  });
  return `${branches.join('')}${indent}{% endif %}\n`;
}

/** Checks entries against the needs file's schema, since a manifest may hold what Needy refuses, such as an FTP URL. */
function problemWith(variants: Variant[]): string | undefined {
  try {
    for (const { members } of variants)
      conform(
        new Document(JSON.stringify({ libraries: members }), () => ({ place: '' })),
        [needsSchema, settingsSchema],
        validate,
      );
    return undefined;
  } catch (error) {
    if (!(error instanceof NeedyError)) throw error;
    return [error.message.replace(/^: (libraries\.)?/, ''), error.hint].filter(Boolean).join('; ');
  }
}

function withLibrary(text: string, name: string, variants: Variant[], isJson: boolean): string | undefined {
  const [marked = ''] = waysToAdd(text, STAND_IN, { a: 'b' }, isJson);
  const block = new RegExp(`^( *)${STAND_IN}:\\n\\1( +)a: b\\n`, 'm');
  if (block.test(marked))
    return marked.replace(block, (_, indent: string, step: string) => linesOf(variants, indent, step));
  const [{ condition, members }] = variants as [Variant];
  return condition ? undefined : waysToAdd(text, name, members[name] as object, isJson)[0];
}

function isBlockYaml(text: string, isJson: boolean): boolean {
  return !isJson && !/^\s*\{(?![{%#])/.test(text.replace(/^#.*\n/gm, ''));
}

/** Adds `global-includes`, unless the needs file has the key. */
export function withGlobalIncludes(text: string, isJson: boolean, importing: Importing): string {
  const key = 'global-includes';
  if (entriesUnder(text, undefined).some(([name]) => name === key)) return text;
  const purpose = "every target sees every library's headers, as with vcpkg";
  if (isBlockYaml(text, isJson)) return `${text}${text.endsWith('\n') ? '' : '\n'}${key}: true # ${purpose}\n`;
  importing.lose(importing.label(importing.needsFile), key, `set this key to true, so that ${purpose}`);
  return text;
}

/** The profile `debug` extends `release`, so that both get the project's C++ standard and linkage. */
function withProfiles(text: string, isJson: boolean, outcomes: Outcome[], importing: Importing): string {
  const choicesOn = ({ cxxStandard, linkage }: Outcome): Record<string, string> => ({
    ...(cxxStandard && { 'cxx-standard': cxxStandard }),
    ...(linkage && { linkage }),
  });
  const variants = variantsOf(outcomes, (outcome) =>
    Object.keys(choicesOn(outcome)).length > 0
      ? { condition: undefined, members: { release: choicesOn(outcome) } }
      : undefined,
  );
  if (variants.length === 0) return text;
  const own = new Map(entriesUnder(text, 'profiles'));
  const wanted = variants.at(-1)!.members.release as Record<string, string>;
  const release = (own.get('release') ?? {}) as Record<string, unknown>;
  if (Object.entries(wanted).every(([key, value]) => release[key] === value)) return text;

  const lines = (indent: string): string =>
    linesOf(variants, indent, indent) + blockLines({ debug: { extends: 'release' } }, indent, indent);
  const isBlock = isBlockYaml(text, isJson);
  const heading = /^profiles:[ \t]*(?:#.*)?\n(?=(?:[ \t]*(?:#.*)?\n)*( +)\w)/m;
  if (isBlock && !entriesUnder(text, undefined).some(([key]) => key === 'profiles'))
    return `${text}${/(^|\n)$/.test(text) ? '' : '\n'}profiles:\n${lines('  ')}`;
  if (isBlock && heading.test(text) && !own.has('release') && !own.has('debug'))
    return text.replace(heading, (line, indent: string) => line + lines(indent));
  const keys = Object.entries(wanted).map(([key, value]) => `"${key}: ${value}"`);
  importing.lose(
    importing.label(importing.needsFile),
    'profiles',
    `they are left as they are; give release and debug ${keys.join(' and ')}`,
  );
  return text;
}
