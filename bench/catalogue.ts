import fs from 'node:fs';
import path from 'node:path';
import { openCatalogue, withDependencies } from '../scripts/catalogue/recipes.js';
import { openWorkFolder } from '../scripts/catalogue/work-folder.js';
import { writeOverlay } from '../scripts/catalogue/write-overlay.js';
import { REPOSITORY } from '../test/helpers/sandbox.ts';
import { compare, shell } from './measure.ts';
import { serveSlowly } from './serve-slowly.ts';

/** Widely used libraries that build in seconds. They depend on none but each other. */
const NAMES =
  `bzip2 cjson cli11 cxxopts doctest expat fmt giflib http-parser inih jansson json-c libdeflate libpng libuv
  libyaml lmdb lua lz4 magic-enum md4c nlohmann-json ogg pugixml spdlog tinyxml2 utf8proc xxhash xz zlib`.split(/\s+/);

/** The recipes and the built libraries are kept here between runs. */
const KEPT = path.join(REPOSITORY, '.upstream/thirty');

/** Makes a locked project of the libraries. The first run downloads Debian's sources, and builds them in the sandbox. */
async function builtProject(machine) {
  const libraries = Object.fromEntries(NAMES.map((name) => [name, '*']));
  const folder = machine.folder('thirty', { 'needs.yaml': { catalogues: [`${KEPT}/recipes`], libraries } });
  const environment = { NEEDY_CACHE_DIR: `${KEPT}/cache`, NEEDY_SANDBOX: 'true' };
  if (!NAMES.every((name) => fs.existsSync(`${KEPT}/recipes/${name}.yaml`))) {
    const [work, catalogue] = [openWorkFolder(), openCatalogue(path.join(REPOSITORY, 'catalogue'))];
    for (const recipe of new Set(NAMES.flatMap((name) => withDependencies(catalogue, catalogue.get(name)))))
      await writeOverlay(work, catalogue, recipe, `${KEPT}/recipes`);
  }
  return { folder, ...JSON.parse(await folder.sh('needy satisfy --json', environment)) };
}

export async function catalogue(machine) {
  const { folder, libraries } = await builtProject(machine);
  const server = await serveSlowly(`${KEPT}/cache`, 20);
  const downloads = libraries.map(
    ({ name, key }) => `mkdir out/${name}; curl -fsS ${server.url}/${key}/distribution.tar.gz | tar -C out/${name} -xz`,
  );
  // The local cache is empty too, as on a new CI machine, so each library is also stored there.
  const work = {
    folder,
    command: 'needy satisfy',
    environment: { NEEDY_BUILD_CACHES: server.url, NEEDY_CACHE_DIR: 'empty' },
    before: 'rm -rf needs empty',
    says: /: 30 restored(\.|$)/m,
  };
  await compare(
    'Restore 30 catalogue libraries in a fresh checkout, over HTTP with 20 ms of latency',
    work,
    '`curl` piped to `tar -xz`, one after another',
    shell(folder, downloads.join('\n'), 'rm -rf out; mkdir out'),
    15,
  ).finally(server.close);
}
