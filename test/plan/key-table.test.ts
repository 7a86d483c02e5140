import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import schema from '../../schemas/needs.schema.json';
import { KEY_TABLE } from '../../src/plan/key-table.ts';
import { SUBDIR } from '../helpers/conda.ts';
import { Machine, SOURCE } from '../helpers/sandbox.ts';

const SCHEMAS = { top: schema, ...schema.definitions };
const LIBRARIES = { lib: { directory: 'src' }, other: { directory: 'src' }, another: { directory: 'src' } };
const DOWNLOAD = { download: './a.tar', checksum: 'a'.repeat(64) };
const TOOLCHAIN = { architecture: 'one', cc: 'cc', cxx: 'c++' };

/** Puts some keys into their place in a needs file. */
const PLACES = {
  top: (keys) => ({ libraries: LIBRARIES, ...keys }),
  library: (keys) => {
    const hasSource = ['download', 'archives', 'conda', 'repository'].some((key) => key in keys);
    return { catalogues: 'one', libraries: { ...LIBRARIES, lib: hasSource ? keys : { directory: 'src', ...keys } } };
  },
  project: (project) => PLACES.library({ project }),
  profile: (keys) => ({ libraries: LIBRARIES, profiles: { other: { linkage: 'shared' }, release: keys } }),
  toolchain: (keys) => ({ libraries: LIBRARIES, toolchains: { board: { ...TOOLCHAIN, ...keys } } }),
};

/** Two values for a key, and the keys that must stand beside it. For a key that is not here, its type gives the values. */
const CHANGES = {
  top: {
    'needy-version': ['>=0.0.1', '*'],
    'trusted-keys': [`a:${'A'.repeat(43)}=`, `b:${'A'.repeat(43)}=`],
    libraries: [LIBRARIES, { lib: { directory: 'two' } }],
    'universal-binaries': [{}, { fat: { linux: ['x86_64'] } }],
    toolchains: [{ board: TOOLCHAIN }, { board: { ...TOOLCHAIN, flags: '-DA' } }],
    profiles: [{}, { release: { flags: '-DA' } }],
    tools: [[], ['other']],
    scan: [{}, { exclude: 'src' }],
  },
  library: {
    download: ['./a.tar', './b.tar', DOWNLOAD],
    checksum: ['a'.repeat(64), 'b'.repeat(64), DOWNLOAD],
    mirrors: ['./b.tar', './c.tar', DOWNLOAD],
    archives: [[DOWNLOAD], [{ ...DOWNLOAD, into: 'sysroot' }]],
    conda: ['one', 'two'],
    keep: ['bin', 'lib', { archives: [DOWNLOAD] }],
    repository: ['../upstream', '../fork', { commit: 'main' }],
    commit: ['v1.0.0', 'v2.0.0', { repository: '../upstream' }],
    version: ['^1', '^2', { repository: '../upstream' }],
    recipe: ['first', 'second'],
    features: [[], ['more'], { recipe: 'first' }],
    'default-features': [true, false, { recipe: 'first' }],
    cmake: [{ package: 'one' }, { package: 'two' }],
    'default-linkage': ['static', 'shared'],
    linkage: ['static', 'shared'],
    language: ['c', 'c++'],
    patches: ['one.patch', 'two.patch'],
    dependencies: [[], ['other']],
    'tool-dependencies': [[], ['other']],
    project: [{ root: 'one' }, { root: 'two' }],
  },
  project: {
    type: ['make', 'cmake'],
    conditionals: [{ platform: { '*': { root: 'one' } } }, { platform: { '*': { root: 'two' } } }],
  },
  profile: {
    extends: ['debug', 'other'],
    'build-type': ['release', 'debug'],
    'cxx-standard': [17, 20],
    linkage: ['static', 'shared'],
    'msvc-runtime': ['MultiThreaded', 'MultiThreadedDLL'],
    libraries: [{}, { lib: { flags: '-DA' } }],
  },
  toolchain: {
    from: ['other', 'another'],
    triple: ['one-linux-gnu', 'two-linux-gnu'],
    cc: ['cc', 'cc -DTWO'],
    cxx: ['c++', 'c++ -DTWO'],
    ...Object.fromEntries(['flags', 'cflags', 'cxxflags', 'ldflags'].map((key) => [key, ['-O1', '-O2']])),
    'cmake-toolchain-file': ['one.cmake', 'two.cmake'],
  },
};

const BY_TYPE = { boolean: [true, false], integer: [1, 2], object: [{ A: 'one' }, { A: 'two' }] };

const recipeWith = (features) => ({ source: { repository: 'unused' }, features });

function lockOf(name) {
  const packages = [
    { name, version: '1', download: `file:///${name}-1-0.conda`, checksum: `sha256:${'a'.repeat(64)}` },
  ];
  return { format: 2, pins: [], conda: [{ library: 'lib', subdir: SUBDIR, specs: [name], packages }] };
}

function filesFor(name) {
  return {
    [`${name}/a.h`]: `// ${name}\n`,
    [`${name}.patch`]: `--- a/a.h\n+++ b/a.h\n@@ -1 +1 @@\n-#define A 1\n+#define A ${name}\n`,
    [`${name}/usr/include/limits.h`]: `#define C_LIBRARY ${name}\n`,
    [`${name}/first.yaml`]: recipeWith({ usual: { default: true, switches: 'A' }, more: { switches: 'B' } }),
    [`${name}/second.yaml`]: recipeWith({ other: { switches: 'C' } }),
    [`${name}.cmake`]: `# ${name}\n`,
    [`packages/${name}.pc`]: `Name: ${name}\nDescription: ${name}\nVersion: 1\n`,
  };
}

let machine;

beforeAll(async () => {
  machine = new Machine();
  const upstream = await machine.repository('upstream', SOURCE);
  await upstream.sh('git tag v1.0.0; git commit -q --allow-empty -m next; git tag v2.0.0; git clone -q . ../fork');
});

afterAll(() => machine.dispose());

describe.each(Object.keys(KEY_TABLE))('%s keys', (section) => {
  const { properties } = SCHEMAS[section];

  test('have one row each', () => {
    expect(Object.keys(KEY_TABLE[section]).sort()).toEqual(Object.keys(properties).sort());
  });

  test.each(Object.entries(KEY_TABLE[section]))('%s does what its row says: %j', async (name, row) => {
    const [type] = [properties[name].type].flat();
    const [first, second, beside] = CHANGES[section][name] ?? BY_TYPE[type] ?? ['one', 'two'];
    const project = machine.folder(`${section}-${name.replace('$', '')}`, {
      ...SOURCE,
      ...filesFor('one'),
      ...filesFor('two'),
    });
    const target = section === 'toolchain' || name === 'toolchains' ? ' -t board' : '';
    const planWith = async (value) => {
      project.write({ 'needs.yaml': PLACES[section]({ ...beside, [name]: value }) });
      if (name === 'conda') project.write({ 'needs.lock': lockOf(value) });
      const { key, inputs } = await project.json(`key lib${target}`, { PKG_CONFIG_PATH: project.path('packages') });
      return { ...inputs, key, namespace: key.split('/')[0] };
    };
    const [before, after] = [await planWith(first), await planWith(second)];

    if (row.unkeyed) expect(after).toEqual(before);
    else expect(after.key).not.toBe(before.key);
    if (row.keyed) expect(after[row.keyed]).not.toEqual(before[row.keyed]);
  });
});
