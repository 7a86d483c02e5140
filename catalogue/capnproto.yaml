description: Cap'n Proto, a format for structured data and remote calls, with the compiler capnp
homepage: https://capnproto.org
license: MIT
heavy: true
source:
  repository: https://github.com/capnproto/capnproto.git
  tag: v{version}
  download: https://capnproto.org/capnproto-c++-{version}.tar.gz
  skip: '<1'
proven:
  1.1.0: { debian: trixie/capnproto }
headers: [capnp/, kj/]
other-names: [capnp]
cmake:
  package: CapnProto
  targets: [CapnProto::capnp]
  aliases: { capnp: CapnProto::capnp, capnp-rpc: CapnProto::capnp-rpc, kj: CapnProto::kj }
pkg-config: [capnp]
project: { type: cmake }
features:
  zlib:
    description: Gzip streams, and compressed WebSockets
    default: true
    dependencies: { zlib: '*' }
    switches: [WITH_ZLIB]
    conan: [with_zlib]
    cmake: { targets: [CapnProto::kj-gzip] }
    pkg-config: [kj-gzip]
  openssl:
    description: TLS connections, in the library kj-tls
    dependencies: { openssl: '*' }
    switches: [WITH_OPENSSL]
    conan: [with_openssl]
cases:
  # Upstream's .pc files don't name these dependencies.
  - when: { features: [zlib], platform: ['!windows'] }
    project:
      post-build:
        - "echo 'Requires.private: zlib' | tee -a {build_directory}/lib/pkgconfig/kj-gzip.pc >> {build_directory}/lib/pkgconfig/kj-http.pc"
  - when: { features: [openssl], platform: ['!windows'] }
    project:
      post-build:
        - "echo 'Requires.private: openssl' >> {build_directory}/lib/pkgconfig/kj-tls.pc"
  # The target's capnp could not run here.
  - when: { cross: true }
    tool-dependencies: { capnproto: '*' }
