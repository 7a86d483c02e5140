description: Compresses data in the bzip2 format
homepage: https://sourceware.org/bzip2/
license: bzip2-1.0.6
language: c
source:
  repository: https://sourceware.org/git/bzip2.git
  tag: 'bzip2-{version}'
  download: https://sourceware.org/pub/bzip2/bzip2-{version}.tar.gz
  skip: '<1.0.6'
proven:
  1.0.8: { debian: trixie/bzip2 }
headers: [bzlib.h]
other-names: [bz2, libbz2]
patches: [patches/bzip2-cmake.patch]
cmake:
  package: BZip2
  targets: [BZip2::BZip2]
  aliases: { bz2: BZip2::BZip2 }
project: { type: cmake }
