import fs from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { serve } from '../helpers/http-server.ts';
import { INSTALL, needyAsUser, newMachine, outcomesOf, scripted, SOURCE, warningsOf } from '../helpers/sandbox.ts';
import { teammate } from '../helpers/team.ts';

// The servers here only inject answers that a real one can't be made to give. test/full has the real ones.

const ONE = { libraries: { lib: scripted(INSTALL) } };
const NO_KEYS = { AWS_ACCESS_KEY_ID: undefined, AWS_SECRET_ACCESS_KEY: undefined };

const refusing = (code, message) =>
  serve((_, response) =>
    response.writeHead(403).end(`<Error><Code>${code}</Code><Message>${message}</Message></Error>`),
  );
const bucketAt = ({ url }, more) => ({ path: 's3://bucket', endpoint: url, 'read-only': true, ...more });
const using = (cache, environment, needs = {}) =>
  teammate(needs, { settings: { 'build-caches': [cache] }, environment });

async function warningsFrom(project) {
  const result = await project.ok('satisfy');
  expect(result.stderr).not.toContain('hunter');
  return warningsOf(result);
}

describe('a refusal is not taken for a miss', () => {
  test.each([
    ['AllAccessDisabled', 'All access to this object has been disabled', 'AllAccessDisabled'],
    ['AccessDenied', 'User: me is not authorized to perform: kms:Decrypt on resource: key', 'kms:Decrypt'],
    ['AccessDenied', 'Anonymous users cannot invoke requests against Requester Pays buckets.', 'Requester Pays'],
    ['InvalidObjectState', "The operation is not valid for the object's storage class", 'InvalidObjectState'],
  ])('%s: %s', async (code, message, words) => {
    const server = await refusing(code, message);
    for (const cache of [bucketAt(server), { path: server.url, 'read-only': true }])
      expect(await warningsFrom(using(cache))).toEqual([expect.stringContaining(words)]);
  });

  test.each(['Access Denied', 'User: me is not authorized to perform: s3:ListBucket on resource: bucket'])(
    'but "%s" may be about a missing key, and is quiet',
    async (message) => {
      const server = await refusing('AccessDenied', message);
      for (const cache of [bucketAt(server), { path: server.url, 'read-only': true }])
        expect(await warningsFrom(using(cache))).toEqual([]);
      expect(server.requests).toHaveLength(4);
    },
  );

  test("a proxy's refusal is named, with or without a tunnel, and doctor reports it", async () => {
    const proxy = await serve((_, response) => response.writeHead(403).end('<html>Not allowed</html>'));
    proxy.server.on('connect', (_, socket) => socket.on('error', () => {}).end('HTTP/1.1 403 Forbidden\r\n\r\n'));
    const route = proxy.url.replace('//', '//me:hunter2@');
    const environment = { HTTPS_PROXY: route, HTTP_PROXY: route };
    const tunnel = `the proxy 127.0.0.1:${proxy.port} refuses a tunnel to 127.0.0.1 (status 403)`;
    for (const [cache, words] of [
      [{ path: 'https://127.0.0.1:1', 'read-only': true }, tunnel],
      [bucketAt({ url: 'https://127.0.0.1:1' }), tunnel],
      ['http://127.0.0.1:1', 'the proxy or the server refuses'],
      [bucketAt({ url: 'http://127.0.0.1:1' }), 'status 403'],
    ])
      expect(await warningsFrom(using(cache, environment))).toEqual([expect.stringContaining(words)]);
    expect(await using(bucketAt({ url: 'https://127.0.0.1:1' }), environment).needy('doctor')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(tunnel),
    });
  });
});

