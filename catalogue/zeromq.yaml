description: Sockets that carry whole messages, between threads, processes and machines
homepage: https://zeromq.org
# From 4.3.5 the licence is MPL-2.0. Before that it is the LGPL with an exception for static linking.
license: LGPL-3.0-or-later
source:
  repository: https://github.com/zeromq/libzmq.git
  tag: 'v{version}'
  skip: '<4.3.3'
proven:
  4.3.4: { debian: bookworm/zeromq3 }
headers: [zmq.h, zmq_utils.h]
other-names: [libzmq, zmq]
cmake:
  package: ZeroMQ
  targets: [libzmq-static]
  names: [libzmq]
  # Upstream names a target after its linkage, so each of those names leads to the library that was built.
  aliases: { libzmq: needy::zeromq, libzmq-static: needy::zeromq }
pkg-config: [libzmq]
project:
  type: cmake
  cmake-options:
    BUILD_SHARED: '{is_shared}'
    BUILD_STATIC: '{is_static}'
    BUILD_TESTS: false
    WITH_PERF_TOOL: false
    WITH_DOC: false
    WITH_DOCS: false
    ENABLE_CPACK: false
    ENABLE_CLANG: false
    WITH_TLS: false
    WITH_NSS: false
    WITH_LIBBSD: false
features:
  curve:
    description: CURVE encryption through libsodium
    dependencies: { libsodium: '*' }
    switches: [ENABLE_CURVE, WITH_LIBSODIUM]
    vcpkg: [curve, sodium]
    conan: [encryption=libsodium]
  draft:
    description: The draft API, with WebSockets
    switches: [ENABLE_DRAFTS, ENABLE_WS]
    vcpkg: [draft, websockets]
    conan: [with_draft_api, with_websocket]
