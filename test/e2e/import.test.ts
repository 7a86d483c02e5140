import { describe, expect, test } from 'vitest';
import { CATALOGUES, imported, like, projectWith } from '../helpers/importing.js';
import { newMachine, snapshot } from '../helpers/sandbox.js';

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
