import { canonicalJson, compareText } from '../base/canonical-json.js';
import { settleAll } from '../base/job-pool.js';
import { memo } from '../base/memo.js';
import type { LockedRecipe } from '../needs/catalogue/recipe.js';
import { parseChecksum } from '../needs/define-download.js';
import type {
  ArchivesDefinition,
  DownloadDefinition,
  LibraryDefinition,
  Needs,
  RepositoryDefinition,
} from '../needs/definitions.js';
import {
  byRequest,
  condaPinId,
  FULL_HASH,
  type Lock,
  type Pin,
  type PinnedChecksum,
  readLock,
  type Request,
  requestId,
  writeLock,
} from '../needs/lock-file.js';
import type { PinnedDownload, PinnedRepository } from '../sources/source.js';
import type { Checkout } from './checkout.js';
import { asksFor, CondaPins } from './conda-pins.js';
import { frozenError, requireReachable } from './lock-guards.js';

/** Turns tags, branches and version ranges into commits, and downloads into checksums, once: needs.lock remembers the answer. */
export class Pins {
  private locked: Lock | undefined;
  private readonly downloading = new Map<string, Promise<PinnedChecksum>>();
  private readonly downloaded: PinnedChecksum[] = [];
  private readonly resolving = new Map<string, Promise<Pin>>();
  /** What was resolved in this run, each with the pin that it replaces. */
  readonly resolved: { pin: Pin; previous: Pin | undefined }[] = [];
  readonly conda: CondaPins;

  /** `renew` names the libraries whose pins are to be resolved again. */
  constructor(
    private readonly checkout: Checkout,
    private readonly renew: string[] = [],
  ) {
    this.conda = new CondaPins(checkout, () => this.read().conda, renew);
  }

  async pin(definition: LibraryDefinition, source: RepositoryDefinition): Promise<PinnedRepository> {
    if (FULL_HASH.test(source.requested)) return { ...source, commit: source.requested.toLowerCase() };
    const request = this.requestOf(definition.name, source);
    const { commit, ref, tagObject } = await memo(this.resolving, requestId(request), async () => {
      const previous = byRequest(this.read().pins).get(requestId(request));
      if (previous && !this.renew.includes(definition.name)) return previous;
      if (this.checkout.settings.frozen)
        throw frozenError(
          previous
            ? 'an update would change it'
            : `has no pin for ${definition.name} at "${source.range ?? source.requested}"`,
        );
      requireReachable(source.url, this.checkout, `${definition.name}: "${source.range ?? source.requested}"`);
      const { context } = this.checkout;
      const resolution =
        source.range === undefined
          ? (await import('../sources/resolve-commit.js')).resolveCommit(source, definition.error, context)
          : (await import('../sources/resolve-version.js')).resolveVersion(definition, source, context);
      const { tagObject, ...found } = await resolution;
      const pin: Pin = { ...request, ...found, ...(definition.sharesSource && tagObject && { tagObject }) };
      this.resolved.push({ pin, previous });
      return pin;
    });
    return { ...source, commit, ref, tagObject };
  }

  /** Gives a download its checksum: the one that is stated, or else the lock's, or else that of the file as it is now. */
  async pinDownload({ name: library, error }: LibraryDefinition, source: DownloadDefinition): Promise<PinnedDownload> {
    if (source.checksum) return { ...source, checksum: source.checksum };
    const request = { library, download: source.name };
    const { checksum } = await memo(this.downloading, downloadId(request), async () => {
      const locked = this.read().downloads.find((each) => downloadId(each) === downloadId(request));
      if (locked) return locked;
      if (this.checkout.settings.frozen) throw frozenError(`has no checksum for ${library}`);
      requireReachable(source.url, this.checkout, `${library}: its checksum`);
      const { firstChecksum } = await import('./first-checksum.js');
      const pinned = { ...request, checksum: await firstChecksum(source.url, this.checkout) };
      this.downloaded.push(pinned);
      return pinned;
    });
    return { ...source, checksum: parseChecksum(checksum, error) };
  }

