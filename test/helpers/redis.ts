import { startDaemon } from './daemons.ts';
import { makeCertificates } from './full.ts';
import { freePort } from './http-server.ts';
import { Machine } from './sandbox.ts';

/** Redis on a port, with TLS and on a socket. Its password is hunter2, and the user "reader" may only read. */
export async function startRedis() {
  const machine = new Machine();
  const certificates = await makeCertificates(machine);
  const { authority } = certificates;
  const [port, securePort, socket] = [await freePort(), await freePort(), machine.path('socket')];
  machine.write({
    'redis.conf': `bind 127.0.0.1\nport ${port}\ntls-port ${securePort}\nunixsocket ${socket}\ndir ${machine.real}\nsave ""
tls-cert-file tls/server.pem\ntls-key-file tls/server.key\ntls-ca-cert-file tls/ca.pem\ntls-auth-clients no
requirepass hunter2\nuser reader on >reading ~* +@read +@connection\n`,
  });
  const end = await startDaemon(['redis-server', machine.path('redis.conf')], port);
  const ask = (command) => machine.sh(`redis-cli -s ${socket} ${command}`, { REDISCLI_AUTH: 'hunter2' });
  return { port, securePort, socket, authority, certificates, ask, stop: () => end().then(() => machine.dispose()) };
}
