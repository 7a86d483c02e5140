import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { startApache } from '../helpers/apache.ts';
import { describeFull } from '../helpers/full.ts';
import { startRedis } from '../helpers/redis.ts';
import { INSTALL, outcomesOf, scripted, warningsOf } from '../helpers/sandbox.ts';
import { teammate } from '../helpers/team.ts';

const ONE = { libraries: { lib: scripted(INSTALL) } };

async function satisfyWith(cache, environment, files) {
  const project = teammate(ONE, { settings: { 'build-caches': [cache] }, environment, files });
  const result = await project.ok('-v satisfy --json');
  expect(result.stdout + result.stderr).not.toMatch(/hunter|PRIVATE KEY/);
  return [outcomesOf(result).lib, ...warningsOf(result)];
}

/** The server's own certificate serves as the client's, since the same authority signed it. */
async function expectClientCertificates(path, { authority, cert, key }) {
  const trust = { SSL_CERT_FILE: authority };
  const files = { 'tls/me.pem': cert, 'tls/me.key': key, 'tls/both.pem': cert + key };
  const withKeys = (certificate, itsKey) => ({ path, 'client-certificate': certificate, 'client-key': itsKey });
  const fails = (words) => ['built', expect.stringContaining(words)];
  expect(await satisfyWith(path, trust)).toEqual(fails('wants a client certificate'));
  expect(await satisfyWith(withKeys('tls/me.pem', 'tls/me.key'), trust, files)).toEqual(['built']);
  expect(await satisfyWith(withKeys('tls/both.pem'), trust, files)).toEqual(['restored']);
  expect(await satisfyWith(withKeys('tls/me.pem', '${KEY}'), { ...trust, KEY: key }, files)).toEqual(['restored']);
  expect(await satisfyWith(withKeys('tls/me.pem'), trust, files)).toEqual(fails('cannot be used'));
  expect(await satisfyWith(withKeys('tls/me.pem', 'hunter2'), trust, files)).toEqual(
    fails('client-key cannot be read'),
  );
}

describeFull('cache servers', () => {
  describe("Apache's mod_dav", () => {
    let apache;
    beforeAll(async () => void (apache = await startApache()));
    afterAll(() => apache?.stop());

    test('racing writers make the folders that it lacks, for small and large objects', async () => {
      const cache = `${apache.url}/team/needy`;
      const writers = [1, 2, 3].map(() => teammate({}, { settings: { 'build-caches': [cache] } }));
      await Promise.all(writers.map((writer) => writer.satisfy('--strict-cache')));
      expect(apache.store.files('team')).toHaveLength(2);
      const large = { 'src/a.h': randomBytes(12 << 20) };
      expect([await satisfyWith(cache, {}, large), await satisfyWith(cache, {}, large)]).toEqual([
        ['built'],
        ['restored'],
      ]);
    });

    test('an upload follows a redirect', async () => {
      const cache = `${apache.url}/moved`;
      expect([await satisfyWith(cache), await satisfyWith(cache)]).toEqual([['built'], ['restored']]);
      expect(apache.store.files('new-place')).toHaveLength(1);
    });

    test('a server that refuses everyone is not taken for an empty one', async () => {
      expect(await satisfyWith({ path: `${apache.url}/closed`, 'read-only': true })).toEqual([
        'built',
        expect.stringContaining('status 403'),
      ]);
    });

    test('it gets the client certificate that it demands', async () => {
      await expectClientCertificates(`${apache.secureUrl}/secure`, apache.certificates);
    });
  });

  test('Redis gets the client certificate that it demands', async () => {
    const redis = await startRedis();
    onTestFinished(redis.stop);
    await redis.ask('config set tls-auth-clients yes');
    await expectClientCertificates(`rediss://hunter2@127.0.0.1:${redis.securePort}`, redis.certificates);
  });

  test('Redis is asked for only two large objects at a time', async () => {
    const redis = await startRedis();
    onTestFinished(redis.stop);
    const steps = 'head -c 5000000 /dev/urandom > {build_directory}/lib/data';
    const libraries = Object.fromEntries([...'abcdef'].map((name) => [name, scripted(steps)]));
    const settings = { 'build-caches': [`redis://hunter2@127.0.0.1:${redis.port}`], 'compression-level': 0 };
    await teammate({ libraries }, { settings }).satisfy('--strict-cache');

    const front = await holdReads(redis.port);
    const project = teammate(
      { libraries },
      { settings: { 'build-caches': [`redis://hunter2@127.0.0.1:${front.port}`] } },
    );
    expect(Object.values(await project.satisfy('-j6 --strict-cache'))).toEqual(Array(6).fill('restored'));
    expect(front.mostAtOnce).toBe(2);
    await project.ok('verify');
  });
});

/** Stands before Redis and delays each GET, so that reads which may overlap do. Counts how many were waiting at once. */
async function holdReads(port) {
  let waiting = 0;
  const server = net.createServer((client) => {
    const onward = net.connect(port, '127.0.0.1').on('error', () => client.destroy());
    onward
      .pipe(client)
      .on('error', () => {})
      .on('close', () => onward.destroy());
    client.on('data', async (command) => {
      if (command.includes('\r\nGET\r\n')) {
        front.mostAtOnce = Math.max(front.mostAtOnce, ++waiting);
        await sleep(500);
        waiting--;
      }
      onward.write(command);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const front = { port: server.address().port, mostAtOnce: 0 };
  return front;
}
