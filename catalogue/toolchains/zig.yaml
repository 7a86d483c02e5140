description: Zig's Clang, LLD and libc++, which on Linux build for glibc 2.17
homepage: https://ziglang.org
library:
  conda:
    linux:x86_64: ['zig={version}']
    linux:aarch64: ['zig={version}']
    macos:arm64: ['zig={version}']
    macos:x86_64: ['zig={version}']
  keep: [bin/*zig, lib/zig, lib/*.so.*, lib/*.dylib, share/licenses]
# The first entry that names a machine counts, so "host" is left with Linux.
toolchains:
  macos:arm64:
    cc: bin/zig cc -target aarch64-macos
    cxx: bin/zig c++ -target aarch64-macos
  macos:x86_64:
    cc: bin/zig cc -target x86_64-macos
    cxx: bin/zig c++ -target x86_64-macos
  host:
    cc: bin/zig cc -target {architecture}-linux-gnu.2.17
    cxx: bin/zig c++ -target {architecture}-linux-gnu.2.17
