import { expect, test } from 'vitest';
import { imported, like, projectWith } from '../helpers/importing.js';
import { newMachine } from '../helpers/sandbox.js';

const fetched = (name, more = '') =>
  `FetchContent_Declare(${name} GIT_REPOSITORY https://github.com/acme/${name} GIT_TAG v1.2.0 ${more})
FetchContent_MakeAvailable(${name})`;

test('follows included files, subdirectories, functions and loops, and expands literal variables', async () => {
  const { libraries, profiles, lost, assumed } = await imported(
    projectWith({
      'CMakeLists.txt': `cmake_minimum_required(VERSION 3.24)
project(app CXX)
if(NOT DEFINED CMAKE_CXX_STANDARD)
  set(CMAKE_CXX_STANDARD 17)
endif()
list(APPEND CMAKE_MODULE_PATH "\${PROJECT_SOURCE_DIR}/cmake")
set(HOST "https://github.com/acme")
include(Helpers)
#[[ FetchContent_Declare(commented URL x)
FetchContent_Declare(out URL y) ]]
foreach(each IN ITEMS squeeze kit)
  need(\${each} TAG 1.3)
endforeach()
add_subdirectory(tests)
`,
      'cmake/Helpers.cmake': `function(need name)
  cmake_parse_arguments(ARG "" "TAG" "" \${ARGN})
  fetchcontent_declare(\${name} GIT_REPOSITORY "\${HOST}/\${name}.git" GIT_TAG v\${ARG_TAG} GIT_SHALLOW ON)
  FetchContent_MakeAvailable(\${name})
endfunction()
`,
      'tests/CMakeLists.txt': `find_package(mocker QUIET)\nif(NOT mocker_FOUND)\n${fetched('mocker')}\nendif()\n`,
    }),
  );
  expect(libraries).toEqual({ squeeze: '1.3.0', kit: '1.3.0', mocker: { version: '1.2.0', 'test-only': true } });
  expect(profiles.release).toEqual({ 'cxx-standard': 17 });
  expect([lost, assumed]).toEqual([[], []]);
});

test('turns platforms into conditions, tests into test-only, and options into variables', async () => {
  const project = projectWith({
    'CMakeLists.txt': `option(APP_BUILD_TESTS "" OFF)
option(APP_FANCY "" OFF)
option(APP_SYSTEM_KIT "" ON)
if(WIN32)
  set(TAG v2.0.0)
else()
  set(TAG v1.2.0)
endif()
FetchContent_Declare(squeeze GIT_REPOSITORY git@github.com:acme/squeeze.git GIT_TAG \${TAG})
FetchContent_Declare(mocker URL https://github.com/acme/mocker/archive/refs/tags/v1.2.0.zip)
FetchContent_MakeAvailable(squeeze)
if(APP_BUILD_TESTS)
  FetchContent_MakeAvailable(mocker)
endif()
if(APP_FANCY AND UNIX AND NOT APPLE)
  ${fetched('quill-pen')}
endif()
if(APP_SYSTEM_KIT)
else()
  ${fetched('kit')}
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  ${fetched('courier')}
endif()
`,
  });
  const { libraries, on, assumed } = await imported(project);
  expect(libraries).toEqual({ squeeze: '1.2.0', mocker: { version: '1.2.0', 'test-only': true }, courier: '1.2.0' });
  expect(project.read('needs.yaml')).toContain(`  {% if os == 'windows' %}
  squeeze: 2.0.0
  {% else %}
  squeeze: 1.2.0
  {% endif %}
`);
  const switches = { APP_FANCY: 1, no_APP_SYSTEM_KIT: 1 };
  expect(on('linux', switches).libraries).toMatchObject({ 'quill-pen': '1.2.0', kit: '1.2.0' });
  expect(on('macos', switches).libraries).not.toHaveProperty('quill-pen');
  expect(assumed).toEqual(
    like(/-D APP_FANCY$/, /-D no_APP_SYSTEM_KIT$/, /courier: .*if\(CMAKE_CXX_COMPILER_ID STREQUAL GNU\)/),
  );
});

