import { once } from 'node:events';
import type { Agent } from 'node:https';
import type { Readable } from 'node:stream';
import got, { type Method, type PlainResponse } from 'got';
import { VERSION } from '../base/version.js';
import type { Agents } from './network.js';
import { watchDownload, watchUpload } from './watch-streams.js';
import { Watchdog } from './watchdog.js';

export interface HttpRequest {
  method?: 'GET' | 'PUT' | 'MKCOL';
  headers?: Record<string, string>;
  body?: Readable;
  /**
   * Gives the Authorization header for a URL, if the URL needs any. This function is called again for each redirect.
   */
  authorize?: (url: URL) => string | undefined;
  agents: Agents;
  signal: AbortSignal;
  connectTimeoutMs: number;
  idleTimeoutMs: number;
}

export interface HttpResponse {
  status: number;
  length: number | undefined;
  /** Where a redirect points. A request with a body is not sent on, since its stream has been used up. */
  location: string | undefined;
  /** The pause that a Retry-After header asks for. */
  retryAfterMs: number | undefined;
  /** The bytes as they were sent, never decoded. The caller must read or destroy this stream. */
  body: Readable;
}

/** Sends one request and follows its redirects. An error status is returned like any other, and is not thrown. */
export async function sendRequest(url: URL, request: HttpRequest): Promise<HttpResponse> {
  const { agents, connectTimeoutMs: connect, headers = {} } = request;
  const agentFor = (to: URL): { http: Agent; https: Agent } => {
    const agent = agents.for(to) as Agent;
    return { http: agent, https: agent };
  };
  const watchdog = new Watchdog(request.idleTimeoutMs, request.signal);
  const authorization = request.authorize?.(url);
  // If the URL names a user, got makes its own Authorization header in place of ours. So the user is removed from the
  // URL.
  const first = authorization ? Object.assign(new URL(url), { username: '' }) : url;
  let isAuthorized = authorization !== undefined;
  const body = got.stream(first, {
    method: (request.method ?? 'GET') as Method,
    headers: { 'user-agent': `needy/${VERSION}`, ...headers, ...(authorization && { authorization }) },
    body: request.body && watchUpload(request.body, watchdog),
    agent: agentFor(url),
    signal: watchdog.signal,
    // Some servers label a .tar.gz as gzip-encoded. Decoding it would break the checksum, which is of the file as
    // published.
    decompress: false,
    throwHttpErrors: false,
    followRedirect: !request.body,
    timeout: { lookup: connect, connect, secureConnect: connect },
    hooks: {
      beforeRedirect: [
        (options) => {
          const next = new URL(options.url!);
          options.agent = agentFor(next);
          if (next.origin !== url.origin)
            for (const name of Object.keys(headers)) delete options.headers[name.toLowerCase()];
          if (isAuthorized) delete options.headers.authorization;
          const login = next.origin === url.origin && authorization ? authorization : request.authorize?.(next);
          isAuthorized = login !== undefined;
          if (login) options.headers.authorization = login;
        },
      ],
    },
  });
  body.on('error', () => {}); // An error after the response reaches whoever reads the body.
  const [response] = (await watchdog.during(once(body, 'response'))) as [PlainResponse];
  const length = response.headers['content-length'];
  return {
    status: response.statusCode,
    location: response.headers.location,
    length: length === undefined ? undefined : Number(length),
    retryAfterMs: pauseAskedBy(response.headers),
    body: watchDownload(body, watchdog),
  };
}

/** Retry-After is a number of seconds or a date. A date is compared with the server's clock, which may differ from ours. */
function pauseAskedBy({ 'retry-after': text = '', date = '' }: PlainResponse['headers']): number | undefined {
  const ms = /^\d+(\.\d+)?$/.test(text) ? 1000 * Number(text) : Date.parse(text) - (Date.parse(date) || Date.now());
  return ms > 0 ? ms : undefined;
}
