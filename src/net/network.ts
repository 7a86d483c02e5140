import http from 'node:http';
import https from 'node:https';
import { BlockList, isIP } from 'node:net';
import tls from 'node:tls';
import { HttpProxyAgent } from 'http-proxy-agent';
import { HttpsProxyAgent } from 'https-proxy-agent';
import type { Environment } from '../base/context.js';
import { NeedyError } from '../base/errors.js';
import { memo } from '../base/memo.js';
import { isFile } from '../host/files.js';
import * as fs from '../host/fs.js';
import { HttpStatusError, isPassingFault } from './retries.js';

const CA_VARIABLES = ['NODE_EXTRA_CA_CERTS', 'SSL_CERT_FILE', 'CURL_CA_BUNDLE', 'AWS_CA_BUNDLE'];

/** A certificate that a client shows to a server, and its key, both as PEM. */
export interface ClientCertificate {
  cert: string;
  key: string;
}

/** Chooses the proxy for a URL from the variables that curl reads. Returns undefined for a direct connection. */
export function proxyFor(url: URL, environment: Environment): string | undefined {
  const variable = (name: string): string | undefined => environment[name] || environment[name.toUpperCase()];
  const proxy = variable(`${url.protocol.slice(0, -1)}_proxy`) || variable('all_proxy');
  const exemptions =
    variable('no_proxy')
      ?.toLowerCase()
      .split(/[\s,]+/) ?? [];
  if (!proxy || exemptions.some((entry) => exempts(entry, url))) return undefined;
  if (/^socks/i.test(proxy))
    throw new NeedyError('usage', 'a SOCKS proxy is set, and Needy speaks only to HTTP proxies', {
      hint: 'set HTTPS_PROXY and HTTP_PROXY to one, or list the host in NO_PROXY',
    });
  return proxy.includes('://') ? proxy : `http://${proxy}`;
}

function exempts(entry: string, url: URL): boolean {
  if (entry === '*') return true;
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const [, network, bits] = /^(.+)\/(\d+)$/.exec(entry) ?? [];
  if (network) {
    const family = isIP(network) === 4 ? 'ipv4' : 'ipv6';
    if (!isIP(host) || isIP(host) !== isIP(network) || Number(bits) > (family === 'ipv4' ? 32 : 128)) return false;
    const range = new BlockList();
    range.addSubnet(network, Number(bits), family);
    return range.check(host, family);
  }
  const [, name = entry, port] = isIP(entry) ? [] : (/^\[?(.*?)\]?(?::(\d+))?$/.exec(entry) ?? []);
  if (port && port !== (url.port || (url.protocol === 'https:' ? '443' : '80'))) return false;
  const domain = name.replace(/^\*?\./, '');
  return domain !== '' && (host === domain || host.endsWith(`.${domain}`));
}

/**
 * Returns Node's own certificate authorities together with any that the usual variables add, or undefined if they add
 * none.
 */
export function certificateAuthorities(environment: Environment): string[] | undefined {
  const files = new Set(CA_VARIABLES.flatMap((name) => environment[name] ?? []).filter(isFile));
  if (files.size === 0) return undefined;
  return [...tls.rootCertificates, ...[...files].map((file) => fs.readFileSync(file, 'utf8'))];
}

/**
 * Holds the connections of one client, with an agent for each route. The agents obey the proxy and certificate
 * variables.
 */
export class Agents {
  private readonly agents = new Map<string, http.Agent>();

  constructor(
    private readonly environment: Environment,
    private readonly certificate?: ClientCertificate,
  ) {}

  for(url: URL): http.Agent {
    const proxy = proxyFor(url, this.environment);
    return memo(this.agents, `${url.protocol}${proxy}`, () => {
      const secure = url.protocol === 'https:';
      const ca = secure || proxy?.startsWith('https:') ? certificateAuthorities(this.environment) : undefined;
      const options = { keepAlive: true, ...(ca && { secureContext: tls.createSecureContext({ ca }) }) };
      // The client's certificate is for the server, and is not shown to a proxy.
      const toServer = {
        ...options,
        ...(this.certificate && { secureContext: tls.createSecureContext({ ca, ...this.certificate }) }),
      };
      if (!proxy) return secure ? new https.Agent(toServer) : new http.Agent(options);
      if (!secure) return new HttpProxyAgent(proxy, options);
      // The agent's own options secure only the connection to the proxy, so the tunnel is given the authorities
      // separately.
      const agent = new HttpsProxyAgent(proxy, options);
      const connect = agent.connect.bind(agent);
      agent.connect = async (request, tunnel) => {
        let status = 200;
        request.once('proxyConnect', ({ statusCode }: { statusCode: number }) => (status = statusCode));
        const socket = await connect(request, { ...tunnel, ...toServer });
        // When the proxy refuses, the agent presents the proxy's answer as the server's. That suits a passing fault,
        // which is then retried, but a 403 or a 404 would be taken for a missing file.
        if (status === 200 || isPassingFault(new HttpStatusError(status))) return socket;
        socket.destroy();
        throw new Error(`the proxy ${agent.proxy.host} refuses a tunnel to ${tunnel.host} (status ${status})`);
      };
      return agent;
    });
  }
}