test('gives each library the variables that were set for it', async () => {
  const { libraries, lost, assumed } = await imported(
    projectWith({
      'CMakeLists.txt': `set(COURIER_TAG v1.2.0)
set(COURIER_TLS OFF CACHE BOOL "" FORCE)
set(COURIER_EXAMPLES OFF CACHE BOOL "" FORCE)
set(COURIER_INSTALL OFF CACHE INTERNAL "")
set(COURIER_LIMIT 64)
set(SQUEEZE_FAST ON CACHE BOOL "" FORCE)
FetchContent_Declare(courier GIT_REPOSITORY https://github.com/acme/courier GIT_TAG \${COURIER_TAG})
FetchContent_MakeAvailable(courier)
set(BUILD_SHARED_LIBS ON)
set(WITH_DEMOS OFF CACHE BOOL "" FORCE)
${fetched('squeeze')}
`,
    }),
  );
  expect(libraries).toEqual({
    courier: {
      version: '1.2.0',
      features: ['cookies'],
      'default-features': false,
      project: { 'cmake-options': { COURIER_LIMIT: 64 } },
    },
    squeeze: {
      version: '1.2.0',
      linkage: 'shared',
      project: { 'cmake-options': { SQUEEZE_FAST: 'ON', WITH_DEMOS: 'OFF' } },
    },
  });
  expect(lost).toEqual(like(/:4: courier:COURIER_INSTALL: /));
  expect(assumed).toEqual(like(/:10: squeeze:WITH_DEMOS: /));
});

test('keeps a source of its own: a hash, a fork, an archive with its checksum, patches and a subfolder', async () => {
  const [commit, hash] = ['1a'.repeat(20), 'AB'.repeat(32)];
  const { libraries, lost, assumed } = await imported(
    projectWith({
      'fix.patch': '',
      'CMakeLists.txt': `FetchContent_Declare(pen GIT_REPOSITORY https://github.com/acme/quill-pen GIT_TAG ${commit}
  PATCH_COMMAND git apply \${CMAKE_CURRENT_LIST_DIR}/fix.patch || true)
FetchContent_Declare(kit GIT_REPOSITORY https://me:secret@example.com/us/kit.git GIT_TAG origin/ours)
FetchContent_Declare(squeeze GIT_REPOSITORY https://example.com/juicer.git GIT_TAG v3 PATCH_COMMAND sed -i s/a/b/ x)
FetchContent_Declare(Other URL https://example.com/o.zip https://example.org/o.zip URL_HASH SHA256=${hash} SOURCE_SUBDIR build/cmake)
FetchContent_Declare(bare URL https://example.com/{bare}.zip)
FetchContent_MakeAvailable(pen kit squeeze other bare)
`,
    }),
  );
  expect(libraries).toEqual({
    'quill-pen': {
      recipe: 'quill-pen',
      repository: 'https://github.com/acme/quill-pen',
      commit,
      patches: ['./fix.patch'],
      cmake: { names: ['pen'] },
    },
    kit: { recipe: 'kit', repository: 'https://example.com/us/kit.git', commit: 'ours' },
    squeeze: { repository: 'https://example.com/juicer.git', commit: 'v3' },
    Other: {
      download: 'https://example.com/o.zip',
      checksum: `sha256:${hash.toLowerCase()}`,
      mirrors: ['https://example.org/o.zip'],
      project: { root: 'build/cmake' },
    },
    bare: { download: 'https://example.com/{bare}.zip', checksum: 'lock' },
  });
  expect(lost).toEqual(like(/kit: the login/, /squeeze: its PATCH_COMMAND is not run/));
  expect(assumed).toEqual(
    like(/kit: its source is not the one/, /squeeze: no catalogue/, /Other: no catalogue/, /bare: no catalogue/),
  );
});

test("reads CPM's shorthand, keywords and package lock", async () => {
  const { libraries, lost } = await imported(
    projectWith({
      'cmake/CPM.cmake': 'function(CPMAddPackage)\n  FetchContent_Declare(${ARGN})\nendfunction()\n',
      'package-lock.cmake': 'CPMDeclarePackage(kit\n  NAME kit\n  VERSION 1.7.0\n  GITHUB_REPOSITORY acme/kit\n)\n',
      'CMakeLists.txt': `include(cmake/CPM.cmake)
CPMUsePackageLock(package-lock.cmake)
CPMAddPackage("gh:acme/squeeze@1.2")
CPMAddPackage("gh:acme/kit@1.0.0")
CPMAddPackage("gl:some/thing@2.0#feature/x")
CPMFindPackage(URI "gh:acme/courier#v1.1.0" OPTIONS "NO_COOKIES" "DEPTH 3")
CPMAddPackage(NAME mocker GITHUB_REPOSITORY acme/mocker VERSION 1.2.0 DOWNLOAD_ONLY YES)
CPMAddPackage(NAME app SOURCE_DIR \${CMAKE_CURRENT_LIST_DIR})
`,
    }),
  );
  expect(libraries).toEqual({
    squeeze: '1.2.0',
    kit: '1.7.0',
    thing: { repository: 'https://gitlab.com/some/thing.git', commit: 'feature/x' },
    courier: {
      version: '1.1.0',
      features: ['tls'],
      'default-features': false,
      project: { 'cmake-options': { DEPTH: 3 } },
    },
  });
  expect(lost).toEqual(like(/:7: mocker: the project takes only its source/));
});