describe('AWS credentials', () => {
  const signersAt = ({ requests }) => [
    ...new Set(requests.map(({ headers }) => /Credential=(\w+)/.exec(headers.authorization)?.[1])),
  ];

  test("a credential_process that fails costs a warning with its message, and without the command's arguments", async () => {
    const project = using(bucketAt(await serve({})), NO_KEYS);
    project.machine.write({
      'bin/log-in': '#!/bin/sh\necho "your token has expired" >&2; exit 1',
      'home/.aws/config': '[default]\ncredential_process = log-in --password hunter2\n',
    });
    expect(await warningsFrom(project)).toEqual([
      expect.stringContaining('credential_process failed: your token has expired'),
    ]);
  });

  test("keys in the environment outrank AWS_PROFILE, and a cache's own profile outranks them", async () => {
    const files = {
      'home/.aws/config': '[profile near]\nregion = eu-west-1\n',
      'home/.aws/credentials': '[own]\naws_access_key_id = own\naws_secret_access_key = dummy\n',
    };
    for (const [AWS_PROFILE, profile, signed] of [
      ['near', undefined, /Credential=dummy\/\d+\/eu-west-1\//],
      ['own', undefined, /Credential=dummy\//],
      ['near', 'own', /Credential=own\//],
    ]) {
      const server = await serve({});
      const project = using(bucketAt(server, { profile }), { AWS_PROFILE }, ONE);
      project.machine.write(files);
      expect(await warningsFrom(project)).toEqual([]);
      expect(server.requests[0].headers.authorization).toMatch(signed);
    }
  });

  test("a container's credentials are waited for and asked for again, and their failure is a warning", async () => {
    const granted = { AccessKeyId: 'task', SecretAccessKey: 'hunter2', Token: 'x', Expiration: '2099-01-01T00:00:00Z' };
    const agent = await serve({
      '/slow': (_, response) =>
        agent.requests.length === 1
          ? response.writeHead(503).end()
          : setTimeout(() => response.end(JSON.stringify(granted)), 1200),
      '/garbled': 'hunter2',
    });
    const server = await serve({});
    const from = (name) =>
      using(bucketAt(server), { ...NO_KEYS, AWS_CONTAINER_CREDENTIALS_FULL_URI: agent.url + name });
    expect([await warningsFrom(from('/slow')), signersAt(server), agent.requests.length]).toEqual([[], ['task'], 2]);
    for (const name of ['/absent', '/garbled'])
      expect(await warningsFrom(from(name))).toEqual([expect.stringContaining('credentials of the container')]);
  });
});

describe('answers to an HTTP PUT', () => {
  /** Gives the answers to the first PUTs, and stores what later ones send. */
  async function answering(...answers) {
    const objects = new Map();
    const server = await serve(async (request, response) => {
      const content = await buffer(request);
      const { method, url } = request;
      if (method === 'GET') return response.writeHead(objects.has(url) ? 200 : 404).end(objects.get(url));
      if (method !== 'PUT') return response.writeHead(405).end();
      const { status = 201, headers, stores = status < 300 } = answers.shift() ?? {};
      if (stores) objects.set(url, content);
      response.writeHead(status, headers).end();
    });
    return Object.assign(server, { objects });
  }

  test.each([
    ['202 is a success', [{ status: 202 }]],
    ['303 is a success if the object is there', [{ status: 303, stores: true }]],
    ['423 is tried again', [{ status: 423 }]],
    ['501 is tried again without its condition', [{ status: 501 }]],
    ['409 means that another writer won, if the object is there', [{ status: 409, stores: true }, { status: 409 }]],
  ])('%s', async (_, answers) => {
    const server = await answering(...answers);
    expect([await warningsFrom(using(server.url, {}, ONE)), server.objects.size]).toEqual([[], 1]);
  });

  test('a server that is full is still read', async () => {
    const server = await answering({}, {}, { status: 507 });
    await using(server.url).ok('satisfy');
    server.objects.delete([...server.objects.keys()].find((url) => url.startsWith('/base/')));
    const result = await using(server.url).ok('satisfy --json');
    expect(outcomesOf(result)).toEqual({ base: 'built', lib: 'restored' });
    expect(warningsOf(result)).toEqual([expect.stringMatching(/read-only for this run.*507/)]);
  });

  test('a redirect to another origin gets the object, and not the credentials', async () => {
    const other = await answering();
    const server = await answering({ status: 307, headers: { location: `${other.url}/there` } });
    expect(await warningsFrom(using({ path: server.url, 'bearer-token': 'hunter2' }, {}, ONE))).toEqual([]);
    expect([other.objects.get('/there').length > 0, other.requests[0].headers.authorization]).toEqual([
      true,
      undefined,
    ]);
  });
});

test.each([
  ['is closed to this user', (file) => fs.chmodSync(file, 0)],
  ['is a folder', (file) => (fs.rmSync(file), fs.mkdirSync(file))],
])('an object that %s leaves the rest of a directory cache in the run', async (fault, spoil) => {
  const machine = newMachine();
  const libraries = { base: scripted(INSTALL), lib: scripted(INSTALL, { dependencies: 'base' }) };
  const shared = machine.path('shared');
  await machine.project('a', libraries, SOURCE).satisfy('', { NEEDY_BUILD_CACHES: shared });
  spoil(machine.path('shared', machine.objects('shared')[0]));
  const settings = { cache: { enabled: false }, 'build-caches': [{ path: shared, 'read-only': true }] };
  const project = machine.project('b', libraries, { ...SOURCE, '.needyconfig': settings });
  await project.sh('chmod -R a+rwX .');
  const needy = needyAsUser(machine);
  const result = await needy(project, 'satisfy --json');
  expect([outcomesOf(result), warningsOf(result)]).toEqual([
    { base: 'built', lib: 'restored' },
    [expect.stringMatching(/base\/.* cannot be read/)],
  ]);
  if (fault === 'is a folder') return;
  expect(await needy(project, `cache verify ${shared}`)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('2 objects, 1 unreadable'),
  });
});
