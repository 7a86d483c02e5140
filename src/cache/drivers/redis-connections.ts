import { createClient } from '@redis/client';
import type { connectionOf } from './redis-connection.js';

/** Long enough to span the gaps in a build, and shorter than a firewall or a server waits before it drops a connection. */
const KEPT_MS = 15_000;

type Client = ReturnType<typeof newClient>;

/** One connection, for one operation at a time. It is not open until its first user opens it. */
export interface Lease {
  client: Client;
  /** When a connection fails, each command fails too, but may say only that the socket is closed. So a TLS alert is kept. */
  alert?: Error | undefined;
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- The client's type has no usable name.
function newClient(connection: ReturnType<typeof connectionOf>) {
  return createClient({ ...connection, RESP: 2, disableClientInfo: true, commandOptions: { timeout: undefined } });
}

/** Keeps the connections to one Redis server open between operations. An idle one doesn't keep the process alive. */
export class RedisConnections {
  private readonly idle = new Map<Lease, NodeJS.Timeout>();

  constructor(private readonly connection: ReturnType<typeof connectionOf>) {}

  take(): Lease {
    for (const [lease, timer] of [...this.idle].reverse()) {
      clearTimeout(timer);
      this.idle.delete(lease);
      if (!lease.client.isReady) continue;
      lease.client.ref();
      return lease;
    }
    const lease: Lease = { client: newClient(this.connection) };
    lease.client.on('error', (error: Error) => (lease.alert ??= error.message.includes(' alert ') ? error : undefined));
    return lease;
  }

  /** Takes back a connection whose commands have all been answered. */
  giveBack(lease: Lease): void {
    const close = (): void => {
      this.idle.delete(lease);
      if (lease.client.isOpen) lease.client.destroy();
    };
    lease.client.unref();
    this.idle.set(lease, setTimeout(close, KEPT_MS).unref());
  }
}
