import type { Context } from '../base/context.js';
import { type HttpResponse, sendRequest } from '../net/http.js';
import { authorizationFor, readNetrc } from '../net/netrc.js';
import type { Agents } from '../net/network.js';
import { HttpStatusError, isPassingFault } from '../net/retries.js';

/** Git hosts pack an archive before they send its first byte, which can take a while. */
const TIMEOUTS = { connectTimeoutMs: 30_000, idleTimeoutMs: 60_000 };

/** Requests a download, with the user's login from `.netrc` if there is one. Throws for any status other than 200. */
export async function requestDownload(
  url: URL,
  agents: Agents,
  { signal, environment }: Context,
): Promise<HttpResponse> {
  const logins = readNetrc(environment);
  let loggedInTo: string | undefined;
  const authorize = (to: URL): string | undefined => {
    // A redirect from HTTPS to plain HTTP would show the password to the network.
    const header = url.protocol === 'https:' && to.protocol !== 'https:' ? undefined : authorizationFor(to, logins);
    if (header) loggedInTo = to.hostname;
    return header;
  };

  // The login is sent with the first request, because git hosts answer 404 and not 401 to a request without a login.
  const response = await sendRequest(url, { agents, signal, authorize, ...TIMEOUTS });
  const { status, retryAfterMs } = response;
  if (status === 200) return response;
  response.body.destroy();
  const error = new HttpStatusError(status, undefined, retryAfterMs);
  if (isPassingFault(error)) throw error;

  if (loggedInTo !== undefined) {
    // The request is repeated without the login, so that an expired token doesn't block a public file.
    const anonymous = await sendRequest(url, { agents, signal, ...TIMEOUTS });
    if (anonymous.status === 200) return anonymous;
    anonymous.body.destroy();
    error.message += `, also with the login for ${loggedInTo} in .netrc`;
  } else if (status === 401 && !url.password) error.message += '; a login for it can go in ~/.netrc';
  throw error;
}
