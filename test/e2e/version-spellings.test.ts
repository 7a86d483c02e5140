import { expect, test } from 'vitest';
import { smallRelease } from '../helpers/archives.ts';
import { checksumOf, newMachine } from '../helpers/sandbox.ts';

async function versionsInSbom(project) {
  const { components } = JSON.parse((await project.ok('sbom')).stdout);
  return Object.fromEntries(components.map(({ name, version }) => [name, version]));
}

test.each([
  ['json-c', '^0.17', 'json-c-0.17-20230812', 'json-c-0.18-20240915'],
  ['c-ares', '~1.19', 'cares-1_19_1', 'v1.30.0'],
])('in %s, the range %s finds the tag %s', async (name, version, wanted, newer) => {
  const machine = newMachine();
  const upstream = await machine.repository('upstream', { x: '' });
  await upstream.sh(`git tag ${wanted}; git tag ${newer}`);
  const project = machine.project('a', { [name]: { repository: upstream.real, version } });
  await project.key(name);
  expect(JSON.parse(project.read('needs.lock')).pins).toMatchObject([{ ref: `refs/tags/${wanted}` }]);
});

test("the bill of materials has the whole of each tag's version", async () => {
  const versions = {
    'v1.1.1w': '1.1.1w',
    OpenSSL_1_0_2za: '1.0.2za',
    V_9_6_P1: '9.6p1',
    'v1.2.3.4': '1.2.3.4',
    'hdf5-1_10_0-patch1': '1.10.0-patch1',
    'json-c-0.17-20230812': '0.17-20230812',
    'release-2.1.12-stable': '2.1.12',
    'v2.0.0-rc.1': '2.0.0-rc.1',
    'v1.2': '1.2.0',
  };
  const machine = newMachine();
  const upstream = await machine.repository('upstream', { x: '' });
  const tags = Object.keys(versions);
  await upstream.sh(tags.map((tag) => `git tag ${tag}`).join(';'));
  const libraries = Object.fromEntries(tags.map((commit) => [`of-${commit}`, { repository: upstream.real, commit }]));
  expect(await versionsInSbom(machine.project('a', libraries))).toEqual(
    Object.fromEntries(tags.map((tag) => [`of-${tag}`, versions[tag]])),
  );
});

test("the bill of materials has the whole version in each download's name, and nothing more", async () => {
  const versions = {
    'lib-2.0-beta1.tar.gz': '2.0-beta1',
    'lib-1.0rc2.zip': '1.0rc2',
    'openssh-9.6p1.tar.gz': '9.6p1',
    'openssl-1.1.1w.tar.gz': '1.1.1w',
    'ImageMagick-7.1.1-21.tar.xz': '7.1.1-21',
    'boost_1_84_0.tar.bz2': '1.84.0',
    'lib-1.2.3-linux-x86_64.tgz': '1.2.3',
    'lib-1.2-devel.tgz': '1.2',
    'lib-1.2-64bit.zip': '1.2',
    'lua5.4_5.4.4.orig.tar.gz': '5.4.4',
  };
  const release = await smallRelease();
  const files = Object.keys(versions);
  const libraries = Object.fromEntries(
    files.map((file) => [file, { download: `./${file}`, checksum: checksumOf(release) }]),
  );
  const project = newMachine().project('a', libraries, Object.fromEntries(files.map((file) => [file, release])));
  expect(await versionsInSbom(project)).toEqual(versions);
});
