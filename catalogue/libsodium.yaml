description: Encryption, signatures and password hashing that are hard to misuse
homepage: https://libsodium.org
license: ISC
language: c
source:
  repository: https://github.com/jedisct1/libsodium.git
  tag: '{version}-RELEASE'
proven:
  1.0.18: { debian: trixie/libsodium, commit: 1.0.18 }
headers: [sodium.h, sodium/]
other-names: [sodium]
programs: [autoreconf, automake]
cmake:
  names: [sodium, unofficial-sodium]
  aliases:
    sodium: needy::libsodium
    unofficial-sodium::sodium: needy::libsodium
    libsodium::libsodium: needy::libsodium
pkg-config: [libsodium]
project:
  type: autotools
  # autogen.sh would download config.guess and config.sub.
  post-clean: [autoreconf --force --install]
  configure-args: [--disable-dependency-tracking]
