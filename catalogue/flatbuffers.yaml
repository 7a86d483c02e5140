description: A format for structured data that is read without unpacking, with the compiler flatc
homepage: https://flatbuffers.dev
license: Apache-2.0
source:
  repository: https://github.com/google/flatbuffers.git
  tag: v{version}
  skip: '<22'
proven:
  23.5.26: { debian: trixie/flatbuffers }
headers: [flatbuffers/]
other-names: [flatc]
cmake:
  package: flatbuffers
  targets: [flatbuffers::flatbuffers]
  aliases: { flatbuffers: flatbuffers::flatbuffers, FlatBuffers::FlatBuffers: flatbuffers::flatbuffers }
pkg-config: [flatbuffers]
project:
  type: cmake
  cmake-options:
    FLATBUFFERS_BUILD_TESTS: false
    FLATBUFFERS_BUILD_FLATLIB: '{is_static}'
    FLATBUFFERS_BUILD_SHAREDLIB: '{is_shared}'
    FLATBUFFERS_LIBCXX_WITH_CLANG: false
cases:
  # Upstream gives the shared library another target. Both linkages get the usual one.
  - when: { platform: ['!windows'] }
    project:
      post-build:
        - |
          cat >> {build_directory}/lib/cmake/flatbuffers/flatbuffers-config.cmake <<'END'

          if(NOT TARGET flatbuffers::flatbuffers)
            add_library(flatbuffers::flatbuffers INTERFACE IMPORTED)
            set_property(TARGET flatbuffers::flatbuffers PROPERTY INTERFACE_LINK_LIBRARIES flatbuffers::flatbuffers_shared)
          endif()
          END
  # The target's flatc could not run here, so this machine's is built in its place.
  - when: { cross: true }
    tool-dependencies: { flatbuffers: '*' }
    project:
      cmake-options: { FLATBUFFERS_BUILD_FLATC: false }
