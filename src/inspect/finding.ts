import { messageOf, NeedyError } from '../base/errors.js';

export interface Finding {
  subject: string;
  /** `warning` means that something is missing which only some projects need, or that builds will cost more. */
  level: 'ok' | 'warning' | 'problem';
  text: string;
  fix?: string | undefined;
}

/** Runs a check that returns what it found, or throws. `fix` is for an error that has no hint of its own. */
export async function attempt(subject: string, check: () => Promise<string>, fix?: string): Promise<Finding> {
  try {
    return { subject, level: 'ok', text: await check() };
  } catch (error) {
    return problemFrom(subject, error, fix);
  }
}

export function problemFrom(subject: string, error: unknown, fix?: string): Finding {
  return { subject, level: 'problem', text: messageOf(error), fix: (error instanceof NeedyError && error.hint) || fix };
}
