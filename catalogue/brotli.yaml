description: Compresses data in the Brotli format
homepage: https://github.com/google/brotli
license: MIT
language: c
source:
  repository: https://github.com/google/brotli.git
  tag: 'v{version}'
  # Earlier versions ignore BUILD_SHARED_LIBS, and give the static libraries names that their .pc files don't know.
  skip: '<1.1'
proven:
  1.1.0: { debian: trixie/brotli }
headers: [brotli/]
other-names: [libbrotli]
cmake:
  names: [unofficial-brotli]
  aliases:
    brotli::brotli: needy::brotli
    brotli::brotlicommon: needy::brotli::libbrotlicommon
    brotli::brotlidec: needy::brotli::libbrotlidec
    brotli::brotlienc: needy::brotli::libbrotlienc
    unofficial::brotli::brotlicommon: needy::brotli::libbrotlicommon
    unofficial::brotli::brotlidec: needy::brotli::libbrotlidec
    unofficial::brotli::brotlienc: needy::brotli::libbrotlienc
    brotlicommon: needy::brotli::libbrotlicommon
    brotlidec: needy::brotli::libbrotlidec
    brotlienc: needy::brotli::libbrotlienc
pkg-config: [libbrotlienc, libbrotlidec, libbrotlicommon]
project:
  type: cmake
  cmake-options: { BROTLI_DISABLE_TESTS: true, BROTLI_BUILD_TOOLS: false }
cases:
  - when: { platform: ['!windows'] }
    project:
      # The encoder calls log2, which its .pc file doesn't say.
      post-build:
        - cd {build_directory}/lib/pkgconfig
        - "grep -q '^Libs.private' libbrotlienc.pc || echo 'Libs.private: -lm' >> libbrotlienc.pc"
