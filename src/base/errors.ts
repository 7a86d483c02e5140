import { redact } from './redact.js';

export type ErrorCode =
  'usage' | 'invalid-file' | 'missing-tool' | 'source' | 'build' | 'cache' | 'not-cached' | 'workspace' | 'interrupted';

export interface ErrorAdvice {
  /** What the user can do about the error. */
  hint?: string | undefined;
  /** Lines of evidence, such as the end of a log. */
  detail?: string[];
}

/** A failure that the user can act on. Anything else that is thrown is a system error or a bug. */
export class NeedyError extends Error {
  override readonly name = 'NeedyError';
  readonly hint: string | undefined;
  readonly detail: string[];

  constructor(
    readonly code: ErrorCode,
    message: string,
    { hint, detail = [] }: ErrorAdvice = {},
  ) {
    super(redact(message));
    this.hint = hint && redact(hint);
    this.detail = detail.map(redact);
  }
}

export function missingTool(tool: string, purpose: string): NeedyError {
  return new NeedyError('missing-tool', `${tool} is needed to ${purpose}, and is not on PATH`, {
    hint: `install ${tool}, or add its folder to PATH`,
  });
}

/** Whether the error has one of the codes, as errors from the operating system or a network library do. */
export function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof Error && codes.includes(String((error as NodeJS.ErrnoException).code));
}

export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && 'syscall' in error;
}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return redact(error instanceof Error ? error.message : String(error));
}
