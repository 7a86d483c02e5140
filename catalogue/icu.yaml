description: Unicode text, and the formats and sorting orders of the world's languages
homepage: https://icu.unicode.org
license: Unicode-3.0
heavy: true
source:
  repository: https://github.com/unicode-org/icu.git
  tag: release-{version:-}
  download: https://github.com/unicode-org/icu/releases/download/release-{version:-}/icu4c-{version:_}-src.tgz
  skip: '<64 || >=78' # From 78 on, tags and archives are named differently.
proven:
  '76.1':
    debian: trixie/icu
    checksum: sha256:dfacb46bfe4747410472ce3e1144bf28a102feeaa4e3875bac9b4c6cf30f4f3e
headers: [unicode/]
other-names: [icu4c, libicu]
cmake:
  package: ICU
  components: [i18n, uc, data]
  targets: [ICU::i18n, ICU::uc, ICU::data]
  aliases:
    icu::icu: [ICU::i18n, ICU::uc, ICU::data]
pkg-config: [icu-i18n, icu-uc]
project:
  type: autotools
  root: source
  configure-args: [--disable-tests, --disable-samples, --disable-extras, --disable-layoutex, --disable-icu-config]
  # ICU doesn't use Libtool, and so ignores --with-pic.
  environment: { CPPFLAGS: '{current} -fPIC' }
