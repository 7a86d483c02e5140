description: Remote procedure calls over HTTP/2, with the code generator grpc_cpp_plugin
homepage: https://grpc.io
license: Apache-2.0
heavy: true
source:
  repository: https://github.com/grpc/grpc.git
  tag: v{version}
  # A clone would bring copies of all its dependencies, as submodules.
  download: https://github.com/grpc/grpc/archive/refs/tags/v{version}.tar.gz
  skip: '<1.51'
proven:
  1.51.1: { debian: trixie/grpc }
headers: [grpc/, grpcpp/, grpc++/]
other-names: [grpc++, grpcpp]
dependencies: { abseil: '*', c-ares: '*', openssl: '*', protobuf: '*', re2: '*', zlib: '*' }
cmake:
  package: gRPC
  targets: [gRPC::grpc++]
  aliases:
    grpc: gRPC::grpc
    grpc++: gRPC::grpc++
    grpc++_reflection: gRPC::grpc++_reflection
    grpc::grpc: gRPC::grpc++
pkg-config: [grpc++]
project:
  type: cmake
  # The build downloads what belongs in these folders unless they exist. Only its tests use them.
  post-clean:
    - cmake -E make_directory third_party/envoy-api third_party/googleapis third_party/opencensus-proto/src third_party/xds
  cmake-options:
    gRPC_INSTALL: true
    gRPC_DOWNLOAD_ARCHIVES: false
    gRPC_ABSL_PROVIDER: package
    gRPC_CARES_PROVIDER: package
    gRPC_PROTOBUF_PROVIDER: package
    gRPC_PROTOBUF_PACKAGE_TYPE: CONFIG
    gRPC_RE2_PROVIDER: package
    gRPC_SSL_PROVIDER: package
    gRPC_ZLIB_PROVIDER: package
    gRPC_USE_SYSTEMD: false
    gRPC_BUILD_CSHARP_EXT: false
    gRPC_BUILD_GRPC_CSHARP_PLUGIN: false
    gRPC_BUILD_GRPC_NODE_PLUGIN: false
    gRPC_BUILD_GRPC_OBJECTIVE_C_PLUGIN: false
    gRPC_BUILD_GRPC_PHP_PLUGIN: false
    gRPC_BUILD_GRPC_PYTHON_PLUGIN: false
    gRPC_BUILD_GRPC_RUBY_PLUGIN: false
features:
  unsecure:
    description: The libraries grpc_unsecure and grpc++_unsecure, which have no TLS. Versions after 1.51 always have them
    switches: [gRPC_BUILD_UNSECURE]
cases:
  - when: { version: '<1.52' }
    dependencies: { abseil: '<20250000', protobuf: '~3.21' }
    patches: [patches/grpc-1.51.patch]
  - when: { cross: true }
    tool-dependencies: { grpc: '*', protobuf: '*' }
