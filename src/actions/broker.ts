import { once } from 'node:events';
import net from 'node:net';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import v8 from 'node:v8';
import type { SettingValues } from '../config/settings-table.js';
import * as fs from '../host/fs.js';
import { type SocketAddress, socketAddress } from '../host/socket-address.js';
import { claimTemporaryFolder } from '../host/temporary-file.js';
import type { ActionStore, FoundAction } from './action-store.js';

// A library's build is given no credentials. Its compiles therefore reach the caches through a broker: a socket that is
// served by the Needy process which started the build.

/** What the broker tells the compiles of one build, so that they need not read the settings themselves. */
export interface Brief {
  settings: SettingValues;
  folders: string[];
}

type Request = ['read', ...Parameters<ActionStore['read']>] | ['write', ...Parameters<ActionStore['write']>];

const SOCKET = 'socket';

export interface Broker {
  /** The value of BROKER_VARIABLE: a folder that only this user can enter. */
  folder: string;
  close(): Promise<void>;
}

/** Serves the store to the compiles of one build. Closing the broker waits for the writes that are still under way. */
export async function openBroker(store: ActionStore, brief: Brief): Promise<Broker> {
  const claim = claimTemporaryFolder();
  // TMPDIR may be relative, and a build runs in another folder.
  const folder = path.resolve(claim.path);
  fs.writeFileSync(path.join(folder, 'brief.json'), JSON.stringify(brief));
  const writes: Promise<unknown>[] = [];
  function answer(request: Request): Promise<FoundAction | undefined> | undefined {
    if (request[0] === 'read') return store.read(request[1], request[2]);
    return void writes.push(store.write(request[1], request[2], request[3]).catch(() => {}));
  }
  const server = net.createServer({ allowHalfOpen: true }, (socket) => {
    const chunks: Buffer[] = [];
    const reply = async (): Promise<unknown> =>
      socket.end(v8.serialize(await answer(v8.deserialize(Buffer.concat(chunks)) as Request)));
    socket.on('error', () => {}).on('data', (chunk: Buffer) => chunks.push(chunk));
    socket.on('end', () => void reply().catch(() => socket.destroy()));
  });
  const address = socketAddress(folder, SOCKET);
  await once(server.listen(address.path), 'listening');
  return {
    folder,
    async close() {
      server.close();
      address.release();
      claim.release();
      await Promise.all(writes);
    },
  };
}

/**
 * Returns a store that asks the broker in this folder. If the broker has gone, every read misses and writes are
 * dropped.
 */
export function brokeredStore(folder: string): ActionStore {
  async function ask(...request: Request): Promise<FoundAction | undefined> {
    let address: SocketAddress | undefined;
    try {
      address = socketAddress(folder, SOCKET);
      return v8.deserialize(await buffer(net.connect(address.path).end(v8.serialize(request)))) as
        FoundAction | undefined;
    } catch {
      return undefined;
    } finally {
      address?.release();
    }
  }
  return { read: (...args) => ask('read', ...args), write: async (...args) => void (await ask('write', ...args)) };
}
