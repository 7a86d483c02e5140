import { once } from 'node:events';
import net from 'node:net';

/** Forwards connections to a port on loopback, and delays each reply. Opening a connection takes no longer than before. */
export async function withLatency(port, ms) {
  const server = net.createServer({ noDelay: true }, (client) => {
    const upstream = net.connect({ port, host: '127.0.0.1', noDelay: true });
    client.on('error', () => upstream.destroy()).pipe(upstream);
    upstream.on('error', () => client.destroy());
    upstream.on('data', (chunk) => setTimeout(() => client.write(chunk), ms));
    upstream.on('end', () => setTimeout(() => client.end(), ms));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { port: server.address().port, close: () => server.close() };
}
