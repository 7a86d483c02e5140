import fs from 'node:fs';
import { startDaemon } from './daemons.ts';
import { makeCertificates } from './full.ts';
import { freePort } from './http-server.ts';
import { Machine } from './sandbox.ts';

const MODULES = ['mpm_event', 'authz_core', 'alias', 'dav', 'dav_fs', 'ssl'];

/** Apache with mod_dav. Its TLS port demands a client certificate, /moved redirects, and /closed refuses everyone. */
export async function startApache() {
  const machine = new Machine();
  const certificates = await makeCertificates(machine);
  const [port, securePort] = [await freePort(), await freePort()];
  const [store, state] = [machine.folder('store'), machine.folder('state')];
  // Started by root, Apache serves as another user.
  for (const folder of [store, state]) fs.chmodSync(folder.real, 0o777);
  machine.write({
    'httpd.conf': `${MODULES.map((name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`).join('\n')}
ServerName 127.0.0.1
Listen 127.0.0.1:${port}
Listen 127.0.0.1:${securePort}
User #65534
Group #65534
PidFile pid
ErrorLog errors
DefaultRuntimeDir ${state.real}
DavLockDB ${state.path('locks')}
DocumentRoot ${store.real}
Redirect 307 /moved /new-place
<Directory ${store.real}>
  Dav On
</Directory>
<Location /closed>
  Require all denied
</Location>
<VirtualHost 127.0.0.1:${securePort}>
  SSLEngine on
  SSLCertificateFile tls/server.pem
  SSLCertificateKeyFile tls/server.key
  SSLCACertificateFile tls/ca.pem
  SSLVerifyClient require
</VirtualHost>
`,
  });
  const end = await startDaemon(['apache2', '-d', machine.real, '-f', 'httpd.conf', '-DNO_DETACH'], port, 'SIGTERM');
  return {
    url: `http://127.0.0.1:${port}`,
    secureUrl: `https://127.0.0.1:${securePort}`,
    certificates,
    store,
    stop: () => end().then(() => machine.dispose()),
  };
}
