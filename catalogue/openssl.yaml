description: TLS and general cryptography
homepage: https://openssl-library.org
license: Apache-2.0
language: c
source:
  repository: https://github.com/openssl/openssl.git
  tag: 'openssl-{version}'
  download: https://github.com/openssl/openssl/releases/download/openssl-{version}/openssl-{version}.tar.gz
  skip: '<3'
proven:
  3.0.20:
    debian: bookworm/openssl
    checksum: sha256:c80a01dfc70ece4dc21168932c37739042d404d46ccc81a5986dd75314ecda6f
headers: [openssl/]
other-names: [libssl, libcrypto]
programs: [perl]
cmake:
  package: OpenSSL
  targets: [OpenSSL::SSL, OpenSSL::Crypto]
  aliases: { openssl::openssl: [OpenSSL::SSL, OpenSSL::Crypto] }
pkg-config: [openssl, libssl, libcrypto]
project:
  type: custom
  environment:
    # These two folders are compiled into the library. OpenSSL would put them in the build directory, which another
    # machine doesn't have. The first holds the trusted certificates and openssl.cnf, and the second is searched for
    # engines and providers. The legacy provider is built in, so it needs no file there.
    OPENSSL_DIRECTORY: /etc/ssl
    OPENSSL_PLUGINS: /usr/local/lib
    # Configure's name for the target. If no case below gives one, Configure guesses it from this machine.
    OPENSSL_TARGET: ''
    # The library would otherwise hold the time of its build.
    SOURCE_DATE_EPOCH: '0'
cases:
  - when: { platform: [linux, android], cross: true }
    project: { environment: { OPENSSL_TARGET: linux-generic32 } }
  - when: { platform: [linux, android], architecture: [x86_64] }
    project: { environment: { OPENSSL_TARGET: linux-x86_64 } }
  - when: { platform: [linux], architecture: [i386, i486, i586, i686] }
    project: { environment: { OPENSSL_TARGET: linux-x86 } }
  - when: { platform: [linux, android], architecture: [aarch64, arm64] }
    project: { environment: { OPENSSL_TARGET: linux-aarch64 } }
  - when: { platform: [linux, android], architecture: [arm, armv6, armv6l, armv7, armv7l] }
    project: { environment: { OPENSSL_TARGET: linux-armv4 } }
  - when: { platform: [linux], architecture: [riscv64, s390x] }
    project: { environment: { OPENSSL_TARGET: 'linux64-{architecture}' } }
  - when: { platform: [linux], architecture: [ppc64le, powerpc64le] }
    project: { environment: { OPENSSL_TARGET: linux-ppc64le } }
  - when: { platform: [macos] }
    project: { environment: { OPENSSL_TARGET: 'darwin64-{architecture}-cc' } }
  - when: { platform: [ios, tvos] }
    project: { environment: { OPENSSL_TARGET: ios64-xcrun } }
  - when: { platform: [iossimulator, tvossimulator] }
    project: { environment: { OPENSSL_TARGET: iossimulator-xcrun } }
  - when: { platform: [windows] }
    project:
      # On Windows any user may create /etc/ssl, and so choose whom the library trusts.
      environment:
        OPENSSL_TARGET: mingw
        OPENSSL_DIRECTORY: C:/Program Files/Common Files/SSL
        OPENSSL_PLUGINS: C:/Program Files/OpenSSL/lib
  - when: { platform: [windows], architecture: [x86_64] }
    project: { environment: { OPENSSL_TARGET: mingw64 } }
  - when: { platform: ['!windows'] }
    project:
      build-steps: &make # Configure drops its own -O3 if CFLAGS is set.
        - >-
          CFLAGS="-O3 $CFLAGS" perl Configure $OPENSSL_TARGET --prefix={build_directory} --libdir=lib
          no-tests no-module no-makedepend $([ {linkage} = shared ] || echo no-shared)
        - >-
          set -- "OPENSSLDIR=$OPENSSL_DIRECTORY" "ENGINESDIR=$OPENSSL_PLUGINS/engines-3"
          "MODULESDIR=$OPENSSL_PLUGINS/ossl-modules"
        # Without this, a shared build compiles everything a second time for the static libraries.
        - '[ {linkage} = static ] || set -- "$@" LIBS= INSTALL_LIBS='
        - make -j{build_concurrency} "$@" build_libs
        - make "$@" install_dev
  - when: { platform: [windows], cross: true }
    project: { build-steps: *make }
  - when: { platform: [windows], cross: false }
    programs: [nasm]
    project:
      build-steps:
        - if {linkage}==shared (set KIND=shared) else (set KIND=no-shared)
        - perl Configure --prefix="{build_directory}" --libdir=lib no-tests no-module no-makedepend %KIND%
        - nmake install_dev
