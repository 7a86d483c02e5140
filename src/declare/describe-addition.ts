import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { NeedyError } from '../base/errors.js';
import { withSlashes } from '../base/paths.js';
import { closest } from '../base/suggest.js';
import { resolveUserPath } from '../config/user-folders.js';
import { isDirectory, isFile, statOf } from '../host/files.js';
import * as fs from '../host/fs.js';
import { KNOWN_LIBRARIES } from '../inspect/scan/known-libraries.js';
import { isLocalRepository } from '../needs/define-library.js';
import type { WrittenLibrary } from '../needs/definitions.js';
import type { Layout } from '../needs/layout.js';
import { requireReachable } from '../plan/lock-guards.js';
import type { Run } from '../satisfy/run.js';
import { downloadAnew } from '../sources/download.js';
import { storedUrl } from '../sources/git.js';
import { listRefs } from '../sources/resolve-commit.js';
import { releasesOf } from '../sources/resolve-version.js';
import { newestIn } from '../sources/version-tags.js';
import { hostTarget } from '../toolchain/targets.js';

export interface AdditionOptions {
  name?: string | undefined;
  version?: string | undefined;
  commit?: string | undefined;
}

export type Addition = [name: string, library: WrittenLibrary];

const ARCHIVE = /\.(tar(\.\w+)?|t[gbx]z2?|tzst|zip|h|hh|hpp|hxx)$/i;

/**
 * Works out what `needy add` should declare for a URL, OWNER/REPO, well-known name or path. Returns the dependencies
 * that the needs file lacks, followed by the library itself.
 */
export async function describeAddition(written: string, given: AdditionOptions, run: Run): Promise<Addition[]> {
  const { context, layout } = run.checkout;
  const local = resolveUserPath(written, context.directory, context.environment);
  const [, bare = written, range] = statOf(local) ? [] : (/^([\w.+-]+(?:\/[\w.+-]+)?)@([^:]+)$/.exec(written) ?? []);
  const options = { ...given, version: given.version ?? range };
  const isPinned = options.version !== undefined || options.commit !== undefined;
  const known = Object.keys(KNOWN_LIBRARIES).find((name) => name === bare.toLowerCase());
  const refuse = (message: string, hint: string): never => {
    throw new NeedyError('usage', message, { hint });
  };

  if (isDirectory(local)) {
    const name = options.name ?? nameFor(local);
    const place = fromRoot(local, layout).replace(/^(?=[-~]|[^/]*:)/, './');
    if (!isPinned && !local.endsWith('.git')) return [[name, { directory: place }]];
    return [[name, { repository: place, ...(await chooseRevision(local, name, options, run)) }]];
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
    return [[options.name ?? nameFor(new URL(url).pathname), { download, checksum }]];
  }
  if (known) return describeKnown(known, options, run);
  const isShorthand = /^\w[\w.-]*\/[\w.-]+$/.test(bare);
  if (!isShorthand && isLocalRepository(written) && !written.startsWith('file://')) {
    const near = closest(bare, Object.keys(KNOWN_LIBRARIES));
    refuse(
      `"${written}" is no file, folder or well-known library`,
      near ? `did you mean "${near}"?` : 'give a URL, or OWNER/REPO on GitHub',
    );
  }
  const repository = isShorthand ? repositoryUrl(bare) : written;
  const twin = Object.entries(KNOWN_LIBRARIES).find(
    ([, entry]) =>
      repositoryUrl(entry.repository).toLowerCase() === repository.toLowerCase().replace(/(\.git)?\/*$/, '.git'),
  );
  if (twin) return describeKnown(twin[0], options, run);
  const name = options.name ?? nameFor(repository);
  return [
    [name, { repository: withoutSecrets(repository, run), ...(await chooseRevision(repository, name, options, run)) }],
  ];
}

export async function describeKnown(known: string, options: AdditionOptions, run: Run): Promise<Addition[]> {
  const { dependencies, project } = KNOWN_LIBRARIES[known]!;
  const repository = repositoryUrl(KNOWN_LIBRARIES[known]!.repository);
  const declared = (await run.checkout.needs(hostTarget())).libraries;
  const below: Addition[] = [];
  for (const name of dependencies ?? []) if (!declared.has(name)) below.push(...(await describeKnown(name, {}, run)));
  const revision = await chooseRevision(repository, known, options, run);
  const library = { repository, ...revision, ...(dependencies && { dependencies }), ...(project && { project }) };
  return [...below, [options.name ?? known, library]];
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
