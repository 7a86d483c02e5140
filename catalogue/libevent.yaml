description: An event loop with buffered sockets, HTTP and DNS
homepage: https://libevent.org
license: BSD-3-Clause
language: c
source:
  repository: https://github.com/libevent/libevent.git
  tag: 'release-{version}-stable'
  download: https://github.com/libevent/libevent/releases/download/release-{version}-stable/libevent-{version}-stable.tar.gz
  skip: '<2.1.12'
proven:
  2.1.13:
    debian: trixie/libevent
    checksum: sha256:f7e9383b8c0baa81b687e5b5eecc01beefaf1b19b64151d95ed61647fe7a315c
# event.h is left out, as many programs have a header of their own by that name.
headers: [event2/, evdns.h, evhttp.h, evrpc.h, evutil.h]
cmake:
  package: Libevent
  targets: [libevent::core, libevent::extra]
  aliases:
    libevent::libevent: [libevent::core, libevent::extra]
    event: [libevent::core, libevent::extra]
    event_core: libevent::core
    event_extra: libevent::extra
    event_pthreads: libevent::pthreads
    event_openssl: libevent::openssl
pkg-config: [libevent]
project:
  type: cmake
  mend-pkg-config: true
  cmake-options:
    EVENT__LIBRARY_TYPE: '{linkage}'
    EVENT__DISABLE_TESTS: true
    EVENT__DISABLE_REGRESS: true
    EVENT__DISABLE_SAMPLES: true
    EVENT__DISABLE_BENCHMARK: true
    EVENT__DISABLE_MBEDTLS: true
    CMAKE_DISABLE_FIND_PACKAGE_ZLIB: true
    # libevent would take its version from the tags of the project around it.
    CMAKE_DISABLE_FIND_PACKAGE_Git: true
features:
  thread:
    description: Locks, so that several threads can use one event loop
    default: true
    switches: ['!EVENT__DISABLE_THREAD_SUPPORT']
    conan: ['!disable_threads']
  openssl:
    description: Buffered sockets with TLS
    dependencies: { openssl: '*' }
    switches: ['!EVENT__DISABLE_OPENSSL']
    conan: [with_openssl]
    cmake: { targets: [libevent::openssl] }
    pkg-config: [libevent_openssl]
cases:
  - when: { version: '<2.2' }
    patches: [patches/libevent-pkg-config.patch]
  - when: { features: [thread], platform: ['!windows'] }
    cmake: { targets: [libevent::pthreads] }
    pkg-config: [libevent_pthreads]
