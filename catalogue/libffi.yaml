description: Calls functions whose signatures are known only when the program runs
homepage: https://sourceware.org/libffi/
license: MIT
language: c
source:
  repository: https://github.com/libffi/libffi.git
  tag: v{version}
  skip: '<3.3'
proven:
  3.4.8: { debian: trixie/libffi }
headers: [ffi.h, ffitarget.h]
other-names: [ffi]
programs: [autoreconf, automake, libtoolize]
# configure.ac uses a macro that comes with libltdl's development files.
system-dependencies: [{ header: ltdl.h }]
cmake:
  names: [ffi, unofficial-libffi]
  aliases:
    libffi::libffi: needy::libffi
    unofficial::libffi::libffi: needy::libffi
pkg-config: [libffi]
project:
  type: autotools
  configure-args:
    [--disable-docs, --disable-builddir, --disable-multi-os-directory, --enable-portable-binary, --without-gcc-arch]
