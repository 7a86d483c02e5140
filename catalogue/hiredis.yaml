description: A small client for Redis
homepage: https://github.com/redis/hiredis
license: BSD-3-Clause
language: c
source:
  repository: https://github.com/redis/hiredis.git
  tag: 'v{version}'
  # Earlier versions ignore BUILD_SHARED_LIBS.
  skip: '<1.2'
proven:
  1.2.0: { debian: trixie/hiredis }
headers: [hiredis/]
cmake:
  package: hiredis
  targets: [hiredis::hiredis]
  aliases: { hiredis: hiredis::hiredis, hiredis::hiredis_static: hiredis::hiredis }
pkg-config: [hiredis]
project:
  type: cmake
  mend-pkg-config: true
  cmake-options:
    DISABLE_TESTS: true
    ENABLE_NUGET: false
features:
  ssl:
    description: TLS through OpenSSL, in the library hiredis_ssl
    dependencies: { openssl: '*' }
    switches: [ENABLE_SSL]
    conan: [with_ssl]
    cmake:
      names: [hiredis_ssl]
      targets: [hiredis::hiredis_ssl]
      aliases: { hiredis::hiredis_ssl: 'needy::hiredis::hiredis_ssl', hiredis_ssl: 'needy::hiredis::hiredis_ssl' }
    pkg-config: [hiredis_ssl]
