description: GCC and binutils with a glibc 2.17 sysroot, as conda-forge builds them
homepage: https://gcc.gnu.org
# GCC 15 compiles C as C23 by default, which many released libraries do not survive.
version: '14'
library:
  conda:
    linux:x86_64: ['gxx_impl_linux-64={version}', sysroot_linux-64=2.17]
    linux:aarch64: ['gxx_impl_linux-aarch64={version}', sysroot_linux-aarch64=2.17]
  # GCC itself uses zstd, which a library's build must not find.
  keep: ['!include', '!bin/*zstd*', '!lib/libzstd.so', '!lib/cmake', '!lib/pkgconfig']
toolchains:
  host:
    cc: bin/{architecture}-conda-linux-gnu-gcc
    cxx: bin/{architecture}-conda-linux-gnu-g++
    sysroot: '{architecture}-conda-linux-gnu/sysroot'
