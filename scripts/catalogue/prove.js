import fs from 'node:fs';
import path from 'node:path';
import semver from 'semver';
import { stringify } from 'yaml';
import { openProject } from './builder.js';
import { proveHeaderOnly } from './prove-header-only.js';
import { proveWithCmake } from './prove-with-cmake.js';
import { proveWithPkgConfig } from './prove-with-pkg-config.js';
import { listOf, withDependencies } from './recipes.js';
import { withLock } from './with-lock.js';
import { filesIn } from './work-folder.js';
import { writeOverlay } from './write-overlay.js';

function needsFile({ recipe, version, form }, flags) {
  const profile = {
    linkage: form.linkage ?? 'static',
    // Debug information takes time to write, and no proof reads it. The build type's -g would override a -g0.
    flags: form.profile === 'debug' ? '-gtoggle' : undefined,
    // The dependencies don't get these flags, so the builds from their own proofs serve.
    libraries: flags && { [recipe.name]: { flags } },
  };
  return stringify({
    'strict-inputs': true,
    sandbox: true,
    catalogues: ['./catalogue'],
    profiles: { [form.profile]: profile },
    libraries: { [recipe.name]: { version, features: form.features } },
  });
}

/** Builds the libraries one by one, each under a lock, so that runs which share a dependency build it once. */
async function buildIntoCache(work, run) {
  const { waves } = JSON.parse(await run(['needy', 'plan', '--json']));
  for (const { name, key } of waves.flat()) {
    await withLock(work, key.replace(/\W/g, '-'), () => run(['needy', 'satisfy', name]));
  }
}

/** Restores every library from the cache, and returns what each installed. */
async function restore(run) {
  const libraries = [];
  for (const { name } of JSON.parse(await run(['needy', 'satisfy', '--no-build', '--json'])).libraries) {
    const prefix = fs.realpathSync((await run(['needy', 'builddir', name])).trim());
    const { inputs } = JSON.parse(await run(['needy', 'key', name, '--json']));
    const declaresSystem = Object.keys({ ...inputs.packages, ...inputs.systemFiles }).length > 0;
    libraries.push({ name, prefix, files: filesIn(prefix), declaresSystem, isHeaderOnly: !inputs.toolchain });
  }
  return libraries;
}

/** Returns the headers that a version must install. A line such as `- gsl/zstring # since 4.1` counts from that version. */
function headersOf(recipe, version) {
  const later = [...fs.readFileSync(recipe.file, 'utf8').matchAll(/^ *- (\S+) # since ([\d.]+)$/gm)]
    .filter(([, , since]) => semver.lt(semver.coerce(version), semver.coerce(since)))
    .map(([, header]) => header);
  return listOf(recipe.data.headers).filter((header) => !later.includes(header));
}

function checkHeaders({ recipe, version }, { files, prefix }) {
  const installed = files.map((file) => file.slice(prefix.length));
  const isInstalled = (header) =>
    installed.some((file) => (header.endsWith('/') ? file.includes(`/${header}`) : file.endsWith(`/${header}`)));
  const missing = headersOf(recipe, version).filter((header) => !isInstalled(header));
  if (missing.length > 0) throw new Error(`The recipe lists headers that are not installed: ${missing.join(', ')}`);
}

/** Proves one version of a recipe in one form, in an empty folder. Throws if the proof fails. */
export async function prove(task, root, { work, catalogue, bin, flags, jobs, compilerCache, deadline }) {
  const { recipe, version, form } = task;
  if (!recipe.program)
    throw new Error(`Write a test program, ${recipe.name}.c or ${recipe.name}.cpp, beside the recipe.`);
  const variables = {
    ...{ PATH: `${bin}:/usr/bin:/bin`, HOME: work.home, LANG: 'C.UTF-8', NO_COLOR: '1' },
    ...{ NEEDY_CACHE_DIR: work.cache, NEEDY_PROFILE: form.profile, NEEDY_JOBS: jobs, NEEDY_OFFLINE: 'true' },
  };
  const [first, folder] = [path.join(root, 'first'), path.join(root, 'elsewhere/second')];
  const files = { 'needs.yaml': needsFile(task, flags) };
  for (const file of listOf([recipe.program, recipe.fragment ?? '']))
    files[path.basename(file)] = fs.readFileSync(file);
  for (const needed of withDependencies(catalogue, recipe)) {
    await writeOverlay(work, catalogue, needed, path.join(first, 'catalogue'));
  }
  fs.cpSync(path.join(first, 'catalogue'), path.join(folder, 'catalogue'), { recursive: true });
  const setting = { variables, deadline, log: path.join(root, 'log') };

  const building = { ...setting, variables: { ...variables, NEEDY_COMPILER_CACHE: String(Boolean(compilerCache)) } };
  await buildIntoCache(work, openProject(first, files, building));
  fs.copyFileSync(path.join(first, 'needs.lock'), path.join(folder, 'needs.lock'));
  fs.rmSync(first, { recursive: true });

  const run = openProject(folder, files, setting);
  const libraries = await restore(run);
  const library = libraries.find(({ name }) => name === recipe.name);
  const chosen = form.features.length > 0 ? ['--features', form.features.join(',')] : [];
  const info = JSON.parse(await run(['needy', 'info', `${recipe.name}@${version}`, '--json', ...chosen]));
  // A feature may bring headers of its own, so they are looked for in the form that has the most features.
  if (task.isFullest) checkHeaders(task, library);

  const linkage = info.linkages.length > 0 ? (form.linkage ?? 'static') : undefined;
  const definitions = form.features.map((name) => `NEEDY_FEATURE_${name.toUpperCase().replaceAll('-', '_')}`);
  const proof = { ...task, folder, run, info, library, libraries, linkage, definitions };
  await proveWithCmake(proof);
  if (info.pkgConfig.length > 0) await proveWithPkgConfig(proof);
  if (library.isHeaderOnly) await proveHeaderOnly(proof);
}
