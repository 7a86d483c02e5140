description: Protocol Buffers, Google's format for structured data, with the compiler protoc
homepage: https://protobuf.dev
license: BSD-3-Clause
heavy: true
source:
  repository: https://github.com/protocolbuffers/protobuf.git
  tag: v{version}
  skip: '<3.21'
proven:
  3.21.12: { debian: trixie/protobuf }
headers: [google/protobuf/]
other-names: [libprotobuf, protoc]
cmake:
  package: Protobuf
  targets: [protobuf::libprotobuf]
  aliases:
    libprotobuf: protobuf::libprotobuf
    libprotobuf-lite: protobuf::libprotobuf-lite
    protobuf::protobuf: protobuf::libprotobuf
pkg-config: [protobuf]
project:
  type: cmake
  cmake-options:
    protobuf_BUILD_TESTS: false
    protobuf_MSVC_STATIC_RUNTIME: false
    # The .pc files name the libraries without a postfix.
    protobuf_DEBUG_POSTFIX: ''
features:
  zlib:
    description: Streams that read and write gzip
    default: true
    dependencies: { zlib: '*' }
    switches: [protobuf_WITH_ZLIB]
    conan: [with_zlib]
cases:
  # From 22 on, a release has a tag such as v22.0, and others with a language's major version in front.
  - when: { version: '>=3.22 <21 || >=22' }
    dependencies: { abseil: '>=20230125' }
    project:
      cmake-options: { protobuf_ABSL_PROVIDER: package, protobuf_LOCAL_DEPENDENCIES_ONLY: true }
  - when: { features: [zlib], platform: ['!windows'] }
    project:
      post-build:
        - "echo 'Requires.private: zlib' >> {build_directory}/lib/pkgconfig/protobuf.pc"
  # The target's protoc could not run here, so this machine's is built, and the CMake package is pointed at that.
  - when: { cross: true }
    tool-dependencies: { protobuf: '*' }
    project:
      cmake-options: { protobuf_BUILD_PROTOC_BINARIES: false }
      post-build:
        - |
          cat >> {build_directory}/lib/cmake/protobuf/protobuf-targets.cmake <<'END'
          if(NOT TARGET protobuf::protoc)
            find_program(Protobuf_PROTOC_EXECUTABLE protoc NO_CMAKE_FIND_ROOT_PATH)
            add_executable(protobuf::protoc IMPORTED)
            set_property(TARGET protobuf::protoc PROPERTY IMPORTED_LOCATION "${Protobuf_PROTOC_EXECUTABLE}")
          endif()
          END
