import path from 'node:path';
import type { Context } from '../base/context.js';
import { memo } from '../base/memo.js';
import { redact } from '../base/redact.js';
import type { Settings } from '../config/load-settings.js';
import { resolveUserPath } from '../config/user-folders.js';
import { isDirectory } from '../host/files.js';
import type { Catalogue, Catalogues } from '../needs/catalogue/catalogues.js';
import type { RecipeSupply } from '../needs/catalogue/resolve-recipes.js';
import { isLocalRepository } from '../needs/define-library.js';
import type { NamedCatalogue } from '../needs/definitions.js';
import type { Layout } from '../needs/layout.js';
import { readLock } from '../needs/lock-file.js';
import { frozenError, requireReachable } from './lock-guards.js';

interface Surroundings {
  layout: Layout;
  settings: Settings;
  context: Context;
}

/** Gives the needs file's reader its recipes: from the lock, or else from catalogues that are opened on first use. */
export class RecipeShelf {
  private readonly opened = new Map<string, Promise<Catalogues>>();
  private readonly tags = new Map<string, Promise<string[]>>();
  private readonly warnings = new Set<string>();

  /** `renews` tells which libraries' recipes are to be read again although the lock has them. */
  constructor(
    private readonly around: Surroundings,
    readonly renews: (library: string) => boolean = () => false,
  ) {}

  supply(named: NamedCatalogue[]): RecipeSupply {
    const { layout, settings } = this.around;
    return {
      locked: readLock(layout.lockFile).recipes.filter(({ library }) => !this.renews(library)),
      catalogues: (library) => {
        if (!settings.frozen || this.renews(library)) return this.catalogues(named);
        throw frozenError(`has no recipe that suits ${library}`);
      },
      listTags: (url, library) => this.listTags(url, library),
    };
  }

  /** The named catalogues, followed by the built-in one. */
  catalogues(named: NamedCatalogue[]): Promise<Catalogues> {
    return memo(this.opened, JSON.stringify(named.map(({ written }) => written)), async () => {
      const { builtInCatalogue, Catalogues } = await import('../needs/catalogue/catalogues.js');
      return new Catalogues([...(await Promise.all(named.map((each) => this.open(each)))), builtInCatalogue()]);
    });
  }

  listTags(url: string, library: string): Promise<string[]> {
    return memo(this.tags, url, async () => {
      const { layout, context } = this.around;
      requireReachable(url, this.around, `${library}: a version that is not proven`);
      const { listRefs } = await import('../sources/resolve-commit.js');
      const refs = await listRefs(addressOf(url, layout, context), context);
      return [...refs.keys()].flatMap((ref) => /^refs\/tags\/(.+)/.exec(ref)?.[1] ?? []);
    });
  }

  /** The needs file is read once for each target, and a warning about its recipes is given only once. */
  warnOnce(message: string): void {
    const hint = 'it may well build; if it does not, choose a proven version, or override its keys beside it';
    if (!this.warnings.has(message)) this.around.context.emit({ type: 'warning', message, hint });
    this.warnings.add(message);
  }

  private async open({ written, error }: NamedCatalogue): Promise<Catalogue> {
    const { layout, context } = this.around;
    if (typeof written === 'string' && isLocalRepository(written) && !/^file:\/\/|\.git\/?$/.test(written)) {
      const folder = addressOf(written, layout, context);
      if (isDirectory(folder)) return { origin: written.replace(/(?<=.)\/+$/, ''), folder };
      throw error([], `names no folder: ${folder}`, 'paths start at the needs file');
    }
    const { repository, commit = 'HEAD', root = '' } = typeof written === 'string' ? { repository: written } : written;
    requireReachable(repository, this.around, 'a recipe');
    const { fetchCatalogue } = await import('./fetch-catalogue.js');
    const copy = await fetchCatalogue(addressOf(repository, layout, context), commit, error, context);
    const folder = path.join(copy.folder, root);
    if (!isDirectory(folder)) throw error(['root'], 'names no folder of the repository');
    return { origin: `${redact(repository)}@${copy.commit}`, folder };
  }
}

function addressOf(written: string, { root }: Layout, { environment }: Context): string {
  return isLocalRepository(written) && !written.includes('://') ? resolveUserPath(written, root, environment) : written;
}
