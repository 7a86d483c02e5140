description: An event loop with asynchronous sockets, files and processes
homepage: https://libuv.org
license: MIT
language: c
source:
  repository: https://github.com/libuv/libuv.git
  tag: 'v{version}'
  # Earlier versions always build the shared library, and give the static one another name.
  skip: '<1.45'
proven:
  1.50.0: { debian: trixie/libuv1 }
headers: [uv.h, uv/]
other-names: [uv]
cmake:
  package: libuv
  targets: [libuv::uv]
  # Upstream always defines libuv::uv_a, which is static, but libuv::uv only in a shared build.
  aliases:
    libuv::uv: needy::libuv
    libuv::libuv: needy::libuv
    uv: needy::libuv
    uv_a: needy::libuv
pkg-config: [libuv]
project:
  type: cmake
  cmake-options: { LIBUV_BUILD_SHARED: '{is_shared}', LIBUV_BUILD_TESTS: false, LIBUV_BUILD_BENCH: false }
cases:
  - when: { platform: ['!windows'] }
    project:
      # A static build installs only libuv-static.pc, so a request for libuv would find the system's copy.
      post-build:
        - cd {build_directory}/lib/pkgconfig
        - "[ -f libuv.pc ] || sed 's/-l:libuv.a/-luv/' libuv-static.pc > libuv.pc"
