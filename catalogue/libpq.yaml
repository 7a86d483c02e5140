description: The client library of PostgreSQL
homepage: https://www.postgresql.org/docs/current/libpq.html
license: PostgreSQL
language: c
source:
  repository: https://git.postgresql.org/git/postgresql.git
  tag: 'REL_{major}_{minor}'
  download: https://ftp.postgresql.org/pub/source/v{major}.{minor}/postgresql-{major}.{minor}.tar.bz2
  skip: '<14'
proven:
  '15.18': { debian: bookworm/postgresql-15 }
headers: [libpq-fe.h, libpq-events.h, libpq/, postgres_ext.h]
other-names: [postgresql, postgres]
programs: [perl]
cmake:
  package: PostgreSQL
  targets: [PostgreSQL::PostgreSQL]
  aliases: { PostgreSQL::pq: PostgreSQL::PostgreSQL }
pkg-config: [libpq]
project:
  # The type autotools would build and install the whole server.
  type: custom
  environment: { LIBPQ_OPTIONS: '', LIBPQ_CROSS: '' }
  build-steps:
    - >-
      CFLAGS="-O2 $CFLAGS" ./configure --without-readline --without-zlib --without-icu --disable-rpath $LIBPQ_OPTIONS
      $([ -z "$LIBPQ_CROSS" ] || echo --host=$($CC -dumpmachine) cross_compiling=yes)
    # The folder of pg_service.conf is compiled in. It stays the usual one, since only the later steps get the prefix.
    - make -C src/port pg_config_paths.h
    - make -C src/backend generated-headers
    - make -j{build_concurrency} -C src/port libpgport_shlib.a
    - make -j{build_concurrency} -C src/common libpgcommon_shlib.a
    - >-
      make -j{build_concurrency} -C src/interfaces/libpq prefix={build_directory} SHLIB_PREREQS=
      install-lib-{linkage} install-lib-pc
    - mkdir -p {build_directory}/include/libpq
    - cp src/include/libpq/libpq-fs.h {build_directory}/include/libpq
    - >-
      cp src/interfaces/libpq/libpq-fe.h src/interfaces/libpq/libpq-events.h src/include/postgres_ext.h
      src/include/pg_config*.h {build_directory}/include
    # The static library needs two internal ones, which FindPostgreSQL doesn't know, so their objects are added to it.
    # config_info, which only pg_config uses, holds this machine's paths.
    - rm src/common/config_info_shlib.o
    - '[ {linkage} = shared ] || ${AR:-ar} rs {build_directory}/lib/libpq.a src/common/*_shlib.o src/port/*_shlib.o'
    - perl -pi -e 's/ -lpg(common|port)\w*//g' {build_directory}/lib/pkgconfig/libpq.pc
features:
  ssl:
    description: Encrypted connections through OpenSSL
    default: true
    dependencies: { openssl: '*' }
    vcpkg: [openssl]
    conan: [with_openssl]
    project:
      environment: { LIBPQ_OPTIONS: --with-ssl=openssl }
cases:
  - when: { cross: true }
    project:
      environment: { LIBPQ_CROSS: 'yes' }
  # From 17, release archives no longer hold the generated parsers.
  - when: { version: '>=17' }
    programs: [bison, flex]
