import { unescape } from 'node:querystring';
import { NeedyError } from '../../base/errors.js';
import type { CacheOptions } from '../../config/cache-spec.js';

export function parseAddress(address: string): URL {
  if (URL.canParse(address)) return new URL(address);
  throw new NeedyError('cache', 'its address is not a valid URL', {
    hint: 'a password with special characters goes in "password"',
  });
}

export function credentialsOf(url: URL, options: CacheOptions): { username: string; password: string } {
  return { username: options.username ?? unescape(url.username), password: options.password ?? unescape(url.password) };
}
