/** What stores say when they refuse without giving a reason. Ceph says nothing, which the SDK turns into "UnknownError". */
const NO_REASON = /^(|UnknownError|Access ?Denied\.?|Forbidden)$/i;

/**
 * Whether a 403 may only mean that the key is not there. S3 gives that answer to a reader who may not list the bucket.
 * Any other code or message, such as one about a KMS key, is a fault that the user should hear of.
 */
export function mayHideAbsence(code: string, message: string): boolean {
  return code === 'AccessDenied' && (NO_REASON.test(message.trim()) || message.includes('s3:ListBucket'));
}

/** Joins a refusal's code and message into one line that is fit for a terminal. */
export function describeRefusal(code: string, message: string): string {
  const words = NO_REASON.test(message.trim()) ? [code] : [code, message];
  return words
    .join(': ')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .slice(0, 500);
}
