import { describe, expect, test } from 'vitest';
import { imported, like, projectWith } from '../helpers/importing.js';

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
