import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { smallRelease } from '../helpers/archives.ts';
import { describeFull, makeCertificates } from '../helpers/full.ts';
import { serve, serveProxy } from '../helpers/http-server.ts';
import { checksumOf, INSTALL, newMachine, snapshot } from '../helpers/sandbox.ts';
import { forge, gitObjectIn } from '../helpers/shared-clones.ts';

const downloadOf = (machine) => ({
  download: `file://${machine.path('archive')}`,
  checksum: checksumOf(fs.readFileSync(machine.path('archive'))),
});

describeFull('sources', () => {
  test.each([
    'tar -c top',
    'tar -cz top',
    'tar -cj top',
    'tar -cJ top',
    'tar -c --zstd top',
    'tar -c top | pzstd',
    'tar -c top | xz -T2 --block-size=100k',
    'tar -cf t top; head -c 999936 t | bzip2; tail -c +999937 t | bzip2',
    'tar -c top | gzip; head -c 4096 /dev/zero',
    'tar -c top | bzip2; head -c 4096 /dev/zero',
    'tar -c top | xz; head -c 4096 /dev/zero',
    'zip -qry z.zip top; cat z.zip',
  ])('the output of "%s" is told by its content and extracted faithfully', async (command) => {
    const machine = newMachine().write({
      'top/run': '#!/bin/sh',
      [`top/${'ü'.repeat(80)}/文件`]: 'x',
      'top/big': randomBytes(1_500_000),
    });
    await machine.sh(`ln -s run top/link; mkdir top/empty; chmod -R go-w top; (${command}) > archive`);
    const project = machine.project('a', { lib: { ...downloadOf(machine), project: { 'build-steps': [] } } });
    await project.satisfy();
    expect(snapshot(project.path('needs/lib/source'))).toEqual(snapshot(machine.path('top')));
  });

  test.each([
    ['gzip', 'unexpected end of file'],
    ['bzip2', 'cut short'],
    ['xz', 'cut short'],
    ['zstd', 'cut short'],
  ])('an archive of %s that ends early is refused, though its checksum matches', async (compressor, reason) => {
    const machine = newMachine().write({ 'top/big': randomBytes(1_500_000) });
    await machine.sh(`tar -c top | ${compressor} > whole; head -c 1200000 whole > archive`);
    const project = machine.project('a', { lib: { ...downloadOf(machine), project: { 'build-steps': [] } } });
    expect(await project.needy('satisfy')).toMatchObject({ status: 1, stderr: expect.stringContaining(reason) });
  });

  test('HTTPS needs its authority to be trusted, and goes through HTTPS_PROXY', async () => {
    const machine = newMachine();
    const [release, certificates] = [await smallRelease(), await makeCertificates(machine)];
    const [server, proxy] = [await serve({ '/a': release }, certificates), await serveProxy()];
    const project = machine.project('a', {
      lib: { download: `${server.url}/a`, checksum: checksumOf(release), project: { 'build-steps': INSTALL } },
    });
    expect(await project.needy('satisfy')).toMatchObject({ status: 1, stderr: expect.stringContaining('certificate') });
    await project.satisfy('', { SSL_CERT_FILE: certificates.authority, HTTPS_PROXY: proxy.url });
    expect(proxy.requests.map(({ method }) => method)).toEqual(['CONNECT']);
  });

  test('Git LFS files are fetched, and without git-lfs it is named', async () => {
    const machine = newMachine();
    const upstream = await machine.repository('upstream', { x: '' });
    await upstream.sh('git lfs install --local; git lfs track a.h');
    const commit = await upstream.commit({ 'a.h': 'large' });
    const project = machine.project('a', {
      lib: { repository: `file://${upstream.real}`, commit, project: { 'build-steps': INSTALL } },
    });
    expect((await project.needy('satisfy', { PATH: machine.pathWithout('git-lfs') })).stderr).toContain(
      'git-lfs is needed',
    );
    await project.satisfy();
    expect(project.read(project.installed('lib', 'include/a.h'))).toBe('large');
  });

  test('Git LFS files are shared with their repository, and one that was swapped is a miss', async () => {
    const machine = newMachine();
    const upstream = await machine.repository('upstream', { x: '' });
    await upstream.sh('git lfs install --local; git lfs track a.h');
    const commit = await upstream.commit({ 'a.h': 'large' });
    const lib = { repository: `file://${upstream.real}`, commit, 'share-source': true };
    await machine.project('a', { lib }).ok('fetch');
    machine.remove('upstream');
    const second = machine.project('b', { lib });
    await second.ok('fetch');
    expect(second.read('needs/lib/source/a.h')).toBe('large');

    const object = gitObjectIn(machine.cache);
    await forge(machine, fs.readFileSync(object), object, 'echo other > lfs/$(ls lfs)');
    const { status, stderr } = await machine.project('c', { lib }).needy('fetch');
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining('it lacks the Git LFS file') });
  });
});
