import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { NeedyError } from '../base/errors.js';
import { settleAll } from '../base/job-pool.js';
import { withSlashes } from '../base/paths.js';
import { resolveUserPath } from '../config/user-folders.js';
import { isDirectory, isFile, statOf } from '../host/files.js';
import * as fs from '../host/fs.js';
import type { Recipe } from '../needs/catalogue/recipe.js';
import { toolEntries } from '../needs/catalogue/tool-entries.js';
import { isLocalRepository, takesRecipe } from '../needs/define-library.js';
import type { WrittenLibrary } from '../needs/definitions.js';
import type { Layout } from '../needs/layout.js';
import { requireReachable } from '../plan/lock-guards.js';
import type { Pins } from '../plan/pins.js';
import type { Run } from '../satisfy/run.js';
import { downloadAnew } from '../sources/download.js';
import { storedUrl } from '../sources/git.js';
import { listRefs } from '../sources/resolve-commit.js';
import { releasesOf } from '../sources/resolve-version.js';
import { newestIn } from '../sources/version-tags.js';
import type { Addition } from './addition.js';
import { describeRecipeEntry, type EntryOptions, recipeOfRepository } from './describe-recipe-entry.js';
import { describeTools, type ToolOptions } from './describe-tools.js';
import { withOwnNeeds } from './with-own-needs.js';

export interface AdditionOptions extends EntryOptions, ToolOptions {
  testOnly?: boolean | undefined;
}

/** A recipe's name or OWNER/REPO, with `[features]` and `@range` if any. */
const NAME_WITH_CHOICES = /^([\w.+-]+(?:\/[\w.+-]+)?)(?:\[([^\]]*)\])?(?:@([^:]+))?$/;
const ARCHIVE = /\.(tar(\.\w+)?|t[gbx]z2?|tzst|zip|conda|h|hh|hpp|hxx)$/i;

/**
 * Works out what `needy add` should declare for recipes' names, URLs, OWNER/REPO or paths. Each library comes after the
 * libraries that its own needs file brings along.
 */
export async function describeAdditions(
  sources: string[],
  options: AdditionOptions,
  run: Run,
  pins: Pins,
): Promise<Addition[]> {
  requireFittingOptions(sources, options);
  const asked = await settleAll(sources.map((source) => describeLibrary(source, options, run)));
  if (options.features && !takesRecipe(asked[0]![1]))
    throw new NeedyError('usage', 'only a library from a catalogue has features', { hint: 'try "needy search WORD"' });

  const [additions, taken] = [[] as Addition[], new Set<string>()];
  for (const [name, library] of asked) {
    const entry = { ...library, ...(options.testOnly && { 'test-only': true }) };
    additions.push(...(await withOwnNeeds([name, entry], run, taken)));
  }
  if (!options.toolchain && !options.tool) return additions;
  return [...additions, ...(await describeTools(options, run.checkout, pins))];
}

function requireFittingOptions(sources: string[], options: AdditionOptions): void {
  const count = [sources, options.toolchain ?? [], options.tool ?? []].flat().length;
  if (count === 0)
    throw new NeedyError('usage', 'there is nothing to add', { hint: 'name a library, a --toolchain or a --tool' });
  const ofOne = (['name', 'version', 'commit', 'features'] as const).find((key) => options[key] !== undefined);
  if (ofOne && count > 1)
    throw new NeedyError('usage', `--${ofOne} is for one library`, { hint: "write 'NAME[FEATURE]@RANGE' for each" });
  if (sources.length === 0 && (options.commit ?? options.features ?? options.testOnly))
    throw new NeedyError('usage', 'a toolchain or a tool takes no --commit, --features or --test-only', {
      hint: 'write NAME or NAME@VERSION',
    });
}

