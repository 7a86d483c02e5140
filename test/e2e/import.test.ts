import { describe, expect, test } from 'vitest';
import { CATALOGUES, imported, projectWith } from '../helpers/importing.js';
import { newMachine, snapshot } from '../helpers/sandbox.js';

const like = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));
const CONANFILE = { 'conanfile.txt': '[requires]\nsqueeze/1.2.0\nquill_pen/2.0.1\n' };

describe('the command', () => {
  test('writes only the needs file, reports, and changes nothing the second time', async () => {
    const project = projectWith({
      'conanfile.txt': '[requires]\nsqueeze/1.2.0\nsqueze/3.0\n',
      'CMakeLists.txt': 'project(app)\nset(CMAKE_CXX_STANDARD 20)\n',
    });
    const before = snapshot(project.real);
    expect((await project.ok('import')).stdout).toBe(`Added to needs.yaml from conanfile.txt: squeeze

Not carried over:
  conanfile.txt:3: squeze
    no catalogue has it; did you mean "squeeze"? Otherwise "needy add URL" declares it with its source

Next:
  needy generate cmake
  cmake -B build -DCMAKE_PROJECT_TOP_LEVEL_INCLUDES=needy.cmake
`);
    expect(project.read('needs.yaml')).toBe(`${CATALOGUES}profiles:
  release:
    cxx-standard: 20
  debug:
    extends: release
libraries:
  squeeze: 1.2.0
`);
    const after = snapshot(project.real);
    expect(after).toEqual({ ...before, 'needs.yaml': after['needs.yaml'] });
    expect(await project.json('import')).toMatchObject({ written: false, libraries: [{ outcome: 'present' }] });
    expect(snapshot(project.real)).toEqual(after);
  });

  test('--dry-run prints the needs file, and the report beside it', async () => {
    const project = projectWith(CONANFILE);
    const { stdout, stderr } = await project.ok('import --dry-run');
    expect(project.read('needs.yaml')).toBe(CATALOGUES);
    expect(stderr).toContain('Would add to needs.yaml from conanfile.txt: squeeze, quill-pen');
    await project.ok('import');
    expect(stdout).toBe(project.read('needs.yaml'));
  });

  test('keeps the text of a needs file, and the libraries that any of its branches has', async () => {
    const text = `${CATALOGUES}# Ours.
profiles:
    asan: { flags: -fsanitize=address }
libraries:
    {% if os == 'windows' %}
    pen: { recipe: quill-pen }  # Only here.
    {% endif %}
`;
    const lists = 'add_library(a a.cpp)\ntarget_compile_features(a PUBLIC cxx_std_17)\n';
    const project = projectWith({ ...CONANFILE, 'needs.yaml': text, 'CMakeLists.txt': lists });
    const { libraries, profiles } = await imported(project, 'conanfile.txt');
    expect(libraries).toEqual({ squeeze: '1.2.0' });
    expect(Object.keys(profiles)).toEqual(['release', 'debug', 'asan']);
    const kept = project.read('needs.yaml').split('\n');
    expect(kept.filter((line) => text.split('\n').includes(line))).toEqual(text.split('\n'));
  });

  test('knows a library that the needs file has under another name by its repository', async () => {
    const text = `${CATALOGUES}libraries:\n  zip: { repository: 'git@github.com:acme/squeeze', commit: main }\n`;
    const { libraries } = await imported(projectWith({ ...CONANFILE, 'needs.yaml': text }));
    expect(Object.keys(libraries)).toEqual(['zip', 'quill-pen']);
  });

  test('adds to a needs file in JSON, and lists what JSON has no room for', async () => {
    const dependencies = ['squeeze', { name: 'quillpen', platform: 'windows' }];
    const project = projectWith({ 'needs.json': { catalogues: ['./recipes'] }, 'vcpkg.json': { dependencies } });
    project.remove('needs.yaml');
    const report = await project.json('import');
    expect(JSON.parse(project.read('needs.json')).libraries).toEqual({ squeeze: '*' });
    expect(report['not-carried-over']).toMatchObject([{ name: 'quill-pen', reason: like(/os == 'windows'/)[0] }]);
  });

  test('takes the first version where two manifests disagree, and says so', async () => {
    const lists = 'CPMAddPackage(NAME squeezer GITHUB_REPOSITORY acme/squeeze VERSION 1.1.0)\n';
    const { libraries, lost } = await imported(projectWith({ ...CONANFILE, 'CMakeLists.txt': lists }));
    expect(libraries.squeeze).toEqual({ version: '1.2.0', cmake: { names: ['squeezer'] } });
    expect(lost).toEqual(like(/^CMakeLists.txt:1: squeezer: it asks for 1.1.0, .* conanfile.txt:2 /));
  });

  test('refuses a folder without a manifest, and a file that is none', async () => {
    const project = newMachine().folder('app', { 'CMakeLists.txt': 'project(app)\n', 'notes.md': '' });
    for (const [args, message] of [
      ['import', 'there is nothing to import'],
      ['import notes.md', 'notes.md is no manifest'],
      ['import vcpkg.json', 'there is no file vcpkg.json'],
    ])
      expect(await project.needy(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(project.has('needs.yaml')).toBe(false);
  });

  test.each([
    ['vcpkg.json', '{\n  "dependencies": [\n    "squeeze",\n  ]\n}\n', 4],
    ['vcpkg.json', '{\n\t"dependencies": [\n\t\t{ "features": [] }\n\t]\n}\n', 3],
    ['vcpkg.json', '{\n  "dependencies": "squeeze"\n}\n', 2],
    ['vcpkg.json', '{ "dependencies": [{ "name": "squeeze",\n  "platform": "(linux |" }] }\n', 2],
    ['conanfile.txt', '[requires]\nsqueeze/1.2.0\nsqueeze\n', 3],
    ['conanfile.txt', '\n[require]\n', 2],
    ['conanfile.txt', '[requires]\n<<<<<<< HEAD\n', 2],
    ['conanfile.py', 'class A(ConanFile):\n    requires = ("a/1",\n', 2],
    ['conanfile.py', 'class A(ConanFile):\n    name = "a"\n    requires = "a/1\n', 3],
    ['CMakeLists.txt', 'project(a)\nFetchContent_Declare(a\n  URL x\n', 2],
    ['CMakeLists.txt', '\n\nif(WIN32)\n', 3],
    ['CMakeLists.txt', 'foreach(a b)\nendif()\n', 2],
    ['subprojects/a.wrap', '[wrap-git]\nurl\n', 2],
    ['.gitmodules', '\n[submodule "a"]\n\tpath = a\n', 2],
  ])('names the line of a broken %s, and leaves the needs file (%#)', async (file, text, line) => {
    const project = projectWith({ ...CONANFILE, [file]: text });
    const { status, stderr } = await project.needy('import');
    expect([status === 0, stderr]).toEqual([false, expect.stringContaining(`error: ${file}:${line}: `)]);
    expect(project.read('needs.yaml')).toBe(CATALOGUES);
  });
});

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

describe('Conan', () => {
  test('conanfile.txt gives ranges, options, linkage and libraries for tests', async () => {
    const { libraries, profiles, lost } = await imported(
      projectWith({
        'conanfile.txt': `[requires]
libcourier/[>1.0 <2]  # The server needs this.
quill_pen/2.0@acme/stable#1a2b
squeeze/cci.20230101
kit/[~1]
[test_requires]
mocker/1.2.0
[tool_requires]
cmake/3.30.0
[options]
*:shared=True
squeeze/*:shared=False
libcourier/*:with_tls=False
libcourier/*:with_http2=True
libcourier:with_ftp=True
[generators]
CMakeDeps
`,
        'conan.lock': { version: '0.5', requires: ['kit/1.4.2#9f%17.2'] },
      }),
    );
    expect(libraries).toEqual({
      courier: { version: '>1.0.0 <2', features: ['cookies', 'http2'], 'default-features': false },
      'quill-pen': '2.0.0',
      squeeze: { version: '*', linkage: 'static' },
      kit: '1.4.2',
      mocker: { version: '1.2.0', 'test-only': true },
    });
    expect(profiles.release).toEqual({ linkage: 'shared' });
    expect(lost).toEqual(
      like(
        /:9: cmake: it is a build tool/,
        /:15: libcourier:with_ftp=True/,
        /:3: .*@acme\/stable/,
        /:3: .*#1a2b/,
        /:4: squeeze: cci.20230101/,
      ),
    );
  });

  test('conanfile.py is read with its conditions, and is never run', async () => {
    const project = projectWith({
      'conanfile.py': `import os
from conan import ConanFile
open("was-run", "w")
PEN = "2.0.1"

class App(ConanFile):
    """Don't self.requires("this/1.0")."""
    options = {"with_kit": [True, False], "tests": [True, False]}
    default_options = {"with_kit": False, "tests": False, "libcourier/*:no_cookies": True}
    requires = (
        "libcourier/1.2.0",
    )

    @property
    def _standard(self):
        return 20

    def configure(self):
        if self.settings.os == "Windows": self.options["libcourier"].shared = True

    def validate(self):
        check_min_cppstd(self, self._standard)

    def requirements(self):
        self.requires("squeeze/1.1.0", override=True)
        if self.settings.os in ["Linux", "FreeBSD"]:
            self.requires(f"quill_pen/{PEN}")
        elif self.settings.compiler == "clang":
            self.requires("quill_pen/%s" % "1.0.0")
        if self.options.with_kit:
            self.requires("kit/[^1.2]")
        if self.options.get_safe("tests"):
            for name in ["mocker"]:
                self.requires(name + "/1.2.0")
        self.requires(os.environ["EXTRA"])

    def unused(self):
        self.requires("checker/1.0")
`,
    });
    const { libraries, profiles, on, lost, assumed } = await imported(project);
    expect(libraries).toEqual({
      courier: { version: '1.2.0', features: ['tls'], 'default-features': false },
      squeeze: '1.1.0',
      'quill-pen': '2.0.1',
      mocker: { version: '1.2.0', 'test-only': true },
    });
    expect(on('windows', { with_kit: 1 }).libraries).toMatchObject({
      courier: { linkage: 'shared' },
      'quill-pen': '1.0.0',
      kit: '^1.2',
    });
    expect(profiles.release).toEqual({ 'cxx-standard': 20 });
    expect(lost).toEqual(like(/^conanfile.py:35: .*only Python/, /^conanfile.py:38: .*not reached/));
    expect(assumed).toEqual(like(/kit: .*-D with_kit/, /:29: quill_pen: .*self.settings.compiler == "clang"/));
    expect(project.has('was-run')).toBe(false);
  });

  test('switches on the parts of a library that the CMake files ask for', async () => {
    const lists = 'find_package(Kit COMPONENTS files)\ntarget_link_libraries(app PRIVATE Kit::threads)\n';
    const project = projectWith({ 'conanfile.txt': '[requires]\nkit/1.2.0\n', 'CMakeLists.txt': lists });
    const { libraries, assumed } = await imported(project);
    expect(libraries).toEqual({ kit: { version: '1.2.0', features: ['files', 'threads'] } });
    expect(assumed).toEqual(like(/kit\[files\]/, /kit\[threads\]/));
  });

  test('finds the requirements that conanfile.py takes from conandata.yml', async () => {
    const conanfile = `class App(ConanFile):
    def requirements(self):
        wanted = self.conan_data.get('requirements', [])
        for each in wanted:
            self.requires(each)
`;
    const project = projectWith({ 'conanfile.py': conanfile, 'conandata.yml': 'requirements:\n  - squeeze/1.2.0\n' });
    expect(await imported(project)).toMatchObject({ libraries: { squeeze: '1.2.0' }, lost: [] });
  });
});

describe('Meson', () => {
  test('reads wraps, with the options that meson.build gives them', async () => {
    const hash = 'ab'.repeat(32);
    const { libraries, profiles, lost } = await imported(
      projectWith({
        'meson.build': `project('app', 'cpp', default_options: ['cpp_std=c++2a', 'other:docs=false'])
subproject('other', default_options: {'default_library': 'static'})
`,
        'subprojects/squeeze.wrap': `[wrap-file]
source_url = https://github.com/acme/squeeze/archive/v1.2.0.tar.gz
source_hash = ${hash}
patch_url = https://example.com/squeeze_patch.zip
wrapdb_version = 1.2.0-3
[provide]
squeeze = squeeze_dep
`,
        'subprojects/other.wrap':
          '[wrap-git]\nurl = https://example.com/other.git\nrevision = head\ndiff_files = fix.patch\n',
        'subprojects/old.wrap': '[wrap-svn]\nurl = svn://example.com/old\n',
      }),
    );
    expect(libraries).toEqual({
      other: {
        repository: 'https://example.com/other.git',
        commit: 'HEAD',
        linkage: 'static',
        patches: ['./subprojects/packagefiles/fix.patch'],
        project: { type: 'meson', 'meson-options': { docs: false } },
      },
      squeeze: {
        recipe: 'squeeze',
        download: 'https://github.com/acme/squeeze/archive/v1.2.0.tar.gz',
        checksum: `sha256:${hash}`,
        version: '1.2.0',
      },
    });
    expect(profiles.release).toEqual({ 'cxx-standard': 20 });
    expect(lost).toEqual(like(/old.wrap:1: old: \[wrap-svn\]/, /squeeze.wrap:4: .*squeeze_patch.zip/));
  });
});

describe('submodules', () => {
  async function withSubmodules(files) {
    const project = projectWith({
      '.gitmodules': `[submodule "one"]\n\tpath = third/squeeze\n\turl = ../../acme/squeeze.git
[submodule "two"]\n\tpath = vcpkg\n\turl = https://example.com/vcpkg.git\n`,
      ...files,
    });
    await project.sh(`git init -q; git remote add origin https://github.com/us/app.git
      git update-index --add --cacheinfo 160000,${'1a'.repeat(20)},third/squeeze`);
    return imported(project);
  }

  test('get the commit that git records, without being checked out', async () => {
    const { libraries, lost } = await withSubmodules({});
    expect(libraries).toEqual({
      squeeze: { recipe: 'squeeze', repository: 'https://github.com/acme/squeeze.git', commit: '1a'.repeat(20) },
    });
    expect(lost).toEqual(
      like(
        /:4: vcpkg: .*vcpkg itself.*submodule update --init vcpkg/,
        /:1: squeeze: your build still uses the folder third\/squeeze/,
      ),
    );
  });

  test('are only listed in a project that has a package manager', async () => {
    const { libraries, lost } = await withSubmodules({ 'vcpkg.json': { dependencies: ['kit'] } });
    expect(Object.keys(libraries)).toEqual(['kit']);
    expect(lost[1]).toMatch(/squeeze: .*"needy import .gitmodules"/);
  });
});
