description: A key-value store in a memory-mapped file, with transactions
homepage: https://www.symas.com/mdb
license: OLDAP-2.8
language: c
source:
  repository: https://git.openldap.org/openldap/openldap.git
  tag: LMDB_{version}
  download: https://git.openldap.org/openldap/openldap/-/archive/LMDB_{version}/openldap-LMDB_{version}.tar.gz
proven:
  0.9.31: { debian: trixie/lmdb }
headers: [lmdb.h]
other-names: [liblmdb]
cmake:
  names: [unofficial-lmdb]
  aliases:
    lmdb::lmdb: needy::lmdb
    unofficial::lmdb::lmdb: needy::lmdb
# LMDB's Makefile makes a static library that is not position-independent, and a shared one without a soname.
project:
  type: source
  source-directory: library
  header-directory: public
  environment:
    CFLAGS: '-O2 {current}'
  configure-steps:
    - cmake -E make_directory library public
    - cmake -E copy mdb.c midl.c midl.h library
    - cmake -E copy lmdb.h public
