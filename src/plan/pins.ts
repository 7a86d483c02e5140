import { canonicalJson } from '../base/canonical-json.js';
import { NeedyError } from '../base/errors.js';
import { memo } from '../base/memo.js';
import { isLocalRepository } from '../needs/define-library.js';
import type { LibraryDefinition, Needs, RepositoryDefinition } from '../needs/definitions.js';
import { byRequest, type Pin, readPins, type Request, requestId, writePins } from '../needs/lock-file.js';
import type { PinnedRepository } from '../sources/source.js';
import type { Checkout } from './checkout.js';

export const FULL_HASH = /^([0-9a-f]{40}|[0-9a-f]{64})$/i;

/** Turns tags, branches and version ranges into commits, once: needs.lock remembers the answer. */
export class Pins {
  private locked: Map<string, Pin> | undefined;
  private readonly resolving = new Map<string, Promise<Pin>>();
  /** What was resolved in this run, each with the pin that it replaces. */
  readonly resolved: { pin: Pin; previous: Pin | undefined }[] = [];

  /** `renew` names the libraries whose pins are to be resolved again. */
  constructor(
    private readonly checkout: Checkout,
    private readonly renew: string[] = [],
  ) {}

  async pin(definition: LibraryDefinition, source: RepositoryDefinition): Promise<PinnedRepository> {
    if (FULL_HASH.test(source.requested)) return { ...source, commit: source.requested.toLowerCase() };
    const request = this.requestOf(definition.name, source);
    const { commit, ref } = await memo(this.resolving, requestId(request), async () => {
      const previous = this.read().get(requestId(request));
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
      const pin = { ...request, ...(await resolution) };
      this.resolved.push({ pin, previous });
      return pin;
    });
    return { ...source, commit, ref };
  }

  /**
   * Writes the lock if it has changed, and returns whether it did. If the needs file is a template, unused pins are
   * kept, since another target or `-D` may need them.
   */
  save(needs: Needs): boolean {
    const { lockFile } = this.checkout.layout;
    const before = readPins(lockFile);
    const merged = byRequest([...before, ...this.resolved.map(({ pin }) => pin)]);
    const wanted = [...needs.libraries.values()].flatMap(({ name, source }) =>
      source.kind === 'repository' ? requestId(this.requestOf(name, source)) : [],
    );
    const after = [...merged].filter(([id]) => needs.isTemplate || wanted.includes(id)).map(([, pin]) => pin);
    if (canonicalJson(after) === canonicalJson(before)) return false;
    if (this.checkout.settings.frozen) throw frozenError('has a pin that the needs file no longer asks for');
    writePins(lockFile, after);
    return true;
  }

  private read(): Map<string, Pin> {
    return (this.locked ??= byRequest(readPins(this.checkout.layout.lockFile)));
  }

  private requestOf(library: string, { name, requested }: RepositoryDefinition): Request {
    return { library, repository: name, requested };
  }
}

/** Throws if Needy is offline and the repository is not on this machine. `what` says what had to be looked up. */
export function requireReachable(url: string, { settings }: Checkout, what = 'a version'): void {
  if (!settings.offline || isLocalRepository(url)) return;
  throw new NeedyError('source', `${what} must be looked up in ${url}, and Needy is offline`, {
    hint: 'run it once with the network, and commit needs.lock',
  });
}

function frozenError(problem: string): NeedyError {
  return new NeedyError('source', `needs.lock is frozen, and ${problem}`, {
    hint: 'run Needy without --frozen or NEEDY_FROZEN, and commit needs.lock',
  });
}
