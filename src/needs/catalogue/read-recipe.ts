import validate from '#validators/recipe';
import needsSchema from '../../../schemas/needs.schema.json';
import recipeSchema from '../../../schemas/recipe.schema.json';
import { suggest } from '../../base/suggest.js';
import { conform } from '../../documents/conform.js';
import { Document, type ValuePath } from '../../documents/document.js';
import { readText } from '../../documents/read-text.js';
import type { WrittenRecipe } from './recipe.js';
import { isRange, unknownFieldIn } from './versions.js';

const RECIPE_FORMAT = 1;

/** Reads and checks a recipe's file. Errors call the file `label`. */
export function readRecipe(file: string, label: string): WrittenRecipe {
  const document = new Document(readText(file, label), (line) => ({ place: `${label}:${line}` }));
  if (document.value instanceof Map && Number(document.value.get('format')) > RECIPE_FORMAT)
    throw document.error(['format'], 'is that of a newer Needy', 'upgrade Needy');
  const recipe = conform<WrittenRecipe>(document, [recipeSchema, needsSchema], validate);
  checkSources(recipe, document);
  checkRanges(recipe, document);
  checkFeatureNames(recipe, document);
  return recipe;
}

function checkSources({ source, cases = [] }: WrittenRecipe, document: Document): void {
  if (source.repository === undefined && source.download === undefined)
    throw document.error(['source'], 'needs a "repository" or a "download"', 'give one, or both');
  const sources = [
    [['source'], source],
    ...cases.map((each, index) => [['cases', index, 'source'], each.source ?? {}]),
  ];
  for (const [at, each] of sources as [ValuePath, WrittenRecipe['source']][]) {
    for (const key of ['tag', 'download'] as const) {
      const field = unknownFieldIn(each[key] ?? '');
      const hint = 'the fields are {version}, {major}, {minor}, {patch}, and {version:_} for another separator';
      if (field) throw document.error([...at, key], `has an unknown field ${field}`, hint);
    }
  }
  const index = cases.findIndex(({ when, source }) => source && Object.keys(when).some((key) => key !== 'version'));
  if (index >= 0)
    throw document.error(['cases', index, 'source'], 'may depend only on the version', 'give it a case of its own');
}

function checkRanges(recipe: WrittenRecipe, document: Document): void {
  const check = (range: string | undefined, at: ValuePath): void => {
    if (range !== undefined && !isRange(range))
      throw document.error(at, 'is not a version range', 'write it like ^1.2 or ">=3"');
  };
  const visit = (value: unknown, at: ValuePath): void => {
    if (value === null || typeof value !== 'object' || at.at(-1) === 'project') return;
    for (const [key, member] of Object.entries(value)) {
      const here = [...at, Array.isArray(value) ? Number(key) : key];
      const isRequirement = /^(tool-)?dependencies$/.test(String(at.at(-1)));
      if (typeof member === 'string' && (isRequirement || key === 'version' || key === 'skip')) check(member, here);
      else visit(member, here);
    }
  };
  visit(recipe, []);
}

function checkFeatureNames({ features = {}, cases = [] }: WrittenRecipe, document: Document): void {
  const known = Object.keys(features);
  const check = (names: string[] | undefined, at: ValuePath): void => {
    const unknown = names?.map((name) => name.replace(/^!/, '')).find((name) => !known.includes(name));
    if (unknown !== undefined)
      throw document.error(at, `names an unknown feature "${unknown}"`, suggest(unknown, known));
  };
  for (const [name, { requires }] of Object.entries(features)) check(requires, ['features', name, 'requires']);
  cases.forEach(({ when }, index) => check(when.features, ['cases', index, 'when', 'features']));
}