  /** Pins the archives of every target, so that the lock serves every teammate, and returns those of the target at hand. */
  async pinArchives(definition: LibraryDefinition, source: ArchivesDefinition): Promise<PinnedDownload[] | undefined> {
    const pinAll = (downloads: DownloadDefinition[]): Promise<PinnedDownload[]> =>
      settleAll(downloads.map((download) => this.pinDownload(definition, download)));
    // Offline, the other targets wait for a later run.
    if (!this.checkout.settings.offline) await pinAll(source.entries.flatMap(({ downloads }) => downloads));
    const chosen = source.entries.find(({ label }) => label === source.chosen);
    return chosen && pinAll(chosen.downloads);
  }

  /** Pins a library's source, of whatever kind it is. */
  async pinSource(definition: LibraryDefinition): Promise<void> {
    const { source } = definition;
    if (source.kind === 'repository') await this.pin(definition, source);
    if (source.kind === 'download') await this.pinDownload(definition, source);
    if (source.kind === 'archives') await this.pinArchives(definition, source);
    if (source.kind === 'conda') await this.conda.pin(definition, source);
  }

  /**
   * Writes the lock if it has changed, and returns whether it did. `readings` are the needs file as it reads for the
   * targets at hand. If the file is a template, unused entries are kept, since another target or `-D` may need them.
   */
  save(readings: Needs[]): boolean {
    const { layout, settings, shelf } = this.checkout;
    const before = readLock(layout.lockFile);
    const libraries = readings.flatMap((needs) => [...needs.libraries.values()]);
    const recipes = readings.flatMap((needs) => needs.recipes);
    const conda = [...before.conda, ...this.conda.resolved.map(({ pin }) => pin)];
    const wanted = new Set([
      ...libraries.flatMap(({ name, source }) => {
        if (source.kind === 'repository') return requestId(this.requestOf(name, source));
        const all = source.kind === 'archives' ? source.entries.flatMap(({ downloads }) => downloads) : [source];
        return all.flatMap((each) =>
          each.kind === 'download' && !each.checksum ? downloadId({ library: name, download: each.name }) : [],
        );
      }),
      ...conda.filter((pin) => libraries.some((library) => asksFor(library, pin))).map(condaPinId),
      ...recipes.map(recipeId),
    ]);
    const keepsAll = readings.some(({ isTemplate }) => isTemplate);
    const merge = <T>(entries: T[], idOf: (entry: T) => string): T[] =>
      [...new Map(entries.map((entry) => [idOf(entry), entry]))].flatMap(([id, entry]) =>
        keepsAll || wanted.has(id) ? [entry] : [],
      );
    // An older version of a renewed recipe would be chosen again, so it goes even from a template's lock.
    const isReplaced = (old: LockedRecipe): boolean =>
      shelf.renews(old.library) && !wanted.has(recipeId(old)) && recipes.some(({ library }) => library === old.library);
    const after = {
      pins: merge([...before.pins, ...this.resolved.map(({ pin }) => pin)], requestId),
      downloads: merge(
        [...before.downloads, ...this.downloaded.toSorted((a, b) => compareText(downloadId(a), downloadId(b)))],
        downloadId,
      ),
      recipes: merge([...before.recipes.filter((old) => !isReplaced(old)), ...recipes], recipeId),
      conda: merge(conda, condaPinId),
    };
    if (canonicalJson(after) === canonicalJson(before)) return false;
    if (settings.frozen)
      throw frozenError(
        recipes.some(({ library }) => shelf.renews(library))
          ? 'an update would change it'
          : 'has a pin that the needs file no longer asks for',
      );
    writeLock(layout.lockFile, after);
    return true;
  }

  private read(): Lock {
    return (this.locked ??= readLock(this.checkout.layout.lockFile));
  }

  private requestOf(library: string, { name, requested }: RepositoryDefinition): Request {
    return { library, repository: name, requested };
  }
}

function downloadId({ library, download }: Omit<PinnedChecksum, 'checksum'>): string {
  return [library, download].join('\n');
}

function recipeId({ library, name, version }: LockedRecipe): string {
  return ['', library, name, version].join('\n');
}
