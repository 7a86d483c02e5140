import { randomBytes } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { tarGz } from '../helpers/archives.ts';
import { interpose, startCeph } from '../helpers/ceph.ts';
import { describeFull, makeCertificates } from '../helpers/full.ts';
import { freePort, serve, serveProxy } from '../helpers/http-server.ts';
import { checksumOf, INSTALL, newMachine, outcomesOf, scripted, warningsOf } from '../helpers/sandbox.ts';
import { newKey, teammate } from '../helpers/team.ts';

const ONE = { libraries: { lib: scripted(INSTALL) } };
const refuse = (request, response, status, code, headers) =>
  request
    .resume()
    .on('end', () => response.writeHead(status, headers).end(code && `<Error><Code>${code}</Code></Error>`));

describeFull('S3', () => {
  let ceph;
  beforeAll(async () => void (ceph = await startCeph()));
  afterAll(() => ceph?.stop());

  async function satisfyAs(environment, needs, settings) {
    const result = await teammate(needs, { environment, settings }).ok('satisfy --json');
    return [outcomesOf(result).lib, ...warningsOf(result)];
  }

  test('CI prebuilds and signs, a laptop restores, and each fault costs one warning and a build', async () => {
    const [Bucket, key] = [await ceph.newBucket(), await newKey()];
    const needs = {
      'build-caches': [{ path: `s3://${Bucket}/needy`, 'idle-timeout': '3s' }],
      'trusted-keys': [key.publicKey],
    };
    const [writer, reader] = [{ ...ceph.as('writer'), ...key.signing }, ceph.as('reader')];
    const ci = teammate(needs, { environment: writer });
    expect((await ci.json('prebuild')).libraries).toMatchObject(
      [1, 2].map(() => ({ outcome: 'built', uploaded: [`s3://${Bucket}/needy`] })),
    );
    const Key = `needy/${await ci.key()}/distribution.tar.gz`;
    expect(await ceph.keysIn(Bucket)).toEqual([expect.stringMatching(/^needy\/base\//), Key]);

    const laptop = teammate(needs, { environment: reader });
    const restored = await laptop.ok('satisfy --no-build --json');
    expect([outcomesOf(restored), restored.stderr]).toEqual([
      { base: 'restored', lib: 'restored' },
      expect.not.stringMatching(/warning/i),
    ]);

    const stalled = await serve(() => {});
    const costs = (words) => ['built', expect.stringContaining(words)];
    expect(await satisfyAs({ ...reader, AWS_ENDPOINT_URL: `http://127.0.0.1:${await freePort()}` }, needs)).toEqual(
      costs('ECONNREFUSED'),
    );
    expect(await satisfyAs({ ...reader, AWS_ENDPOINT_URL: stalled.url }, needs)).toEqual(costs('timed out'));
    expect(await satisfyAs({ ...reader, AWS_SECRET_ACCESS_KEY: 'wrong' }, needs)).toEqual(
      costs('refuses the AWS credentials'),
    );
    const good = await buffer((await ceph.call('GetObject', { Bucket, Key })).Body);
    await ceph.call('PutObject', { Bucket, Key, Body: good.subarray(0, -30) });
    expect(await satisfyAs(reader, needs)).toEqual(costs('damaged'));

    await ceph.call('DeleteObject', { Bucket, Key });
    const racers = Array.from({ length: 16 }, () =>
      teammate({ ...needs, 'build-caches': `s3://${Bucket}/needy` }, { environment: writer }),
    );
    await Promise.all(racers.map((racer) => racer.ok('prebuild')));
    expect(await ceph.keysIn(Bucket)).toHaveLength(2);
    expect(await newMachine().json(`cache verify s3://${Bucket}/needy`, ceph.as('admin'))).toMatchObject({
      objects: 2,
      damaged: [],
    });
    expect(await satisfyAs(reader, needs)).toEqual(['restored']);
  });

  test("a library's cache-key finds its namespace at the top of the bucket", async () => {
    const bucket = await ceph.newBucket({ name: 'my-teams-ci-bucket' });
    const release = await tarGz([{ name: 'args-6.0.2/args.hxx', content: '// args' }]);
    const server = await serve({ '/6.0.2.tar.gz': release });
    const project = { 'build-steps': 'cp args.hxx {build_directory}/include/' };
    const lib = {
      download: `${server.url}/6.0.2.tar.gz`,
      checksum: checksumOf(release, 'sha1'),
      'cache-key': 's3://my-teams-ci-bucket/Taywee/args',
      project,
    };
    const ci = teammate({ libraries: { lib } }, { environment: ceph.as('writer') });
    await ci.satisfy();
    expect(await ceph.keysIn(bucket)).toEqual([]);
    await ci.satisfy('--publish');
    expect(await ceph.keysIn(bucket)).toEqual([
      expect.stringMatching(/^Taywee\/args\/linux\/\w+\/[0-9a-f]{64}\/distribution.tar.gz$/),
    ]);
    const settings = { 'build-caches': [{ path: `s3://${bucket}`, endpoint: ceph.endpoint, 'read-only': true }] };
    expect(await satisfyAs(ceph.as('reader'), { libraries: { lib } })).toEqual(['restored']);
    expect(
      await satisfyAs(
        { ...ceph.as('reader'), AWS_ENDPOINT_URL: 'http://127.0.0.1:1' },
        { libraries: { lib } },
        settings,
      ),
    ).toEqual(['restored']);
  });

  test('a reader misses quietly and cannot prebuild; a public bucket is read unsigned; a profile is used', async () => {
    const bucket = await ceph.newBucket({ isPublic: true });
    const needs = { ...ONE, 'build-caches': `s3://${bucket}` };
    expect(await satisfyAs(ceph.as('reader'), needs)).toEqual(['built']);
    expect(await teammate(needs).needy('prebuild', ceph.as('reader'))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('still lack: lib'),
    });

    const nobody = { AWS_ENDPOINT_URL: ceph.endpoint, AWS_ACCESS_KEY_ID: undefined, AWS_SECRET_ACCESS_KEY: undefined };
    const withProfile = (profile) => ({ ...ONE, 'build-caches': [{ path: `s3://${bucket}`, profile }] });
    const ci = teammate(withProfile('ci'), { environment: nobody });
    ci.machine.write({
      'home/.aws/credentials': '[ci]\naws_access_key_id = writer\naws_secret_access_key = writer-secret\n',
    });
    await ci.ok('prebuild');
    expect(await satisfyAs(nobody, needs)).toEqual(['restored']);
    expect(await satisfyAs(nobody, withProfile('typo'))).toEqual([
      'built',
      expect.stringContaining('the profile "typo"'),
    ]);
    expect(await satisfyAs(ceph.as('admin'), { ...ONE, 'build-caches': 's3://absent' })).toEqual([
      'built',
      expect.stringContaining('NoSuchBucket'),
    ]);
  });

  test.each([
    [412, 'PreconditionFailed', 1, 0],
    [304, undefined, 1, 0],
    [409, 'ConditionalRequestConflict', 2, 1],
    [501, 'NotImplemented', 2, 1],
    [503, 'SlowDown', 2, 1],
    [400, 'RequestTimeout', 2, 1],
  ])('a put answered with %i is handled', async (status, code, attempts, objects) => {
    const bucket = await ceph.newBucket();
    const puts = [];
    const front = await interpose(
      ceph.port,
      (request, response) =>
        request.method === 'PUT' && puts.push(request.headers) === 1 && refuse(request, response, status, code),
    );
    await teammate({ ...ONE, 'build-caches': `s3://${bucket}` }).ok('prebuild', {
      ...ceph.as('writer'),
      AWS_ENDPOINT_URL: front.url,
    });
    expect([puts.length, (await ceph.keysIn(bucket)).length]).toEqual([attempts, objects]);
    expect(puts.at(-1)['if-none-match']).toBe(status === 501 ? undefined : '*');
    expect(Object.keys(puts[0]).join()).toSatisfy(
      (names) => names.includes('content-length') && !/trailer|checksum/.test(names),
    );
  });

  test('a large object goes in parts, one of which is sent again; a failed one leaves no parts', async () => {
    const Bucket = await ceph.newBucket();
    const parts = [];
    let failing = () => parts.length === 2;
    const front = await interpose(
      ceph.port,
      (request, response) =>
        request.url.includes('partNumber') &&
        parts.push(request.url) &&
        failing() &&
        refuse(request, response, 503, 'SlowDown'),
    );
    const ci = teammate(
      { ...ONE, 'build-caches': `s3://${Bucket}` },
      {
        environment: { ...ceph.as('writer'), AWS_ENDPOINT_URL: front.url },
        files: { 'src/a.h': randomBytes(34 << 20) },
      },
    );
    await ci.ok('prebuild');
    expect([parts.length, new Set(parts).size]).toEqual([4, 3]);
    expect(await ci.json(`cache verify s3://${Bucket}`, ceph.as('admin'))).toMatchObject({ objects: 1, damaged: [] });
    failing = () => true;
    expect((await ci.needy('cache push --force')).status).toBe(1);
    expect((await ceph.call('ListMultipartUploads', { Bucket })).Uploads).toBeUndefined();
  });

  test('an upload in parts that loses a conflict counts as stored by the winner', async () => {
    const Bucket = await ceph.newBucket();
    const front = await interpose(
      ceph.port,
      (request, response) =>
        request.method === 'POST' &&
        request.url.includes('uploadId') &&
        ceph
          .call('PutObject', { Bucket, Key, Body: 'the winner' })
          .then(() => refuse(request, response, 409, 'ConditionalRequestConflict')),
    );
    const ci = teammate(
      { ...ONE, 'build-caches': [{ path: `s3://${Bucket}`, retries: 0 }] },
      {
        environment: { ...ceph.as('writer'), AWS_ENDPOINT_URL: front.url, NEEDY_COMPRESSION_LEVEL: '0' },
        files: { 'src/a.h': Buffer.alloc(34 << 20) },
      },
    );
    const Key = `${await ci.key()}/distribution.tar.gz`;
    expect((await ci.json('prebuild')).libraries).toMatchObject([{ outcome: 'built', uploaded: [] }]);
    expect((await ceph.call('ListMultipartUploads', { Bucket })).Uploads).toBeUndefined();
  });

  test('the end of an upload in parts is waited for while only spaces come, and repeated if it then fails', async () => {
    const Bucket = await ceph.newBucket();
    let completions = 0;
    const front = await interpose(ceph.port, (request, response) => {
      if (request.method !== 'POST' || !request.url.includes('uploadId') || ++completions > 1) return false;
      request.resume();
      response.write('<?xml version="1.0" encoding="UTF-8"?>\n');
      const timer = setInterval(() => response.write(' '), 200);
      response.on('close', () => clearInterval(timer));
      return setTimeout(() => {
        clearInterval(timer);
        response.end('<Error><Code>InternalError</Code><Message>Try again.</Message></Error>');
      }, 4500);
    });
    const ci = teammate(
      { ...ONE, 'build-caches': [{ path: `s3://${Bucket}`, 'idle-timeout': '3s' }] },
      {
        environment: { ...ceph.as('writer'), AWS_ENDPOINT_URL: front.url, NEEDY_COMPRESSION_LEVEL: '0' },
        files: { 'src/a.h': Buffer.alloc(34 << 20) },
      },
    );
    await ci.ok('prebuild');
    expect([completions, (await ceph.keysIn(Bucket)).length]).toEqual([2, 1]);
  });

  test('a bucket that charges its readers is used with requester-pays', async () => {
    const Bucket = await ceph.newBucket();
    await ceph.call('PutBucketRequestPayment', { Bucket, RequestPaymentConfiguration: { Payer: 'Requester' } });
    const paying = { ...ONE, 'build-caches': [{ path: `s3://${Bucket}`, 'requester-pays': true }] };
    await teammate(paying).ok('prebuild', ceph.as('writer'));
    expect(await satisfyAs(ceph.as('reader'), paying)).toEqual(['restored']);
    expect(await satisfyAs(ceph.as('reader'), { ...ONE, 'build-caches': `s3://${Bucket}` })).toEqual(['built']);
  });

  // Ceph takes a mixture of the two forms, which Amazon's S3 refuses.
  test('a lifecycle rule is added in the old form if the others have it', async () => {
    const Bucket = await ceph.newBucket();
    const other = { ID: 'logs', Status: 'Enabled', Prefix: 'logs/', Expiration: { Days: 7 } };
    await ceph.call('PutBucketLifecycleConfiguration', { Bucket, LifecycleConfiguration: { Rules: [other] } });
    const maintain = () => newMachine().ok(`cache maintain s3://${Bucket}/needy --apply`, ceph.as('admin'));
    await maintain();
    const { Rules } = await ceph.call('GetBucketLifecycleConfiguration', { Bucket });
    expect(Rules).toEqual([other, expect.objectContaining({ Prefix: 'needy/', Expiration: { Days: 90 } })]);
    expect(Rules[1].Filter).toBeUndefined();
    expect((await maintain()).stdout).toContain('covers s3://');
  });

  test("a profile's endpoint for S3 comes before its general one", async () => {
    const needs = { ...ONE, 'build-caches': `s3://${await ceph.newBucket()}` };
    const ci = teammate(needs, { environment: { ...ceph.as('writer'), AWS_ENDPOINT_URL: undefined } });
    ci.machine.write({
      'home/.aws/config': `[default]\nendpoint_url = http://127.0.0.1:1\nservices = own\n[services own]\ns3 =\n  endpoint_url = ${ceph.endpoint}\n`,
    });
    expect((await ci.json('prebuild')).libraries[0].uploaded).toHaveLength(1);
  });

  test("a redirect to the bucket's region is followed, for reads and writes", async () => {
    const bucket = await ceph.newBucket();
    const isAstray = (request) => !request.headers.authorization.includes('/eu-west-1/');
    const front = await interpose(
      ceph.port,
      (request, response) =>
        isAstray(request) &&
        refuse(request, response, 301, 'PermanentRedirect', { 'x-amz-bucket-region': 'eu-west-1' }),
    );
    const [environment, needs] = [
      { ...ceph.as('writer'), AWS_ENDPOINT_URL: front.url },
      { ...ONE, 'build-caches': `s3://${bucket}` },
    ];
    // A forced push is the one command whose first request is a write.
    await teammate(needs, { environment }).sh('needy satisfy --offline; needy cache push --force');
    expect(await satisfyAs(environment, needs)).toEqual(['restored']);
    expect(front.requests.filter(isAstray).map(({ method }) => method)).toEqual(['PUT', 'GET']);
  });

  test('S3 and its credential requests go through the proxy, and trust a private authority', async () => {
    const [bucket, machine, proxy] = [
      await ceph.newBucket(),
      newMachine().write({ token: 'dummy' }),
      await serveProxy(),
    ];
    const certificates = await makeCertificates(machine);
    const granted =
      '<AccessKeyId>writer</AccessKeyId><SecretAccessKey>writer-secret</SecretAccessKey><Expiration>2099-01-01T00:00:00Z</Expiration>';
    const name = 'AssumeRoleWithWebIdentity';
    const tokens = await serve(
      {
        '/': `<${name}Response><${name}Result><Credentials>${granted}</Credentials></${name}Result></${name}Response>`,
      },
      certificates,
    );
    const front = await interpose(ceph.port, () => false, certificates);
    const role = {
      AWS_ACCESS_KEY_ID: undefined,
      AWS_ROLE_ARN: 'arn:aws:iam::1:role/ci',
      AWS_WEB_IDENTITY_TOKEN_FILE: machine.path('token'),
    };
    const route = {
      AWS_ENDPOINT_URL: front.url,
      AWS_ENDPOINT_URL_STS: tokens.url,
      HTTPS_PROXY: proxy.url,
      AWS_CA_BUNDLE: certificates.authority,
    };
    await teammate({ ...ONE, 'build-caches': `s3://${bucket}` }).ok('prebuild', { ...role, ...route });
    expect(new Set(proxy.requests.map(({ url }) => url))).toEqual(
      new Set([tokens, front].map(({ port }) => `127.0.0.1:${port}`)),
    );
  });

  test('many misses reuse their connections, and aborted reads leave none open', async () => {
    const [bucket, front] = [await ceph.newBucket(), await interpose(ceph.port, () => false)];
    const sockets = [];
    front.server.on('connection', (socket) => sockets.push(socket));
    const key = (index) => `a/linux/x86_64/${checksumOf(String(index))}/distribution.tar.gz`;
    await ceph.call('PutObject', { Bucket: bucket, Key: key(0), Body: randomBytes(8 << 20) });
    const { openCache } = await import('../../src/cache/open-cache.ts');
    Object.assign(process.env, ceph.as('reader'), { HOME: newMachine().real });
    const context = { environment: {}, signal: new AbortController().signal, emit() {} };
    const driver = await openCache({ options: { path: `s3://${bucket}`, endpoint: front.url } }, context).driver();
    for (let index = 1; index <= 60; index++) expect(await driver.get(key(index))).toBeUndefined();
    expect(sockets.length).toBeLessThan(3);
    for (let count = 0; count < 20; count++) (await driver.get(key(0))).destroy();
    await expect.poll(() => sockets.filter(({ closed }) => !closed).length, { timeout: 4000 }).toBeLessThan(3);
  });

  test('verify does not call good what it may not read', async () => {
    const Bucket = await ceph.newBucket();
    await teammate({ 'build-caches': `s3://${Bucket}` }).ok('prebuild', ceph.as('writer'));
    await ceph.call('DeleteBucketPolicy', { Bucket });
    expect(await newMachine().needy(`cache verify s3://${Bucket}`, ceph.as('admin'))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('may not be read'),
    });
  });

  test('maintain reports and applies a lifecycle rule, and deletes only to an explicit limit', async () => {
    const [Bucket, machine] = [await ceph.newBucket(), newMachine()];
    await teammate({ 'build-caches': `s3://${Bucket}/needy` }).ok('prebuild', ceph.as('writer'));
    const other = { ID: 'logs', Status: 'Enabled', Filter: { Prefix: 'logs/' }, Expiration: { Days: 7 } };
    await ceph.call('PutBucketLifecycleConfiguration', { Bucket, LifecycleConfiguration: { Rules: [other] } });
    const maintain = (args = '') =>
      machine.needy(`cache maintain s3://${Bucket}/needy ${args}`.trim(), ceph.as('admin'));
    const rules = async () => (await ceph.call('GetBucketLifecycleConfiguration', { Bucket })).Rules;

    expect((await maintain()).stdout).toMatch(/removed 0 objects[^]*No lifecycle rule covers[^]*"Prefix": "needy\/"/);
    await ceph.call('PutObject', { Bucket, Key: 'needy/notes.txt', Body: 'mine' });
    expect(await maintain('--apply')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('would also expire needy/notes.txt'),
    });
    expect((await maintain('--max-entries 1 --dry-run')).stdout).toContain('would remove 1 object');
    expect([await rules(), (await ceph.keysIn(Bucket)).length]).toMatchObject([[other], 3]);
    await maintain('--max-size 0');
    expect(await ceph.keysIn(Bucket)).toEqual(['needy/notes.txt']);

    await ceph.call('DeleteObject', { Bucket, Key: 'needy/notes.txt' });
    await maintain('--apply --max-age 30d');
    expect(await rules()).toMatchObject([
      other,
      { Filter: { Prefix: 'needy/' }, Expiration: { Days: 30 }, NoncurrentVersionExpiration: { NoncurrentDays: 30 } },
    ]);
    expect((await maintain('--apply')).stdout).toContain('covers s3://');
    expect(await rules()).toHaveLength(2);
  });
});
