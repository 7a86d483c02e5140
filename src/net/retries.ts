import { setTimeout as sleep } from 'node:timers/promises';
import { hasCode } from '../base/errors.js';
import { formatSeconds } from '../base/units.js';

export class HttpStatusError extends Error {
  constructor(
    readonly status: number,
    message = `the server answered with status ${status}`,
    /** How long the server asks its client to wait before another try. */
    readonly retryAfterMs?: number,
  ) {
    super(message);
  }
}

const PASSING_STATUSES = [408, 429, 500, 502, 503, 504];
const PASSING_CODES = [
  'ECONNRESET',
  'EPIPE',
  'EAI_AGAIN',
  'ERR_STREAM_PREMATURE_CLOSE',
  'ERR_HTTP_CONTENT_LENGTH_MISMATCH',
];

/**
 * Whether the same request may well succeed in a moment. A time-out doesn't count, because it has already cost a long
 * wait.
 */
export function isPassingFault(error: unknown): boolean {
  return error instanceof HttpStatusError ? PASSING_STATUSES.includes(error.status) : hasCode(error, ...PASSING_CODES);
}

/** The longest total wait that a server may ask of one request. Most rate limits reset every minute. */
const MAX_ASKED_WAIT_MS = 120_000;

export interface RetryOptions {
  retries: number;
  signal: AbortSignal;
  /** Called before a wait that the server has asked for. */
  onWait?: (ms: number) => void;
}

/** Repeats an attempt that fails, after a growing pause, or after the pause that the server asks for. */
export async function withRetries<T>(
  { retries, signal, onWait }: RetryOptions,
  attempt: () => Promise<T>,
  isWorthRetrying = isPassingFault,
): Promise<T> {
  for (let failures = 0, waitedMs = 0; ; failures++) {
    try {
      return await attempt();
    } catch (error) {
      if (failures >= retries || signal.aborted || !isWorthRetrying(error)) throw error;
      const askedMs = error instanceof HttpStatusError ? (error.retryAfterMs ?? 0) : 0;
      if ((waitedMs += askedMs) > MAX_ASKED_WAIT_MS) {
        const { status, message } = error as HttpStatusError;
        const pause = formatSeconds(askedMs / 1000);
        throw new HttpStatusError(status, `${message}, and asks for a pause of ${pause}; try again after that`);
      }
      if (askedMs > 0) onWait?.(askedMs);
      await sleep(Math.max(askedMs, 200 * 2 ** failures * (1 + Math.random())), undefined, { signal });
    }
  }
}
