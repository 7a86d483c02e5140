import type { Readable } from 'node:stream';
import { NeedyError } from '../../base/errors.js';
import { formatSeconds } from '../../base/units.js';
import { type HttpResponse, sendRequest } from '../../net/http.js';
import { Agents, proxyFor } from '../../net/network.js';
import { HttpStatusError, isPassingFault, withRetries } from '../../net/retries.js';
import {
  type CacheDriver,
  canGet,
  type DriverSetup,
  type ObjectKey,
  ObjectTooLarge,
  ObjectUnreadable,
  unlisted,
  WriteDenied,
} from '../driver.js';
import { credentialsOf, parseAddress } from './address.js';
import { clientCertificateOf, explainCertificateAlert } from './client-certificate.js';
import { readShortBody, sendWrite } from './http-write.js';
import { describeRefusal, mayHideAbsence } from './s3-refusals.js';
import { makeFolderFor } from './webdav-folders.js';

const ADVICE = [
  'An HTTP cache is maintained on its server.',
  'If its folder is at hand there, run "needy cache maintain FOLDER --max-size SIZE" from a timer.',
];

/** WebDAV answers a PUT into a missing folder with 409. Some servers answer 404, older Apache 403, and nginx 500. */
const MISSING_FOLDER = { likely: [409, 404], possible: [403, 500] };

/** A WebDAV server gives this status while another writer holds the object. */
const LOCKED = 423;

/** Makes a driver for any HTTP server that answers GET and PUT. */
export function httpDriver(setup: DriverSetup): CacheDriver {
  const { address, options, limits, context } = setup;
  const base = parseAddress(address);
  const { username, password } = credentialsOf(base, options);
  base.username = base.password = '';
  const basic = username || password ? `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}` : undefined;
  const authorization = options['bearer-token'] ? `Bearer ${options['bearer-token'].trim()}` : basic;
  const credentials = { ...(authorization && { authorization }), ...options.headers };
  const agents = new Agents(context.environment, clientCertificateOf(setup));
  const connection = { agents, limits, credentials };
  let knowsConditions = true;

  function urlOf(key: ObjectKey): URL {
    const url = new URL(base);
    url.pathname = `${url.pathname.replace(/\/$/, '')}/${key.split('/').map(encodeURIComponent).join('/')}`;
    return url;
  }

  const onWait = (ms: number): void =>
    context.emit({
      type: 'notice',
      message: `the cache at ${base.host} asks for a pause of ${formatSeconds(ms / 1000)}`,
    });
  const perform = <T>(attempt: () => Promise<T>): Promise<T> =>
    withRetries(
      { ...limits, onWait },
      attempt,
      (error) => isPassingFault(error) || (error instanceof HttpStatusError && error.status === LOCKED),
    ).catch((error: unknown) => {
      throw explainCertificateAlert(error);
    });

  function get(key: ObjectKey): Promise<Readable | undefined> {
    return perform(async () => {
      const { status, body, retryAfterMs } = await sendRequest(urlOf(key), { ...limits, agents, headers: credentials });
      if (status === 200) return body;
      const text = await readShortBody(body);
      if ([204, 404, 410].includes(status)) return undefined;
      if (status !== 401 && status !== 403) throw new HttpStatusError(status, undefined, retryAfterMs);
      const isStranger = Object.keys(credentials).length === 0 && !base.search;
      if (status === 403 && isStranger) return checkRefusal(key, text);
      throw new NeedyError('cache', `it refuses the credentials (status ${status})`, {
        hint: 'check its bearer-token, or its username and password',
      });
    });
  }

  /**
   * Returns if a 403 may only mean that the object is absent, and throws otherwise. A bucket behind a web server
   * answers an anonymous reader with 403 for an object that it lacks.
   */
  function checkRefusal(key: ObjectKey, text: string): undefined {
    const [code, message = ''] = ['Code', 'Message'].map((name) => new RegExp(`<${name}>([^<]*)`).exec(text)?.[1]);
    if (code && mayHideAbsence(code, message)) return undefined;
    const refusal = `the server answered with status 403${code ? ` (${describeRefusal(code, message)})` : ''}`;
    if (code && code !== 'AccessDenied') throw new HttpStatusError(403, refusal);
    // Without TLS there is no tunnel, so a proxy's own refusal arrives as if it were the server's.
    if (!code && base.protocol === 'http:' && proxyFor(base, context.environment))
      throw new NeedyError('cache', 'the proxy or the server refuses the request (status 403)', {
        hint: 'have the proxy allow this host, or list it in NO_PROXY',
      });
    if (text.trim() === '') return undefined;
    throw new ObjectUnreadable(key, refusal, 'give the cache credentials, or have it answer 404 for what it lacks');
  }

  async function put(url: URL, file: string, isConditional: boolean): Promise<HttpResponse> {
    const headers = { 'content-type': 'application/octet-stream', ...(isConditional && { 'if-none-match': '*' }) };
    const send = (): Promise<HttpResponse> => sendWrite(url, { method: 'PUT', file, headers }, connection);
    const answer = await send();
    const { status } = answer;
    const isLikely = MISSING_FOLDER.likely.includes(status);
    if (!isLikely && !MISSING_FOLDER.possible.includes(status)) return answer;
    return (await makeFolderFor(url, connection)) || isLikely ? send() : answer;
  }

  async function set(key: ObjectKey, file: string, { replace = false } = {}): Promise<'stored' | 'exists'> {
    // Most servers ignore If-None-Match on a PUT, and asking first also spares the upload.
    if (!replace && (await canGet(get, key))) return 'exists';
    const status = await perform(async () => {
      let answer = await put(urlOf(key), file, !replace && knowsConditions);
      if (answer.status === 501 && !replace) {
        // An overwrite is harmless, since one key's objects are equivalent.
        knowsConditions = false;
        answer = await put(urlOf(key), file, false);
      }
      const error = new HttpStatusError(answer.status, undefined, answer.retryAfterMs);
      if (answer.status === LOCKED || isPassingFault(error)) throw error;
      return answer.status;
    });
    if (status >= 200 && status < 300) return 'stored';
    if (status === 412 || status === 304) return 'exists';
    if (status === 413) throw new ObjectTooLarge('the server takes nothing so large (status 413)');
    if (status === 303 && (await canGet(get, key))) return 'stored';
    // A server that never overwrites answers 400 or 409 to the second of two writers.
    if ((status === 400 || status === 409) && !replace && (await canGet(get, key))) return 'exists';
    // The server works, and may be only full or closed to this user, so it is still read.
    throw new WriteDenied(`the server answered PUT with status ${status}`);
  }

  return { get, set, maintain: () => unlisted(ADVICE) };
}
