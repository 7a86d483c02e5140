import fs from 'node:fs';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { tarGz } from '../helpers/archives.ts';
import { serve } from '../helpers/http-server.ts';
import { checksumOf, INSTALL, newMachine, REPOSITORY, scripted, snapshot, SOURCE } from '../helpers/sandbox.ts';
import { TWO_LIBRARIES } from '../helpers/team.ts';

const CHAIN = {
  base: scripted(INSTALL, { directory: 'base' }),
  mid: scripted(INSTALL, { dependencies: 'base' }),
  lib: scripted(INSTALL, { dependencies: 'mid' }),
};
const FILES = { ...SOURCE, 'base/a.h': 'one' };

test('explain follows a dependency to the root cause, and satisfy says it in a line', async () => {
  const project = newMachine().project('a', CHAIN, {
    ...FILES,
    '.needyconfig': { 'build-caches': [{ path: 'http://127.0.0.1:1', retries: 0 }] },
  });
  await project.satisfy();
  expect(await project.json('explain lib')).toMatchObject({ action: 'none', changes: [] });
  project.write({ 'base/a.h': 'two' });
  expect(await project.json('explain lib')).toMatchObject({
    action: 'build',
    against: { kind: 'installed' },
    changes: [
      { input: 'dependencies.mid', causes: [{ input: 'dependencies.base', causes: [{ input: 'source.directory' }] }] },
    ],
    caches: [
      { cache: 'local', answer: 'absent' },
      { cache: 'http://127.0.0.1:1', answer: 'cache-failed', message: expect.stringContaining('ECONNREFUSED') },
    ],
  });
  expect((await project.ok('satisfy')).stderr).toMatch(/lib: needs a build: in base, source.directory: "\w+" -> "\w+"/);
});

test('with nothing installed, explain takes the nearest cached build, or one from another machine', async () => {
  const machine = newMachine();
  const first = machine.project('a', { lib: scripted(INSTALL) }, SOURCE);
  await first.satisfy('', { LDFLAGS: '-lm' });
  const [key, inputs] = [await first.key('lib', { LDFLAGS: '-lm' }), await first.json('key lib', { LDFLAGS: '-lm' })];
  await first.satisfy('', { LDFLAGS: '-lm', CFLAGS: '-DFAR' });
  const second = machine.project('b', { lib: scripted(INSTALL) }, { ...SOURCE, 'theirs.json': inputs });
  for (const against of [
    '',
    ` --against ${key}`,
    ' --against theirs.json',
    ` --against ${machine.cache}/${key}/distribution.tar.gz`,
  ]) {
    expect((await second.json(`explain lib${against}`)).changes).toEqual([
      { input: 'environment.LDFLAGS', before: '-lm', after: null },
    ]);
  }
  expect((await second.needy('explain lib --against src/a.h')).stderr).toContain('holds no key inputs');
  fs.truncateSync(`${machine.cache}/${key}/distribution.tar.gz`, 100);
  expect((await second.ok('explain lib', { LDFLAGS: '-lm' })).stdout).toMatch(/local +damaged: /);
});

test('verify lists changed, lost and added files, and --repair restores them', async () => {
  const steps = 'cd {build_directory}/include; echo a > a.h; echo b > b.h; echo c > c.h; pwd > where.h';
  const project = newMachine().project('a', { lib: scripted(steps) }, SOURCE);
  await project.satisfy();
  await project.ok('verify');
  const before = snapshot(project.installed('lib'));
  await project.sh('cd $(needy builddir lib)/include; echo x > a.h; rm b.h; chmod +x c.h; touch d.h');
  const result = await project.needy('verify --json');
  expect([result.status, JSON.parse(result.stdout).libraries[0]]).toMatchObject([
    1,
    { outcome: 'differs', changed: ['include/a.h', 'include/c.h'], lost: ['include/b.h'], added: ['include/d.h'] },
  ]);
  await project.ok('verify --repair');
  expect(snapshot(project.installed('lib'))).toEqual(before);
});

test('verify --rebuild lists the files that are not reproducible, and leaves the installed ones', async () => {
  const libraries = { steady: scripted(INSTALL), lib: scripted([INSTALL, 'echo $$ > {build_directory}/lib/stamp']) };
  const project = newMachine().project('a', libraries, SOURCE);
  await project.satisfy();
  const result = await project.needy('verify --rebuild --json');
  expect([result.status, JSON.parse(result.stdout).libraries]).toMatchObject([
    1,
    [{ outcome: 'intact' }, { changed: ['lib/stamp'] }],
  ]);
  await project.ok('verify');
});

test('graph shows each state as a tree, DOT and Mermaid', async () => {
  const project = newMachine().project('a', CHAIN, FILES);
  await project.satisfy('mid');
  project.remove('needs/mid');
  expect((await project.ok('graph')).stdout).toBe(
    'lib directory (missing)\n└── mid directory (cached)\n    └── base directory (up-to-date)\n',
  );
  expect((await project.ok('graph --format dot')).stdout).toContain('"lib" -> "mid";');
  expect((await project.ok('graph --format mermaid')).stdout).toContain('n2 --> n1');
});

