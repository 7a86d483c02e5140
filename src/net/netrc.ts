import path from 'node:path';
import type { Environment } from '../base/context.js';
import { isFile } from '../host/files.js';
import * as fs from '../host/fs.js';

export interface Login {
  /** Undefined for the `default` entry, which serves every host. */
  machine: string | undefined;
  login?: string;
  password?: string;
}

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

/** Reads the logins in the file that `NETRC` names, or else in `~/.netrc` or `~/_netrc`. */
export function readNetrc(environment: Environment): Login[] {
  const home = environment.HOME || environment.USERPROFILE;
  const usual = home ? ['.netrc', '_netrc'].map((name) => path.join(home, name)) : [];
  const file = (environment.NETRC ? [environment.NETRC] : usual).find(isFile);
  try {
    return file ? parseNetrc(fs.readFileSync(file, 'utf8')) : [];
  } catch {
    // Most downloads need no login, so an unreadable file must not stop them.
    return [];
  }
}

function parseNetrc(text: string): Login[] {
  const logins: Login[] = [];
  const words = /"((?:\\.|[^"\\])*)"|\S+/g;
  const next = (): string | undefined => {
    const match = words.exec(text);
    if (!match) words.lastIndex = text.length;
    return match?.[1]?.replace(/\\(.)/g, (_, letter: string) => ESCAPES[letter] ?? letter) ?? match?.[0];
  };
  const skipTo = (end: RegExp): void => {
    const distance = text.slice(words.lastIndex).search(end);
    words.lastIndex = distance < 0 ? text.length : words.lastIndex + distance;
  };
  for (let word; (word = next()?.toLowerCase()) !== undefined;) {
    if (word.startsWith('#')) skipTo(/\n/);
    else if (word === 'macdef') skipTo(/\n\r?\n/);
    else if (word === 'machine') logins.push({ machine: next()?.toLowerCase() ?? '' });
    else if (word === 'default') logins.push({ machine: undefined });
    else if (word === 'account') next();
    else if (word === 'login' || word === 'password') Object.assign(logins.at(-1) ?? {}, { [word]: next() });
  }
  return logins;
}

/**
 * Chooses the Authorization header for a URL as curl would. If the URL names a user but no password, only that user's
 * logins fit.
 */
export function authorizationFor(url: URL, logins: Login[]): string | undefined {
  if (url.password) return undefined;
  const fitting = logins.filter(
    ({ login = '', password }) =>
      password !== undefined && [login, encodeURIComponent(login), ''].includes(url.username),
  );
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const found = fitting.find(({ machine }) => machine === host) ?? fitting.find(({ machine }) => machine === undefined);
  return found && `Basic ${Buffer.from(`${found.login ?? ''}:${found.password}`).toString('base64')}`;
}
