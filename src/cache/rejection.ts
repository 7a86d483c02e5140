/** Why an object that a cache holds is a miss, which good one may then take its place, and whether the cache is at fault. */
export const REJECTIONS = {
  damaged: { replacedBy: 'any', isFault: true },
  mismatched: { replacedBy: 'any', isFault: true },
  untrusted: { replacedBy: 'trusted', isFault: true },
  'newer-format': { replacedBy: 'none', isFault: true },
  unchecked: { replacedBy: 'trusted', isFault: false },
  unmet: { replacedBy: 'none', isFault: false },
} as const;

export type MissReason = keyof typeof REJECTIONS | 'absent' | 'cache-failed';

export class ObjectRejected extends Error {
  constructor(
    readonly reason: keyof typeof REJECTIONS,
    message: string,
    /** For the reason `unmet`: what the object needs and this machine lacks. */
    readonly unmet: string[] = [],
  ) {
    super(message);
  }
}
