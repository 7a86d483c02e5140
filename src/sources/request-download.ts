import type { Context } from '../base/context.js';
import { type HttpResponse, sendRequest } from '../net/http.js';
import { authorizationFor, readNetrc } from '../net/netrc.js';
import type { Agents } from '../net/network.js';
import { HttpStatusError, isPassingFault } from '../net/retries.js';

/** Forges pack an archive before they send its first byte, which can take a while. */
const TIMEOUTS = { connectTimeoutMs: 30_000, idleTimeoutMs: 60_000 };

/** Asks for a download, with the user's login from `.netrc` if there is one. Any status but 200 is thrown. */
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

  // The login goes with the first request, because forges answer strangers with 404 rather than 401.
  const response = await sendRequest(url, { agents, signal, authorize, ...TIMEOUTS });
  const { status, retryAfterMs } = response;
  if (status === 200) return response;
  response.body.destroy();
  const error = new HttpStatusError(status, undefined, retryAfterMs);
  if (isPassingFault(error)) throw error;

  if (loggedInTo !== undefined) {
    // An expired token must not keep anyone from a file that is public.
    const anonymous = await sendRequest(url, { agents, signal, ...TIMEOUTS });
    if (anonymous.status === 200) return anonymous;
    anonymous.body.destroy();
    error.message += `, also with the login for ${loggedInTo} in .netrc`;
  } else if (status === 401 && !url.password) error.message += '; a login for it can go in ~/.netrc';
  throw error;
}
