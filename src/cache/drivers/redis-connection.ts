import { isIP } from 'node:net';
import { NeedyError } from '../../base/errors.js';
import { certificateAuthorities } from '../../net/network.js';
import type { DriverSetup } from '../driver.js';
import { credentialsOf, parseAddress } from './address.js';
import { clientCertificateOf } from './client-certificate.js';

/** Converts a cache's address and options to the form that the Redis client takes. */
export function connectionOf(setup: DriverSetup): {
  socket: object;
  database: number;
  username?: string;
  password?: string;
} {
  const { address, options, limits, context } = setup;
  const url = parseAddress(address);
  const isSocket = url.protocol.endsWith('unix:');
  const database = Number(url.searchParams.get('db') ?? (isSocket ? 0 : url.pathname.replaceAll('/', '')));
  if (!Number.isInteger(database))
    throw new NeedyError('cache', "its path is not a database's number", { hint: 'write redis://host:6379/0' });

  const host = url.hostname.replace(/^\[|\]$/g, '');
  const secure = url.protocol === 'rediss:' && {
    tls: true,
    ca: certificateAuthorities(context.environment),
    ...clientCertificateOf(setup),
    ...(!isIP(host) && { servername: host }),
  };
  const place = isSocket ? { path: unescape(url.pathname) } : { host, port: Number(url.port || 6379), ...secure };
  const given = credentialsOf(url, options);
  // A lone word before the "@" is the password.
  const isLoneWord = options.username === undefined && !given.password && /^[^/]*\/\/[^:/]+@/.test(address);
  const [username, password] = isLoneWord
    ? ['', given.username]
    : [given.username, given.password || (url.searchParams.get('password') ?? '')];
  // The client logs in only if it has a password. Redis accepts any password for a user who needs none, so a
  // placeholder is sent.
  const credentials = username ? { username, password: password || 'none' } : password ? { password } : {};
  return {
    socket: { ...place, connectTimeout: limits.connectTimeoutMs, reconnectStrategy: false },
    database,
    ...credentials,
  };
}
