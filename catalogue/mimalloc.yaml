description: A fast memory allocator that can replace malloc
homepage: https://microsoft.github.io/mimalloc/
license: MIT
language: c
source:
  repository: https://github.com/microsoft/mimalloc.git
  tag: v{version}
proven:
  2.0.9: { debian: bookworm/mimalloc }
headers: [mimalloc.h, mimalloc-new-delete.h, mimalloc-override.h]
cmake:
  package: mimalloc
  targets: [mimalloc]
  # Upstream names the target after the linkage, so each name stands for the other.
  aliases: { mimalloc: mimalloc-static, mimalloc-static: mimalloc }
pkg-config: [mimalloc]
project:
  type: cmake
  cmake-options:
    MI_BUILD_SHARED: '{is_shared}'
    MI_BUILD_STATIC: '{is_static}'
    MI_BUILD_OBJECT: false
    MI_BUILD_TESTS: false
    MI_INSTALL_TOPLEVEL: true
features:
  override:
    description: Replaces malloc and free in the whole program
    default: true
    switches: [MI_OVERRIDE]
    conan: [override]
