import type { Context } from '../base/context.js';
import { messageOf, NeedyError } from '../base/errors.js';
import { memo } from '../base/memo.js';
import { type ObjectKey, ObjectTooLarge, ObjectUnreadable, WriteDenied } from './driver.js';
import type { Cache } from './open-cache.js';
import { type MissReason, type ObjectRejected, REJECTIONS } from './rejection.js';

/** What has gone wrong with caches in this run. Each fault costs one warning, or with `strict` is an error. */
export class CacheHealth {
  private readonly failed = new Map<string, string>();
  private readonly denied = new Set<string>();
  private readonly unreadable = new Map<string, Set<ObjectKey>>();
  private readonly rejected = new Map<ObjectKey, Map<string, ObjectRejected>>();

  constructor(
    private readonly strict: boolean,
    private readonly local: Cache | undefined,
    private readonly context: Context,
  ) {}

  hasFailed({ id }: Cache): boolean {
    return this.failed.has(id);
  }

  failureOf({ id }: Cache): string | undefined {
    return this.failed.get(id);
  }

  isDenied({ id }: Cache): boolean {
    return this.denied.has(id);
  }

  takesWrites(cache: Cache): boolean {
    return !this.hasFailed(cache) && !this.isDenied(cache);
  }

  rejectionOf(key: ObjectKey, { id }: Cache): ObjectRejected | undefined {
    return this.rejected.get(key)?.get(id);
  }

  needsHealing(key: ObjectKey, cache: Cache, withTrusted: boolean): boolean {
    const rejection = this.rejectionOf(key, cache);
    const replacedBy = rejection && REJECTIONS[rejection.reason].replacedBy;
    return replacedBy === 'any' || (replacedBy === 'trusted' && withTrusted);
  }

  /** Says why none of the caches gave the object. */
  reasonForMiss(key: ObjectKey, caches: Cache[]): MissReason {
    const rejection = caches.map((cache) => this.rejectionOf(key, cache)).find(Boolean);
    const isAtFault = (cache: Cache): unknown => this.hasFailed(cache) || this.unreadable.get(cache.id)?.has(key);
    return rejection?.reason ?? (caches.some(isAtFault) ? 'cache-failed' : 'absent');
  }

  reject(cache: Cache, key: ObjectKey, rejection: ObjectRejected): void {
    memo(this.rejected, key, () => new Map()).set(cache.id, rejection);
    const message = `cache ${cache.label}: ${key} is not used (${rejection.reason}): ${rejection.message}`;
    if (REJECTIONS[rejection.reason].isFault) this.complain(message);
    else this.context.emit({ type: 'notice', message });
  }

  forgive(key: ObjectKey, { id }: Cache): void {
    this.rejected.get(key)?.delete(id);
  }

  fail(cache: Cache, error: unknown): void {
    this.context.signal.throwIfAborted();
    if (error instanceof ObjectUnreadable) return this.failRead(cache, error);
    const isKnown = this.hasFailed(cache);
    if (!isKnown) this.failed.set(cache.id, messageOf(error));
    if (isKnown && !this.strict) return;
    const consequence = this.strict ? '' : ', and is skipped for this run';
    this.complain(
      `cache ${cache.label} failed${consequence}: ${messageOf(error)}`,
      error instanceof NeedyError ? error.hint : undefined,
    );
  }

  failWrite(cache: Cache, key: ObjectKey, error: unknown): void {
    if (error instanceof ObjectTooLarge)
      return this.complain(`cache ${cache.label}: ${key} is not stored: ${error.message}`);
    if (!(error instanceof WriteDenied)) return this.fail(cache, error);
    if (this.isDenied(cache)) return;
    this.denied.add(cache.id);
    const hint =
      cache === this.local ? 'set NEEDY_CACHE_DIR to a folder of your own' : 'if that is intended, mark it read-only';
    this.complain(`cache ${cache.label} cannot be written, and is read-only for this run: ${messageOf(error)}`, hint);
  }

  /**
   * An unreadable object does not take its cache out of the run. Only a cache's first unreadable object gets a warning,
   * since the others tend to share the cause.
   */
  private failRead(cache: Cache, error: ObjectUnreadable): void {
    const isKnown = this.unreadable.has(cache.id);
    memo(this.unreadable, cache.id, () => new Set()).add(error.key);
    const message = `cache ${cache.label}: ${error.key} cannot be read: ${messageOf(error)}`;
    if (isKnown && !this.strict) this.context.emit({ type: 'detail', message });
    else this.complain(message, error.hint);
  }

  private complain(message: string, hint?: string): void {
    if (this.strict) throw new NeedyError('cache', message, { hint });
    this.context.emit({ type: 'warning', message, hint });
  }
}
