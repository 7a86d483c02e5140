description: Arithmetic on integers, fractions and floats of any size
homepage: https://gmplib.org
license: LGPL-3.0-or-later OR GPL-2.0-or-later
# GMP has no git repository, so only the proven versions and exact ones can be asked for.
source:
  download: https://ftp.gnu.org/gnu/gmp/gmp-{version}.tar.xz
proven:
  6.3.0: { debian: trixie/gmp }
headers: [gmp.h, gmpxx.h]
other-names: [libgmp, gmpxx]
programs: [m4]
cmake:
  aliases:
    gmp::gmp: needy::gmp
    gmp::libgmp: needy::gmp
    GMP::GMP: needy::gmp
pkg-config: [gmp]
project:
  type: autotools
  post-clean:
    # GMP's own config.guess names the exact processor, and the library would then fail on older machines.
    - cp configfsf.guess config.guess
    # configure tests the compiler with a call that is not valid C23, which GCC 15 takes by default.
    - sed '/^void g()/s/()/(int a, t1 const *b, t1 c, t2 d, t1 const *e, int f)/' configure > mended && mv mended configure
    # The manual is not built.
    - "mkdir -p doc && echo 'all install:' > doc/Makefile.in"
  configure-args: [--without-readline]
features:
  cxx:
    description: The C++ classes of gmpxx.h
    default: true
    switches: [--enable-cxx]
    conan: [enable_cxx]
    cmake:
      targets: [needy::gmp::gmpxx]
      aliases: { gmp::gmpxx: needy::gmp::gmpxx }
    pkg-config: [gmpxx]
cases:
  # The library holds code for each x86 processor, and chooses when the program runs.
  - when: { architecture: [x86_64], platform: [linux] }
    project:
      configure-args: [--enable-fat]