test('the bill of materials is valid CycloneDX, with versions, hashes, licences and dependencies', async () => {
  const machine = newMachine();
  const repository = await machine.repository('upstream', {
    'include/a.h': '',
    LICENSE: fs.readFileSync(`${REPOSITORY}/LICENSE`),
  });
  await repository.sh('git tag v1.2.0');
  const archive = await tarGz([{ name: 'x/COPYING', content: 'All ours.' }]);
  const server = await serve({ '/tiny-3.1.tar.gz': archive });
  const project = machine.project(
    'a',
    {
      base: { repository: repository.real, version: '1' },
      tiny: {
        download: `${server.url.replace('//', '//me:hunter2@')}/tiny-3.1.tar.gz`,
        checksum: checksumOf(archive),
        dependencies: 'base',
      },
      mine: scripted(INSTALL),
    },
    SOURCE,
  );
  const { stdout } = await project.ok('sbom');
  const document = JSON.parse(stdout);
  const schemas = ['bom-1.6', 'spdx', 'jsf-0.82'].map((name) => {
    const file = `${name}.SNAPSHOT.schema.json`;
    const schema = JSON.parse(
      fs.readFileSync(`${REPOSITORY}/node_modules/@cyclonedx/cyclonedx-library/res/schema/${file}`, 'utf8'),
    );
    return { ...schema, $id: `http://cyclonedx.org/schema/${file}` };
  });
  const validate = new Ajv({ schemas, strict: false, validateFormats: false }).getSchema(schemas[0].$id);
  expect(validate(document), JSON.stringify(validate.errors)).toBe(true);
  expect(validate({ ...document, components: [{ name: 'x' }] })).toBe(false);
  expect(document.components).toMatchObject([
    { name: 'base', version: '1.2.0', hashes: [{ content: repository.first }], licenses: [{ license: { id: 'MIT' } }] },
    {
      name: 'tiny',
      version: '3.1',
      hashes: [{ alg: 'SHA-256', content: checksumOf(archive) }],
      licenses: [{ license: { name: 'See COPYING' } }],
    },
    { name: 'mine' },
  ]);
  expect(document.dependencies[2]).toEqual({
    ref: document.components[1]['bom-ref'],
    dependsOn: [document.components[0]['bom-ref']],
  });
  expect(stdout).not.toContain('hunter2');
});

test('terms that restrict use are not taken for the open licence that they name', async () => {
  const apache = 'Apache License, Version 2.0';
  const texts = {
    business: `Business Source License 1.1\n\nChange Date: 2030-01-01\nChange License: ${apache}`,
    functional: `# Functional Source License, Version 1.1\n\nAfter two years you may use it under the ${apache}.`,
    clause: `"Commons Clause" License Condition v1.0\n\n${fs.readFileSync(`${REPOSITORY}/LICENSE`)}`,
    open: `Licensed under the ${apache}.`,
  };
  const names = Object.keys(texts);
  const project = newMachine().project(
    'a',
    Object.fromEntries(names.map((name) => [name, scripted([], { directory: name })])),
    Object.fromEntries(names.map((name) => [`${name}/LICENSE`, texts[name]])),
  );
  const { components } = await project.json('sbom');
  expect(
    Object.fromEntries(components.map(({ name, licenses }) => [name, licenses.map(({ license }) => license)])),
  ).toEqual({
    business: [{ id: 'BUSL-1.1' }],
    functional: [{ name: 'See LICENSE' }],
    clause: [{ name: 'See LICENSE' }],
    open: [{ id: 'Apache-2.0' }],
  });
});

test('a trace has a lane for each library, in which a build follows that of its dependency', async () => {
  const project = newMachine().project('a', TWO_LIBRARIES, SOURCE);
  await project.satisfy('--trace trace.json');
  const { traceEvents } = JSON.parse(project.read('trace.json'));
  const buildOf = (library) => {
    const { tid } = traceEvents.find(({ ph, args }) => ph === 'M' && args.name.startsWith(`${library} `));
    return traceEvents.find((event) => event.tid === tid && event.name === 'building');
  };
  expect(buildOf('lib').ts).toBeGreaterThan(buildOf('base').ts + buildOf('base').dur);
});

test('doctor passes on a sound machine, and gives each finding a fix', async () => {
  const machine = newMachine();
  await machine.ok('doctor');
  expect(machine.has('needs')).toBe(false);
  const server = await serve((request, response) => response.writeHead(request.method === 'PUT' ? 403 : 404).end());
  const project = machine.project('a', 'libraries: { lib: { directry: x } }', {
    '.needyconfig': { 'build-caches': [server.url, 'http://127.0.0.1:1'] },
  });
  const result = await project.needy('doctor --json', {
    PATH: machine.pathWithout('cmake'),
    CXX: 'no-such-compiler',
    CFLAGS: '--no-such-flag',
  });
  const findings = JSON.parse(result.stdout).findings.filter(({ level }) => level !== 'ok');
  expect(result.status).toBe(1);
  expect(findings.map(({ subject }) => subject)).toEqual(
    expect.arrayContaining([
      'needs file',
      'cmake',
      'C compiler',
      'C++ compiler',
      `cache ${server.url}`,
      'cache http://127.0.0.1:1',
    ]),
  );
  expect(findings.filter(({ fix }) => !fix)).toEqual([]);
});
