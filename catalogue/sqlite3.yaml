description: An SQL database engine that keeps a database in one file
homepage: https://www.sqlite.org
license: blessing
language: c
source:
  repository: https://github.com/sqlite/sqlite.git
  tag: version-{version}
  download: https://github.com/sqlite/sqlite/archive/refs/tags/version-{version}.tar.gz
  skip: '<3.37' # SQLITE_CUSTOM_INCLUDE came with 3.37.
proven:
  3.46.1: { debian: trixie/sqlite3 }
headers: [sqlite3.h, sqlite3ext.h]
other-names: [sqlite, libsqlite3]
cmake:
  package: SQLite3
  targets: [SQLite::SQLite3]
  names: [sqlite, unofficial-sqlite3]
  aliases:
    SQLite3::SQLite3: SQLite::SQLite3
    unofficial::sqlite3::sqlite3: SQLite::SQLite3
pkg-config: [sqlite3]
# SQLite's makefiles only join its sources into sqlite3.c here. Their own install would compile that file a second time
# for the shell, and link the system's zlib. A source that already is the amalgamation works too.
project:
  type: source
  source-directory: library
  header-directory: library/public
  environment:
    CPPFLAGS: '{current} -DSQLITE_CUSTOM_INCLUDE=options.h'
    CFLAGS: '-O2 {current}'
  configure-steps:
    - if test ! -f sqlite3.c; then sh configure --disable-tcl --disable-readline && make sqlite3.c; fi
    - mkdir -p library/public
    - cp sqlite3.c library
    - cp sqlite3.h sqlite3ext.h library/public
    - echo '#define SQLITE_ENABLE_COLUMN_METADATA 1' > library/options.h
    - echo '#define SQLITE_ENABLE_UNLOCK_NOTIFY 1' >> library/options.h
features:
  math:
    description: Mathematical SQL functions, such as sqrt
    default: true
    conan: [enable_math_functions]
    project:
      configure-steps: ["echo '#define SQLITE_ENABLE_MATH_FUNCTIONS 1' >> library/options.h"]
  json:
    description: JSON functions
    default: true
    vcpkg: [json1]
    conan: [enable_json1]
    project:
      configure-steps: ["echo '#define SQLITE_ENABLE_JSON1 1' >> library/options.h"]
    without:
      project:
        configure-steps: ["echo '#define SQLITE_OMIT_JSON 1' >> library/options.h"]
  fts4:
    description: Full-text search, versions 3 and 4
    vcpkg: [fts3, fts4]
    conan: [enable_fts3, enable_fts4]
    project:
      configure-steps: ["echo '#define SQLITE_ENABLE_FTS4 1' >> library/options.h"]
  fts5:
    description: Full-text search, version 5
    conan: [enable_fts5]
    project:
      configure-steps: ["echo '#define SQLITE_ENABLE_FTS5 1' >> library/options.h"]
  rtree:
    description: R*Tree indexes for ranges and places
    conan: [enable_rtree]
    project:
      configure-steps: ["echo '#define SQLITE_ENABLE_RTREE 1' >> library/options.h"]
  dbstat:
    description: The table dbstat, which tells how the file's pages are used
    conan: [enable_dbstat_vtab]
    project:
      configure-steps: ["echo '#define SQLITE_ENABLE_DBSTAT_VTAB 1' >> library/options.h"]
cases:
  - when: { version: '<3.48' }
    programs: [tclsh]
