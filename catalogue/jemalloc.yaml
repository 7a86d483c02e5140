description: A malloc that avoids fragmentation and scales to many threads
homepage: https://jemalloc.net
license: BSD-2-Clause
source:
  repository: https://github.com/jemalloc/jemalloc.git
  tag: '{version}'
  download: https://github.com/jemalloc/jemalloc/releases/download/{version}/jemalloc-{version}.tar.bz2
  skip: '<5.2'
proven:
  5.3.0: { debian: trixie/jemalloc }
headers: [jemalloc/]
cmake:
  aliases:
    jemalloc::jemalloc: needy::jemalloc
pkg-config: [jemalloc]
project:
  type: autotools
  # jemalloc would build two archives, and only libjemalloc_pic.a could go into a shared library. These settings make
  # one libjemalloc.a that can.
  configure-args: [--disable-doc, EXTRA_CFLAGS=-fPIC, EXTRA_CXXFLAGS=-fPIC]
  environment: { GNUMAKEFLAGS: STATIC_LIBS=lib/libjemalloc.a }
features:
  profiling:
    description: Heap profiles
    switches: [--enable-prof]
    conan: [enable_prof]
cases:
  - when: { platform: [linux] }
    project:
      post-build: ["echo 'Libs.private: -lm -ldl -pthread' >> {build_directory}/lib/pkgconfig/jemalloc.pc"]
  # jemalloc takes the building machine's page size, and fails on a machine with larger pages. These are 64 KiB at most.
  - when: { platform: [linux], architecture: [aarch64] }
    project:
      configure-args: [--with-lg-page=16]
