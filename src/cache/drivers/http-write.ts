import { Readable } from 'node:stream';
import * as fs from '../../host/fs.js';
import { type HttpResponse, sendRequest } from '../../net/http.js';
import type { Agents } from '../../net/network.js';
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

/** Sends a request that changes something, repeats it where a redirect points, and returns the last answer. */
export async function sendWrite(first: URL, write: Write, connection: Connection): Promise<HttpResponse> {
  for (let url = first, count = 0; ; count++) {
    const headers = { ...(url.origin === first.origin && connection.credentials), ...write.headers };
    const response = await sendOnce(url, { ...write, headers }, connection);
    const { status, location } = response;
    if (!REDIRECTS.includes(status) || !location || !URL.canParse(location, url.href) || count === MAX_REDIRECTS)
      return response;
    const next = new URL(location, url);
    // A redirect from HTTPS to HTTP is not followed, so that data meant for TLS is never sent without it.
    if (next.protocol !== 'https:' && next.protocol !== url.protocol) return response;
    url = next;
  }
}

async function sendOnce(
  url: URL,
  { method, file, headers }: Write,
  { agents, limits }: Connection,
): Promise<HttpResponse> {
  const length = String(file === undefined ? 0 : fs.statSync(file).size);
  const body = file === undefined ? Readable.from([]) : fs.createReadStream(file);
  try {
    const response = await sendRequest(url, {
      ...limits,
      agents,
      method,
      body,
      headers: { ...headers, 'content-length': length },
    });
    await readShortBody(response.body);
    return response;
  } finally {
    body.destroy();
  }
}

/**
 * Reads the start of an answer that is not an object. Reading a short answer to its end lets the connection be used
 * again.
 */
export async function readShortBody(body: Readable): Promise<string> {
  let text = '';
  try {
    for await (const chunk of body) if ((text += String(chunk)).length > 1 << 16) break;
  } catch {
    // The status has said all that matters.
  }
  return text;
}
