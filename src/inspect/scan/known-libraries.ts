export interface KnownLibrary {
  /** OWNER/REPO on GitHub, or a whole URL. */
  repository: string;
  /** What programs write in #include. A trailing slash stands for everything in that folder. */
  headers: string[];
  /** Other names in this table that must be built first. */
  dependencies?: string[];
  /** The library's `project` keys, if it doesn't build properly with the detected defaults. */
  project?: Record<string, unknown>;
}

/**
 * Returns the project keys for CMake with the `off` options switched off. The type is named, because some sources have
 * Autotools files too.
 */
function cmake(off: string[] = [], others: Record<string, string> = {}): Record<string, unknown> {
  const options = { ...Object.fromEntries(off.map((name) => [name, 'OFF'])), ...others };
  return Object.keys(options).length > 0 ? { type: 'cmake', 'cmake-options': options } : { type: 'cmake' };
}

/**
 * The libraries that `needy scan` recognises and `needy add` can declare, sorted by name. No header belongs to two
 * libraries. Every CMake build is given `BUILD_TESTING=OFF`, so no entry repeats that option.
 */
export const KNOWN_LIBRARIES: Record<string, KnownLibrary> = {
  abseil: { repository: 'abseil/abseil-cpp', headers: ['absl/'], project: cmake() },
  argparse: { repository: 'p-ranav/argparse', headers: ['argparse/'], project: cmake(['ARGPARSE_BUILD_TESTS']) },
  args: {
    repository: 'Taywee/args',
    headers: ['args.hxx'],
    project: cmake(['ARGS_BUILD_EXAMPLE', 'ARGS_BUILD_UNITTESTS']),
  },
  benchmark: {
    repository: 'google/benchmark',
    headers: ['benchmark/'],
    project: cmake(['BENCHMARK_ENABLE_TESTING', 'BENCHMARK_ENABLE_WERROR', 'BENCHMARK_INSTALL_DOCS']),
  },
  brotli: { repository: 'google/brotli', headers: ['brotli/'], project: cmake() },
  'c-ares': {
    repository: 'c-ares/c-ares',
    headers: ['ares.h', 'ares_version.h'],
    project: cmake(['CARES_BUILD_TOOLS']),
  },
  catch2: { repository: 'catchorg/Catch2', headers: ['catch2/'], project: cmake(['CATCH_INSTALL_DOCS']) },
  cereal: { repository: 'USCiLab/cereal', headers: ['cereal/'], project: cmake([], { JUST_INSTALL_CEREAL: 'ON' }) },
  cjson: {
    repository: 'DaveGamble/cJSON',
    headers: ['cjson/'],
    project: cmake(['ENABLE_CJSON_TEST', 'ENABLE_CUSTOM_COMPILER_FLAGS'], { ENABLE_CJSON_UTILS: 'ON' }),
  },
  cli11: {
    repository: 'CLIUtils/CLI11',
    headers: ['CLI/'],
    project: cmake(['CLI11_BUILD_TESTS', 'CLI11_BUILD_EXAMPLES', 'CLI11_BUILD_DOCS']),
  },
  'cpp-httplib': {
    repository: 'yhirose/cpp-httplib',
    headers: ['httplib.h'],
    project: cmake([
      'HTTPLIB_USE_OPENSSL_IF_AVAILABLE',
      'HTTPLIB_USE_ZLIB_IF_AVAILABLE',
      'HTTPLIB_USE_BROTLI_IF_AVAILABLE',
      'HTTPLIB_USE_ZSTD_IF_AVAILABLE',
    ]),
  },
  cxxopts: {
    repository: 'jarro2783/cxxopts',
    headers: ['cxxopts.hpp'],
    project: cmake(['CXXOPTS_BUILD_TESTS', 'CXXOPTS_BUILD_EXAMPLES']),
  },
  date: {
    repository: 'HowardHinnant/date',
    headers: ['date/'],
    project: cmake([], { BUILD_TZ_LIB: 'ON', USE_SYSTEM_TZ_DB: 'ON' }),
  },
  doctest: { repository: 'doctest/doctest', headers: ['doctest/'], project: cmake(['DOCTEST_WITH_TESTS']) },
  entt: { repository: 'skypjack/entt', headers: ['entt/'], project: cmake([], { ENTT_INSTALL: 'ON' }) },
  expat: {
    repository: 'libexpat/libexpat',
    headers: ['expat.h', 'expat_external.h'],
    project: {
      root: 'expat',
      ...cmake(['EXPAT_BUILD_TESTS', 'EXPAT_BUILD_EXAMPLES', 'EXPAT_BUILD_DOCS', 'EXPAT_BUILD_TOOLS']),
    },
  },
  expected: {
    repository: 'TartanLlama/expected',
    headers: ['tl/expected.hpp'],
    project: cmake(['EXPECTED_BUILD_TESTS', 'EXPECTED_BUILD_PACKAGE']),
  },
  flatbuffers: {
    repository: 'google/flatbuffers',
    headers: ['flatbuffers/'],
    project: cmake(['FLATBUFFERS_BUILD_TESTS']),
  },
  fmt: { repository: 'fmtlib/fmt', headers: ['fmt/'], project: cmake(['FMT_TEST', 'FMT_DOC']) },
  gflags: { repository: 'gflags/gflags', headers: ['gflags/'], project: cmake(['REGISTER_INSTALL_PREFIX']) },
  glm: { repository: 'g-truc/glm', headers: ['glm/'], project: cmake(['GLM_BUILD_TESTS']) },
  glog: {
    repository: 'google/glog',
    headers: ['glog/'],
    project: cmake(['WITH_GFLAGS', 'WITH_GTEST'], { WITH_UNWIND: 'none' }),
  },
  googletest: { repository: 'google/googletest', headers: ['gtest/', 'gmock/'], project: cmake() },
  // The headers are listed one by one, because the GNU Scientific Library also has a folder gsl/.
  gsl: {
    repository: 'microsoft/GSL',
    headers: [
      'gsl/gsl',
      'gsl/algorithm',
      'gsl/assert',
      'gsl/byte',
      'gsl/narrow',
      'gsl/pointers',
      'gsl/span',
      'gsl/span_ext',
      'gsl/util',
      'gsl/zstring',
    ],
    project: cmake(['GSL_TEST']),
  },
  jansson: {
    repository: 'akheron/jansson',
    headers: ['jansson.h'],
    project: cmake(['JANSSON_BUILD_DOCS', 'JANSSON_EXAMPLES'], { JANSSON_WITHOUT_TESTS: 'ON' }),
  },
  jsoncpp: {
    repository: 'open-source-parsers/jsoncpp',
    headers: ['json/'],
    project: cmake(['JSONCPP_WITH_TESTS', 'JSONCPP_WITH_POST_BUILD_UNITTEST', 'BUILD_OBJECT_LIBS']),
  },
  libdeflate: {
    repository: 'ebiggers/libdeflate',
    headers: ['libdeflate.h'],
    project: cmake(['LIBDEFLATE_BUILD_GZIP']),
  },
  // event.h is left out, as many programs have a header of their own by that name.
  libevent: {
    repository: 'libevent/libevent',
    headers: ['event2/', 'evdns.h', 'evhttp.h', 'evrpc.h', 'evutil.h'],
    project: cmake([], {
      EVENT__DISABLE_OPENSSL: 'ON',
      EVENT__DISABLE_TESTS: 'ON',
      EVENT__DISABLE_REGRESS: 'ON',
      EVENT__DISABLE_SAMPLES: 'ON',
      EVENT__DISABLE_BENCHMARK: 'ON',
    }),
  },
  'libjpeg-turbo': {
    repository: 'libjpeg-turbo/libjpeg-turbo',
    headers: ['jpeglib.h', 'jerror.h', 'jconfig.h', 'jmorecfg.h', 'turbojpeg.h'],
    project: cmake(['WITH_TESTS']),
  },
  libpng: {
    repository: 'pnggroup/libpng',
    headers: ['png.h', 'pngconf.h', 'libpng16/'],
    dependencies: ['zlib'],
    project: cmake(['PNG_TESTS', 'PNG_TOOLS']),
  },
  libuv: { repository: 'libuv/libuv', headers: ['uv.h', 'uv/'], project: cmake() },
  libyaml: { repository: 'yaml/libyaml', headers: ['yaml.h'], project: cmake() },
  lz4: {
    repository: 'lz4/lz4',
    headers: ['lz4.h', 'lz4file.h', 'lz4frame.h', 'lz4hc.h'],
    project: { root: 'build/cmake', ...cmake(['LZ4_BUILD_CLI']) },
  },
  'magic-enum': {
    repository: 'Neargye/magic_enum',
    headers: ['magic_enum/'],
    project: cmake(['MAGIC_ENUM_OPT_BUILD_TESTS', 'MAGIC_ENUM_OPT_BUILD_EXAMPLES']),
  },
  mimalloc: {
    repository: 'microsoft/mimalloc',
    headers: ['mimalloc.h', 'mimalloc-new-delete.h', 'mimalloc-override.h'],
    project: cmake(['MI_BUILD_TESTS'], { MI_INSTALL_TOPLEVEL: 'ON' }),
  },
  'nlohmann-json': { repository: 'nlohmann/json', headers: ['nlohmann/'], project: cmake(['JSON_BuildTests']) },
  pcre2: {
    repository: 'PCRE2Project/pcre2',
    headers: ['pcre2.h', 'pcre2posix.h'],
    project: cmake(['PCRE2_BUILD_TESTS', 'PCRE2_BUILD_PCRE2GREP']),
  },
  pugixml: { repository: 'zeux/pugixml', headers: ['pugixml.hpp', 'pugiconfig.hpp'], project: cmake() },
  'range-v3': {
    repository: 'ericniebler/range-v3',
    headers: ['range/v3/'],
    project: cmake(['RANGE_V3_TESTS', 'RANGE_V3_EXAMPLES', 'RANGE_V3_DOCS']),
  },
  re2: { repository: 'google/re2', headers: ['re2/'], dependencies: ['abseil'], project: cmake() },
  simdjson: { repository: 'simdjson/simdjson', headers: ['simdjson.h'], project: cmake() },
  snappy: {
    repository: 'google/snappy',
    headers: ['snappy.h', 'snappy-c.h', 'snappy-sinksource.h'],
    project: cmake(['SNAPPY_BUILD_TESTS', 'SNAPPY_BUILD_BENCHMARKS']),
  },
  spdlog: { repository: 'gabime/spdlog', headers: ['spdlog/'], project: cmake(['SPDLOG_BUILD_EXAMPLE']) },
  taskflow: {
    repository: 'taskflow/taskflow',
    headers: ['taskflow/'],
    project: cmake(['TF_BUILD_TESTS', 'TF_BUILD_EXAMPLES']),
  },
  tinyxml2: { repository: 'leethomason/tinyxml2', headers: ['tinyxml2.h'], project: cmake() },
  toml11: { repository: 'ToruNiina/toml11', headers: ['toml.hpp', 'toml11/'], project: cmake() },
  tomlplusplus: { repository: 'marzer/tomlplusplus', headers: ['toml++/'], project: cmake() },
  xxhash: { repository: 'Cyan4973/xxHash', headers: ['xxhash.h', 'xxh3.h'] },
  'yaml-cpp': {
    repository: 'jbeder/yaml-cpp',
    headers: ['yaml-cpp/'],
    project: cmake(['YAML_CPP_BUILD_TESTS', 'YAML_CPP_BUILD_TOOLS']),
  },
  yyjson: { repository: 'ibireme/yyjson', headers: ['yyjson.h'], project: cmake() },
  zlib: {
    repository: 'madler/zlib',
    headers: ['zlib.h', 'zconf.h'],
    project: cmake(['ZLIB_BUILD_EXAMPLES', 'ZLIB_BUILD_TESTING']),
  },
  zstd: {
    repository: 'facebook/zstd',
    headers: ['zstd.h', 'zstd_errors.h', 'zdict.h'],
    project: { root: 'build/cmake', ...cmake(['ZSTD_BUILD_PROGRAMS', 'ZSTD_BUILD_TESTS']) },
  },
};
