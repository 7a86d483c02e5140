import { describe, expect, test } from 'vitest';
import { imported, like, projectWith } from '../helpers/importing.js';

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
