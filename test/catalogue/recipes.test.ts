import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { builtInCatalogue, Catalogues } from '../../src/needs/catalogue/catalogues.ts';
import { toolEntries } from '../../src/needs/catalogue/tool-entries.ts';
import { allParts } from '../../src/needs/catalogue/recipe.ts';

const { folder } = builtInCatalogue();
const catalogue = new Catalogues([builtInCatalogue()]);
const has = (name) => fs.existsSync(path.join(folder, name));

test.each(catalogue.names())('the recipe %s is valid and complete', (name) => {
  const { written } = catalogue.find(name);
  for (const key of ['description', 'homepage', 'license']) expect(written[key], key).toBeTruthy();
  const proven = Object.values(written.proven ?? {});
  for (const { debian } of proven) expect(debian, 'a proven version names its Debian package').toBeDefined();
  if (proven.length > 0) expect([`${name}.c`, `${name}.cpp`].filter(has), 'its test program').toHaveLength(1);

  for (const part of allParts(written)) {
    expect((part.patches ?? []).filter((patch) => !has(patch))).toEqual([]);
    for (const [other, request] of Object.entries({ ...part.dependencies, ...part['tool-dependencies'] })) {
      expect(catalogue.names()).toContain(other);
      const offered = Object.keys(catalogue.find(other).written.features ?? {});
      expect(offered, `the features of ${other}`).toEqual(expect.arrayContaining(request?.features ?? []));
    }
  }
});

test('every file of the catalogue belongs to a recipe, a toolchain or a tool', () => {
  const owned = catalogue
    .all()
    .flatMap(({ name, written }) => [
      ...['yaml', 'c', 'cpp', 'cmake'].map((ending) => `${name}.${ending}`),
      ...allParts(written).flatMap(({ patches }) => patches ?? []),
    ]);
  const files = fs
    .readdirSync(folder, { recursive: true })
    .filter((file) => !/^(patches|tools|toolchains)$/.test(file));
  owned.push(...toolEntries(catalogue).map(({ kind, name }) => `${kind}s/${name}.yaml`));
  expect(files.filter((file) => !owned.includes(file))).toEqual([]);
});

const portsOf = ({ features }) =>
  Object.values(features ?? {}).flatMap(({ vcpkg }) =>
    (vcpkg ?? []).flatMap((name) => /^port:(.*)/.exec(name)?.[1] ?? []),
  );

/** A name that ends in / or * stands for every name that begins like it. */
const covers = (wide, name) => name === wide || (/[/*]$/.test(wide) && name.startsWith(wide.replace(/\*$/, '')));

test.each([
  ['header', ({ written }) => written.headers ?? []],
  ['vcpkg port', ({ name, written }) => [...(written.vcpkg ?? [name]), ...portsOf(written)]],
  ['Conan package', ({ name, written }) => written.conan ?? [name]],
  ['name', ({ name, written }) => [name, ...(written['other-names'] ?? [])].map((each) => each.toLowerCase())],
])('no %s belongs to two recipes', (_, namesOf) => {
  const claims = catalogue.all().flatMap((recipe) => namesOf(recipe).map((name) => ({ name, owner: recipe.name })));
  expect(claims.length).toBeGreaterThan(0);
  const clashes = claims.flatMap((first) =>
    claims
      .filter((second) => second.owner !== first.owner && covers(first.name, second.name))
      .map((second) => `${first.owner} has ${first.name}, and ${second.owner} has ${second.name}`),
  );
  expect(clashes).toEqual([]);
});
