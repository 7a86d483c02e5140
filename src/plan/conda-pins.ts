import { NeedyError } from '../base/errors.js';
import { memo } from '../base/memo.js';
import { parseChecksum } from '../needs/define-download.js';
import type { CondaDefinition, LibraryDefinition } from '../needs/definitions.js';
import { type CondaPin, condaPinId } from '../needs/lock-file.js';
import type { PinnedDownload } from '../sources/source.js';
import type { Checkout } from './checkout.js';
import { frozenError, requireChannel } from './lock-guards.js';

type Request = Omit<CondaPin, 'packages'>;

/** Turns conda specs into packages, once: needs.lock remembers the answer. */
export class CondaPins {
  private readonly resolving = new Map<string, Promise<CondaPin>>();
  /** Resolvers take much memory and lock their cache, so each waits for the one before it. */
  private queue: Promise<unknown> = Promise.resolve();
  /** What was resolved in this run, each with the pin that it replaces. */
  readonly resolved: { pin: CondaPin; previous: CondaPin | undefined }[] = [];

  constructor(
    private readonly checkout: Checkout,
    private readonly locked: () => CondaPin[],
    private readonly renew: string[],
  ) {}

  /** Pins the packages of every target that the library lists, and returns the downloads of the target at hand. */
  async pin(definition: LibraryDefinition, source: CondaDefinition): Promise<PinnedDownload[] | undefined> {
    const { name: library } = definition;
    const chosen = source.entries.find(({ label }) => label === source.chosen);
    const requests = source.entries.flatMap(({ subdir, specs }) => (subdir ? [{ library, subdir, specs }] : []));
    // An entry such as "linux" is renewed for every target that somebody has pinned it for.
    if (this.renew.includes(library)) requests.push(...this.locked().filter((pin) => asksFor(definition, pin)));
    // Offline, the other targets wait for a later run.
    if (!this.checkout.settings.offline || this.renew.includes(library))
      for (const request of requests) await this.pinRequest(request);
    if (!chosen?.subdir) return undefined;
    const pin = await this.pinRequest({ library, subdir: chosen.subdir, specs: chosen.specs });
    return pin.packages.map(({ download, checksum, ...about }) => {
      const [url, ...mirrors] = new Set([...this.inChannel(download), download]);
      const name = download.slice(download.lastIndexOf('/') + 1);
      return { kind: 'download', url: url!, name, mirrors, checksum: parseChecksum(checksum, definition.error), about };
    });
  }

  private pinRequest({ library, subdir, specs }: Request): Promise<CondaPin> {
    const id = condaPinId({ library, subdir, specs });
    return memo(this.resolving, id, async () => {
      const { settings, context } = this.checkout;
      const previous = this.locked().find((pin) => condaPinId(pin) === id);
      if (previous && !this.renew.includes(library)) return previous;
      if (settings.frozen)
        throw frozenError(previous ? 'an update would change it' : `has no conda packages of ${library} for ${subdir}`);
      const channel = requireChannel(library, this.checkout);
      const { resolvePackages } = await import('../sources/conda/resolve-packages.js');
      const packages = this.queue.then(() => resolvePackages({ subdir, specs, channel }, context));
      this.queue = packages.catch(() => {});
      const pin = { library, subdir, specs, packages: await packages.catch((error) => blame(library, error)) };
      this.resolved.push({ pin, previous });
      return pin;
    });
  }

  /** If the setting gives a channel's URL, a package is looked for there before the address that the lock has. */
  private inChannel(download: string): string[] {
    const channel = this.checkout.settings['conda-channel'];
    return channel.includes('://') ? [[channel.replace(/\/+$/, ''), ...download.split('/').slice(-2)].join('/')] : [];
  }
}

/** Whether a pin answers one of the library's entries, for whichever target. */
export function asksFor({ name, source }: LibraryDefinition, pin: Request): boolean {
  return (
    source.kind === 'conda' &&
    source.entries.some(
      ({ specs, subdir, isOpen }) =>
        condaPinId({ library: name, specs, subdir: isOpen ? pin.subdir : subdir! }) === condaPinId(pin),
    )
  );
}

function blame(library: string, error: unknown): never {
  throw error instanceof NeedyError ? new NeedyError(error.code, `${library}: ${error.message}`, error) : error;
}