test('lists every call that it leaves to CMake, with the reason', async () => {
  const { libraries, lost } = await imported(
    projectWith({
      'CMakeLists.txt': `${fetched('squeeze')}
add_subdirectory(\${squeeze_SOURCE_DIR}/extra extra)
file(READ tag.txt TAG)
FetchContent_Declare(kit GIT_REPOSITORY https://github.com/acme/kit GIT_TAG v\${TAG})
FetchContent_Declare(spare URL https://example.com/spare.zip)
FetchContent_Declare(old URL ftp://example.com/old.zip)
FetchContent_MakeAvailable(kit old)
ExternalProject_Add(tool URL https://example.com/tool.zip)
find_package(QuillPen REQUIRED)
${fetched('checker')}
list(APPEND CMAKE_MODULE_PATH \${checker_SOURCE_DIR}/extras)
`,
      'examples/CMakeLists.txt': fetched('courier'),
    }),
  );
  expect(libraries).toEqual({ checker: { version: '1.2.0', 'test-only': true } });
  expect(lost).toEqual(
    like(
      /:9: tool: ExternalProject_Add/,
      /:3: squeeze: the project builds squeeze_SOURCE_DIR itself/,
      /:5: kit: v\$\{TAG\} has a variable that is not set to a literal/,
      /:6: spare: it is declared, but no call/,
      /^examples\/CMakeLists.txt:1: courier: .*"needy import examples\/CMakeLists.txt"/,
      /:13: checker: the project uses checker_SOURCE_DIR, so its source is fetched/,
      /:10: quill-pen: find_package\(QuillPen\)/,
      /:7: old: .*https:\/\//,
    ),
  );
});

test('leaves to CMake a library whose target the project changes or installs, which an imported target forbids', async () => {
  const lists = `${['squeeze', 'kit', 'mocker', 'plain', 'checker', 'courier'].map((name) => fetched(name)).join('\n')}
target_compile_options(squeeze PRIVATE -w)
target_link_libraries(Kit::threads m)
install(TARGETS app mocker EXPORT checker)
add_custom_command(TARGET plain POST_BUILD COMMAND true)
target_compile_definitions(checker INTERFACE FAST)
if(MORE_SPEED)
  target_compile_options(checker PRIVATE -O3)
endif()
add_library(courier \${courier_SOURCE_DIR}/courier.c)
target_include_directories(courier PUBLIC include)
`;
  const { libraries, lost } = await imported(projectWith({ 'CMakeLists.txt': lists }));
  expect(Object.keys(libraries)).toEqual(['checker', 'courier']);
  expect(lost).toEqual(
    like(
      /:13: squeeze: target_compile_options works on squeeze only if the project builds it/,
      /:14: kit: target_link_libraries works on Kit::threads/,
      /:15: mocker: install works on mocker/,
      /:16: plain: add_custom_command works on plain/,
      /:21: courier: the project compiles the files in courier_SOURCE_DIR itself/,
    ),
  );
});

test('keeps a library whose target is changed only where the project has not found it', async () => {
  const lists = `find_package(squeeze QUIET)
if(NOT squeeze_FOUND)
  ${fetched('squeeze')}
  target_compile_options(squeeze PRIVATE -w)
endif()
CPMAddPackage("gh:acme/kit@1.2.0")
if(kit_ADDED)
  target_compile_options(kit PRIVATE -w)
endif()
`;
  const { libraries, lost } = await imported(projectWith({ 'CMakeLists.txt': lists }));
  expect([libraries, lost]).toEqual([{ squeeze: '1.2.0', kit: '1.2.0' }, []]);
});

test('leaves to CMake what is only files: headers without a recipe, data and CMake modules', async () => {
  const lists = `${fetched('headers')}
include_directories(\${headers_SOURCE_DIR})
${fetched('data', 'SOURCE_DIR ${CMAKE_SOURCE_DIR}/data')}
CPMAddPackage("gh:acme/Packaging.cmake@1.0")
`;
  const { libraries, lost } = await imported(projectWith({ 'CMakeLists.txt': lists }));
  expect(libraries).toBeUndefined();
  expect(lost).toEqual(
    like(/:4: data: .*SOURCE_DIR of its own/, /:3: headers: .*uses headers_SOURCE_DIR/, /:6: Packaging.cmake: /),
  );
});

test('follows a list of names that grows under conditions, and a default that the environment could replace', async () => {
  const lists = `if(DEFINED ENV{MIRROR})
  set(HOST $ENV{MIRROR})
else()
  set(HOST https://github.com/acme)
endif()
foreach(name squeeze kit)
  if(NOT \${name}_FOUND)
    FetchContent_Declare(\${name} GIT_REPOSITORY \${HOST}/\${name} GIT_TAG v1.2.0)
    list(APPEND wanted \${name})
  endif()
endforeach()
FetchContent_MakeAvailable("\${wanted}")
`;
  const { libraries, lost } = await imported(projectWith({ 'CMakeLists.txt': lists }));
  expect([libraries, lost]).toEqual([{ squeeze: '1.2.0', kit: '1.2.0' }, []]);
});

