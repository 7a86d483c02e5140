import type { WrittenCase } from '#generated/recipe-file';
import type { NamedTarget } from '../layout.js';
import { platformNames, withoutConditionals } from '../resolve-project.js';
import { mergeKeys } from './merge-keys.js';
import type { WrittenPart, WrittenRecipe } from './recipe.js';
import { isInRange } from './versions.js';

/** What decides which parts of a recipe apply. */
export interface Selection {
  version: string;
  features: string[];
  /** Undefined for every target at once. */
  target: (NamedTarget & { isCross?: boolean }) | undefined;
}

/** What one part of a recipe asks of another library. */
export interface Requirement {
  name: string;
  range: string;
  features: string[];
}

export type ChosenPart = WrittenPart & Pick<WrittenCase, 'source' | 'linkages'>;

/** Returns the asked features, the default ones if they are wanted, and all that those require, in the recipe's order. */
export function featuresOn({ features = {} }: WrittenRecipe, asked: string[], withDefaults: boolean): string[] {
  const on = new Set([...asked, ...Object.keys(features).filter((name) => withDefaults && features[name]!.default)]);
  for (const name of on) features[name]?.requires?.forEach((required) => on.add(required));
  return Object.keys(features).filter((name) => on.has(name));
}

/** Lists the parts of a recipe that apply, in the order in which they are merged: its own keys, features, cases. */
export function chooseParts(recipe: WrittenRecipe, selection: Selection): ChosenPart[] {
  const ofFeatures = Object.entries(recipe.features ?? {}).flatMap(([name, feature]) => {
    const isOn = selection.features.includes(name);
    const switches = (feature.switches ?? []).map((option) => switchPart(option, isOn));
    return [...switches, isOn ? feature : (feature.without ?? {})];
  });
  return [recipe, ...ofFeatures, ...(recipe.cases ?? []).filter(({ when }) => holds(when, selection))];
}

/** Merges the parts that apply to one target. */
export function mergeParts(recipe: WrittenRecipe, selection: Selection & { target: NamedTarget }): ChosenPart {
  const parts = chooseParts(recipe, selection).map((part) => ({
    ...part,
    project: withoutConditionals(part.project ?? {}, selection.target),
  }));
  return parts.reduce((merged, part) => mergeKeys(merged, part, (key) => key !== 'linkages'));
}

export function requirementsOf(part: WrittenPart): Requirement[] {
  const entries = [part.dependencies, part['tool-dependencies']].flatMap((each) => Object.entries(each ?? {}));
  return entries.map(([name, asked]) =>
    typeof asked === 'string'
      ? { name, range: asked, features: [] }
      : { name, range: asked.version ?? '*', features: asked.features ?? [] },
  );
}

function switchPart(written: string, isFeatureOn: boolean): WrittenPart {
  const [option, isOn] = written.startsWith('!') ? [written.slice(1), !isFeatureOn] : [written, isFeatureOn];
  if (!option.startsWith('--')) return { project: { 'cmake-options': { [option]: isOn } } };
  const off = option.replace(/=.*/s, '').replace('--enable-', '--disable-').replace('--with-', '--without-');
  return { project: { 'configure-args': [isOn ? option : off] } };
}

function holds(when: WrittenCase['when'], { version, features, target }: Selection): boolean {
  const isMet = (name: string, present: string[]): boolean =>
    name.startsWith('!') ? !present.includes(name.slice(1)) : present.includes(name);
  // A list of names means any of them, and a list of !names means none of them.
  const isAmong = (names: string[] = [], present: string[]): boolean =>
    names.some((name) => name.startsWith('!')) || names.length === 0
      ? names.every((name) => isMet(name, present))
      : names.some((name) => isMet(name, present));
  if (!isInRange(version, when.version ?? '*')) return false;
  if (!(when.features ?? []).every((name) => isMet(name, features))) return false;
  if (!target) return true;
  return (
    isAmong(when.platform, platformNames(target)) &&
    isAmong(when.architecture, [target.architecture]) &&
    (when.cross === undefined || when.cross === Boolean(target.isCross))
  );
}
