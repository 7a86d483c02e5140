import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { debianArchive } from './debian-archive.js';
import { parseRecipe } from './recipes.js';

/** Writes a recipe and its patches into another catalogue, with Debian's archives in place of upstream's sources. */
export async function writeOverlay(work, catalogue, recipe, folder) {
  const document = parseRecipe(recipe.file);
  // Any other version must fail, and neither reach the network nor quietly get a proven version's archive.
  const nowhere = `${pathToFileURL(work.sources)}/not-proven/${recipe.name}-{version}`;
  document.set('source', document.createNode({ download: nowhere }));
  for (const part of document.get('cases')?.items ?? []) part.delete('source');
  for (const version of recipe.versions) {
    const { file, checksum } = await debianArchive(work, recipe, version);
    const { debian } = recipe.data.proven[version];
    document.setIn(['proven', version], document.createNode({ debian, download: pathToFileURL(file).href, checksum }));
  }
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, `${recipe.name}.yaml`), document.toString({ lineWidth: 0 }));
  for (const patch of recipe.patches) fs.cpSync(patch, path.join(folder, path.relative(catalogue.folder, patch)));
}