async function describeLibrary(written: string, given: AdditionOptions, run: Run): Promise<Addition> {
  const { checkout } = run;
  const { context, layout } = checkout;
  const local = resolveUserPath(written, context.directory, context.environment);
  const [, bare = written, listed, range] = statOf(local) ? [] : (NAME_WITH_CHOICES.exec(written) ?? []);
  const features = [...(given.features ?? []), listed ?? ''].flatMap((list) => list.split(/[,\s]+/)).filter(Boolean);
  const options = { ...given, version: given.version ?? range, features };
  const isPinned = options.version !== undefined || options.commit !== undefined;
  const fromRecipe = async (name: string, recipe: Recipe): Promise<Addition> => [
    name,
    await describeRecipeEntry(name, recipe, options, checkout),
  ];
  const refuse = (message: string, hint: string): never => {
    throw new NeedyError('usage', message, { hint });
  };

  if (isDirectory(local)) {
    const name = options.name ?? nameFor(local);
    const place = fromRoot(local, layout).replace(/^(?=[-~]|[^/]*:)/, './');
    if (!isPinned && !local.endsWith('.git')) return [name, { directory: place }];
    return [name, { repository: place, ...(await chooseRevision(local, name, options, run)) }];
  }
  const url = isFile(local) ? pathToFileURL(local).href : written;
  if (isFile(local) || (/^(https?|file):\/\//i.test(url) && URL.canParse(url) && ARCHIVE.test(new URL(url).pathname))) {
    if (isPinned) refuse('a download has no --version or --commit', 'give the URL of the release that you want');
    const checksum = await downloadAnew(new URL(url), {
      caches: run.caches,
      offline: run.checkout.settings.offline,
      temporary: () => run.workspace.temporary(),
      onTransfer: () => {},
      context,
    });
    const download = isFile(local) ? fromRoot(local, layout).replace(/^(?!\.\.\/)/, './') : withoutSecrets(url, run);
    const { pathname } = new URL(url);
    const project = pathname.endsWith('.conda') ? { project: { type: 'prebuilt' as const } } : {};
    return [options.name ?? nameFor(pathname), { download, checksum, ...project }];
  }
  const catalogues = await checkout.catalogues();
  const known = catalogues.findByAnyName(bare);
  if (known) return fromRecipe(options.name ?? (catalogues.find(bare) ? bare : bare.toLowerCase()), known);
  const isShorthand = /^\w[\w.-]*\/[\w.-]+$/.test(bare);
  if (!isShorthand && isLocalRepository(written) && !written.startsWith('file://')) {
    const tool = toolEntries(catalogues).find(({ name }) => name === bare);
    if (tool) refuse(`${bare} is a ${tool.kind}, not a library`, `run "needy add --${tool.kind} ${written}"`);
    const near = catalogues.nearest(bare);
    refuse(
      `"${written}" is no file, folder or recipe`,
      near ? `did you mean "${near}"?` : 'try "needy search WORD", or give a URL, or OWNER/REPO on GitHub',
    );
  }
  const repository = isShorthand ? repositoryUrl(bare) : written;
  const twin = recipeOfRepository(repository, catalogues);
  if (twin) return fromRecipe(options.name ?? twin.name, twin);
  const name = options.name ?? nameFor(repository);
  return [
    name,
    { repository: withoutSecrets(repository, run), ...(await chooseRevision(repository, name, options, run)) },
  ];
}

/**
 * Spells a path relative to the needs file, so that it works in every checkout. Braces are doubled, because Needy would
 * otherwise read them as fields.
 */
function fromRoot(file: string, { root }: Layout): string {
  const real = isDirectory(file)
    ? fs.realpathSync(file)
    : path.join(fs.realpathSync(path.dirname(file)), path.basename(file));
  return withSlashes(path.relative(root, real) || '.').replace(/[{}]/g, '$&$&');
}

function repositoryUrl(text: string): string {
  return text.includes('://') ? text : `https://github.com/${text.replace(/\.git$/, '')}.git`;
}

/**
 * Chooses the version or commit that the user gave, else a `^` range from the newest release, else the default branch.
 */
async function chooseRevision(
  url: string,
  name: string,
  { version, commit }: AdditionOptions,
  run: Run,
): Promise<WrittenLibrary> {
  if (version !== undefined) return { version };
  if (commit !== undefined) return { commit };
  requireReachable(url, run.checkout);
  const refs = await listRefs(url, run.checkout.context);
  const newest = newestIn(releasesOf(refs, name, url));
  if (newest) return { version: `^${newest.version}` };
  const branches = [...refs].flatMap(
    ([ref, hash]) => (hash === refs.get('HEAD') && /^refs\/heads\/(.+)/.exec(ref)?.[1]) || [],
  );
  return { commit: branches.find((branch) => /^(main|master)$/.test(branch)) ?? branches[0] ?? 'HEAD' };
}

/**
 * Removes credentials from a URL, because the needs file gets committed. An SSH URL keeps its user, which is no secret.
 */
function withoutSecrets(url: string, { checkout }: Run): string {
  if (storedUrl(url) !== url) {
    const hint = "git takes them from its credential helper; a download's URL can take {{ env['TOKEN'] }}";
    checkout.context.emit({ type: 'warning', message: 'the credentials are left out of the needs file', hint });
  }
  return storedUrl(url);
}

/**
 * Guesses a library's name, such as `fmt` from `…/fmt-9.1.0.tar.gz`, `…/fmt/archive/refs/tags/9.1.0.zip` or
 * `…/fmt.git`.
 */
function nameFor(place: string): string {
  const last = place
    .replace(/\/(-\/)?archive\/.*|\/+$/, '')
    .split(/[/:\\]/)
    .at(-1)!;
  return unescape(last)
    .replace(/\.git$/, '')
    .replace(ARCHIVE, '')
    .replace(/(?<=.)[-_]v?\d+([._-]\d+)+.*$/, '')
    .replace(/[^\w.+-]+/g, '-')
    .replace(/^[^a-z0-9]+|-+$/gi, '');
}
