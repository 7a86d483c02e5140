import { once } from 'node:events';
import fs from 'node:fs';
import type { Agent } from 'node:https';
import { Readable } from 'node:stream';
import got, { type Method, type PlainResponse } from 'got';
import type { Agents } from '../../support/network.js';
import { VERSION } from '../../support/version.js';
import { watchDownload, watchUpload } from '../../support/watch-streams.js';
import { Watchdog } from '../../support/watchdog.js';
import type { DriverSetup } from '../driver.js';

const REDIRECTS = [301, 302, 307, 308];
const MAX_REDIRECTS = 5;

/** How to reach one HTTP cache. */
export interface Connection {
  agents: Agents;
  limits: DriverSetup['limits'];
  /** Headers that may hold secrets. They are not sent on to another origin. */
  credentials: Record<string, string>;
}

export interface Write {
  method: 'PUT' | 'MKCOL';
  file?: string;
  headers?: Record<string, string>;
}

/** Sends a request that changes something, repeats it where a redirect points, and returns the last status. */
export async function sendWrite(first: URL, write: Write, connection: Connection): Promise<number> {
  for (let url = first, count = 0; ; count++) {
    const headers = { ...(url.origin === first.origin && connection.credentials), ...write.headers };
    const { statusCode: status, headers: answered } = await sendOnce(url, { ...write, headers }, connection);
    const { location } = answered;
    if (!REDIRECTS.includes(status) || !location || !URL.canParse(location, url.href) || count === MAX_REDIRECTS)
      return status;
    const next = new URL(location, url);
    // What was to be sent over TLS is never sent without it.
    if (next.protocol !== 'https:' && next.protocol !== url.protocol) return status;
    url = next;
  }
}

async function sendOnce(
  url: URL,
  { method, file, headers }: Write,
  { agents, limits }: Connection,
): Promise<PlainResponse> {
  const [agent, connect] = [agents.for(url) as Agent, limits.connectTimeoutMs];
  const watchdog = new Watchdog(limits.idleTimeoutMs, limits.signal);
  const length = file === undefined ? 0 : fs.statSync(file).size;
  const content = file === undefined ? Readable.from([]) : fs.createReadStream(file);
  try {
    const exchange = got.stream(url, {
      method: method as Method,
      headers: { 'user-agent': `needy/${VERSION}`, ...headers, 'content-length': String(length) },
      body: watchUpload(content, watchdog),
      agent: { http: agent, https: agent },
      signal: watchdog.signal,
      decompress: false,
      throwHttpErrors: false,
      followRedirect: false,
      timeout: { lookup: connect, connect, secureConnect: connect },
    });
    exchange.on('error', () => {}); // Once there is a response, its status says all that matters.
    const [response] = (await watchdog.during(once(exchange, 'response'))) as [PlainResponse];
    await readShortBody(watchDownload(exchange, watchdog));
    return response;
  } finally {
    content.destroy();
  }
}

/** The start of an answer that is not an object. Reading a short answer to its end lets the connection be used again. */
export async function readShortBody(body: Readable): Promise<string> {
  let text = '';
  try {
    for await (const chunk of body) if ((text += String(chunk)).length > 1 << 16) break;
  } catch {
    // The status has said all that matters.
  }
  return text;
}
