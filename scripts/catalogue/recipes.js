import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { parseDocument } from 'yaml';

/** Reads a value that may be a list, one string or nothing. */
export const listOf = (value) => [value ?? []].flat().filter((item) => item !== '');

/** Parses a recipe with every value as text, so that the version 1.10 doesn't become 1.1. */
export function parseRecipe(file) {
  const document = parseDocument(fs.readFileSync(file, 'utf8'), { schema: 'failsafe', merge: true });
  if (document.errors.length > 0) throw new Error(`${file}: ${document.errors[0].message}`);
  return document;
}

function readRecipe(folder, name) {
  const file = path.join(folder, `${name}.yaml`);
  const data = parseRecipe(file).toJS() ?? {};
  const features = Object.values(data.features || {});
  const parts = [data, ...features, ...features.map((feature) => feature.without), ...listOf(data.cases)].filter(
    Boolean,
  );
  const beside = (...endings) => endings.map((ending) => path.join(folder, name + ending)).find(fs.existsSync);
  return {
    name,
    file,
    data,
    versions: Object.keys(data.proven || {}),
    program: beside('.c', '.cpp'),
    fragment: beside('.cmake'),
    patches: parts.flatMap((part) => listOf(part.patches)).map((patch) => findPatch(folder, patch)),
    mayNeed: parts.flatMap((part) => Object.keys({ ...part.dependencies, ...part['tool-dependencies'] })),
  };
}

function findPatch(folder, patch) {
  return [path.join(folder, 'patches', patch)].find(fs.existsSync) ?? path.join(folder, patch);
}

/** Opens a folder of recipes. Each is read when it is first asked for, so a broken one stops only what needs it. */
export function openCatalogue(folder) {
  const files = fs.existsSync(folder) ? fs.readdirSync(folder) : [];
  const names = files.filter((file) => file.endsWith('.yaml')).map((file) => path.basename(file, '.yaml'));
  const recipes = new Map();
  const get = (name) => {
    if (!names.includes(name)) throw new Error(`There is no recipe ${name}.yaml in ${folder}.`);
    if (!recipes.has(name)) recipes.set(name, readRecipe(folder, name));
    return recipes.get(name);
  };
  return { folder, names: names.sort(), get };
}

/** Returns a recipe and those that it needs, directly or not, with any features and on any platform. */
export function withDependencies(catalogue, recipe) {
  const found = new Set([recipe]);
  for (const { mayNeed } of found) {
    for (const name of mayNeed) if (catalogue.names.includes(name)) found.add(catalogue.get(name));
  }
  return [...found];
}

/** Returns a digest of everything in the catalogue on which a recipe's proof rests. */
export function digestOf(catalogue, recipe) {
  const built = withDependencies(catalogue, recipe).flatMap(({ file, patches }) => [file, ...patches]);
  const hash = createHash('sha256');
  for (const file of [...built, recipe.program, recipe.fragment].filter((file) => file && fs.existsSync(file))) {
    hash.update(`${path.basename(file)}\0`).update(fs.readFileSync(file));
  }
  return hash.digest('hex');
}