test("follows the project's own Find module, and only lists a broken file that an option would open", async () => {
  const { libraries, lost } = await imported(
    projectWith({
      'CMakeLists.txt': 'set(CMAKE_MODULE_PATH cmake)\nfind_package(kit)\nif(EXTRAS)\n  include(Broken)\nendif()\n',
      'cmake/Findkit.cmake': `find_package(kit CONFIG)\n${fetched('kit')}\n`,
      'cmake/Broken.cmake': 'set(a',
    }),
  );
  expect([libraries, lost]).toEqual([{ kit: '1.2.0' }, like(/cmake\/Broken.cmake:1: set\( is not closed/)]);
});

test('ends on a file that includes itself and a function that calls itself', async () => {
  const lists = `include(CMakeLists.txt)\nadd_subdirectory(.)\nfunction(again)\n  again()\n  ${fetched('kit')}\nendfunction()\nagain()\n`;
  expect((await imported(projectWith({ 'CMakeLists.txt': lists }))).libraries).toEqual({ kit: '1.2.0' });
});

test('a project without a needs file gets one, from which its library is built with its option', async () => {
  const machine = newMachine();
  const library = await machine.repository('answer', {
    'CMakeLists.txt': `cmake_minimum_required(VERSION 3.16)
project(answer NONE)
file(WRITE \${CMAKE_BINARY_DIR}/answer.h "#define ANSWER \${ANSWER_VALUE}")
install(FILES \${CMAKE_BINARY_DIR}/answer.h DESTINATION include)
`,
  });
  const project = machine.folder('app', {
    'CMakeLists.txt': `set(ANSWER_VALUE 42 CACHE STRING "" FORCE)
FetchContent_Declare(answer GIT_REPOSITORY ${library.real} GIT_TAG ${library.first})
FetchContent_MakeAvailable(answer)
`,
  });
  await project.ok('import');
  expect(await project.satisfy()).toEqual({ answer: 'built' });
  expect(project.read(project.installed('answer', 'include/answer.h'))).toBe('#define ANSWER 42');
});

test.each([
  ['vcpkg', { 'vcpkg.json': { dependencies: [{ name: 'the-answer', features: ['loud'] }] } }],
  ['Conan', { 'conanfile.txt': '[requires]\nanswer/1.2.0\n[options]\nanswer/*:with_loud=True\n' }],
  ['FetchContent', {}],
])('after an import from %s, the commands in the report build the unchanged project', async (_, manifest) => {
  const machine = newMachine();
  const library = await machine.repository('answer', {
    'answer.c': 'int answer(void) { return LOUD ? 42 : 0; }\n',
    'CMakeLists.txt': `cmake_minimum_required(VERSION 3.16)
project(answer C)
add_library(answer answer.c)
target_compile_definitions(answer PRIVATE LOUD=$<BOOL:\${ANSWER_LOUD}>)
install(TARGETS answer EXPORT AnswerConfig)
install(EXPORT AnswerConfig NAMESPACE Answer:: DESTINATION lib/cmake/Answer)
`,
  });
  await library.sh('git tag v1.2.0');
  const fetching = `include(FetchContent)
set(ANSWER_LOUD ON)
FetchContent_Declare(oracle GIT_REPOSITORY file://${library.real} GIT_TAG v1.2.0)
FetchContent_MakeAvailable(oracle)`;
  const recipe = {
    source: { repository: `file://${library.real}`, tag: 'v{version}' },
    proven: { '1.2.0': {} },
    vcpkg: 'the-answer',
    cmake: { package: 'Answer', targets: 'Answer::answer' },
    project: { type: 'cmake' },
    features: { loud: { switches: 'ANSWER_LOUD' } },
  };
  const files = {
    'recipes/answer.yaml': recipe,
    'main.c': 'int answer(void);\nint main(void) { return answer() != 42; }\n',
    'CMakeLists.txt': `cmake_minimum_required(VERSION 3.24)
project(app C)
${Object.keys(manifest).length > 0 ? 'find_package(Answer REQUIRED)' : fetching}
add_executable(app main.c)
target_link_libraries(app Answer::answer)
`,
  };
  const project = projectWith({ ...files, ...manifest }, machine);
  const { report, lost } = await imported(project);
  expect(lost).toEqual([]);
  await project.sh([...report.next, 'cmake --build build', 'build/app'].join('\n'));
});
