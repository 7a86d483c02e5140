description: The Meson build system, with its own Python and Ninja
homepage: https://mesonbuild.com
library:
  conda:
    linux:x86_64: ['meson={version}']
    linux:aarch64: ['meson={version}']
    macos:arm64: ['meson={version}']
    macos:x86_64: ['meson={version}']
  # The programs of Python's own dependencies, such as openssl and ld, stay off the PATH of builds.
  keep: [bin/meson, bin/ninja, bin/python3*, '!bin/*-config', lib/python3*, lib/*.so*, lib/*.dylib, share/licenses]
