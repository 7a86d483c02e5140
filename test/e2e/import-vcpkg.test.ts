import { describe, expect, test } from 'vitest';
import { imported, like, projectWith } from '../helpers/importing.js';
import { newMachine } from '../helpers/sandbox.js';

describe('vcpkg', () => {
  test('maps names, features, platforms, tools and overrides', async () => {
    const manifest = {
      name: 'app',
      dependencies: [
        { name: 'vcpkg-cmake', host: true },
        {
          name: 'courier',
          'version>=': '1.1#2',
          'default-features': false,
          features: ['secure', 'cookie', { name: 'http2', platform: 'osx' }],
        },
        { name: 'quillpen', platform: '!windows & !(linux & arm)' },
        { name: 'mocker', platform: 'uwp' },
        'kit-files',
        'kit-algorithm',
      ],
      overrides: [
        { name: 'quillpen', version: '2.1#3' },
        { name: 'squeeze', 'version-string': '1.1.1w' },
        { name: 'checker', version: '1.0.0' },
      ],
    };
    const { libraries, on, lost, assumed } = await imported(projectWith({ 'vcpkg.json': manifest }));
    expect(libraries).toEqual({
      courier: { version: '>=1.1.0', features: ['tls'], 'default-features': false },
      'quill-pen': '2.1.0',
      kit: { version: '*', features: ['files'] },
      squeeze: '1.1.1w',
    });
    expect(on('macos').libraries.courier.features).toEqual(['tls', 'http2']);
    const hasPen = (os, architecture) => 'quill-pen' in on(os, { architecture }).libraries;
    expect([hasPen('windows', 'x86_64'), hasPen('linux', 'aarch64'), hasPen('macos', 'arm64')]).toEqual([
      false,
      false,
      true,
    ]);
    expect(lost).toEqual(
      like(
        /mocker: its platform/,
        /^vcpkg.json:4: vcpkg-cmake: /,
        /courier\[cookie\]: .*did you mean "cookies"/,
        /checker: only its version/,
      ),
    );
    expect(assumed).toEqual(like(/courier: .*unknown/, /kit-files: .*unknown/, /kit-algorithm: .*unknown/));
  });

  test("a project's features are on by default, for tests, or behind a variable", async () => {
    const features = {
      net: { dependencies: ['courier', { name: 'app', features: ['pack'] }] },
      pack: { dependencies: ['squeeze'] },
      'unit-tests': { dependencies: ['mocker'] },
      'fancy-text': { dependencies: ['quillpen', { name: 'courier', features: ['http2'] }] },
    };
    const manifest = { name: 'app', 'default-features': ['net'], features };
    const { libraries, on, lost } = await imported(projectWith({ 'vcpkg.json': manifest }));
    expect(libraries).toEqual({ courier: '*', squeeze: '*', mocker: { version: '*', 'test-only': true } });
    expect(on('linux', { fancy_text: 1 }).libraries['quill-pen']).toBe('*');
    expect(lost).toEqual(like(/courier: fancy_text would add the features http2/));
  });

  test("takes versions from the baseline's commit, from vcpkg_installed, or from vcpkg's folder", async () => {
    const machine = newMachine();
    const baseline = (version) => ({
      'versions/baseline.json': { default: { squeeze: { baseline: version }, courier: { baseline: version } } },
    });
    const vcpkg = await machine.repository('vcpkg', baseline('1.1.0'));
    await vcpkg.commit(baseline('1.9.0'));
    const dependencies = ['squeeze', { name: 'courier', 'version>=': '1.2.0' }];
    const importWith = (commit, files = {}) =>
      imported(projectWith({ 'vcpkg.json': { 'builtin-baseline': commit, dependencies }, ...files }, machine), '', {
        VCPKG_ROOT: vcpkg.real,
      });

    expect(await importWith(vcpkg.first)).toMatchObject({
      libraries: { squeeze: '1.1.0', courier: '1.2.0' },
      assumed: [],
    });
    const status = 'Package: squeeze\nVersion: 1.5.0\nStatus: install ok installed\n';
    expect(await importWith('0'.repeat(40), { 'build/debug/vcpkg_installed/vcpkg/status': status })).toMatchObject({
      libraries: { squeeze: '1.5.0', courier: '1.9.0' },
      assumed: like(/courier: vcpkg's folder lacks the baseline/),
    });
  });

  test("takes a recipe's other names only if it states no names for vcpkg", async () => {
    const { libraries, lost } = await imported(projectWith({ 'vcpkg.json': { dependencies: ['pen', 'libsqueeze'] } }));
    expect([libraries, lost]).toEqual([{ squeeze: '*' }, like(/pen: no catalogue has it/)]);
  });

  test('lists overlay ports and other registries, and takes linkage from triplets', async () => {
    const preset = (name) => ({ name, cacheVariables: { VCPKG_TARGET_TRIPLET: name } });
    const { libraries, profiles, on, lost } = await imported(
      projectWith({
        'vcpkg.json': { dependencies: ['squeeze', 'inhouse-log'] },
        'vcpkg-configuration.json': {
          'overlay-ports': ['./ports'],
          registries: [{ kind: 'git', repository: 'https://example.com/ports', packages: ['inhouse-*'] }],
        },
        'ports/squeeze/vcpkg.json': { name: 'squeeze', version: '1.0.5' },
        'CMakePresets.json': { configurePresets: [preset('x64-linux-dynamic'), preset('x64-windows-static-md')] },
      }),
    );
    expect(libraries).toEqual({ squeeze: '1.0.5' });
    expect([profiles.release, on('windows').profiles.release]).toEqual([{ linkage: 'shared' }, { linkage: 'static' }]);
    expect(lost).toEqual(
      like(
        /^vcpkg-configuration.json:3: ports: /,
        /inhouse-log: .*registry https:\/\/example.com\/ports/,
        /squeeze: the overlay port ports\/squeeze/,
      ),
    );
  });
});
