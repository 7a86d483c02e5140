description: Google's library for logs and run-time checks
homepage: https://github.com/google/glog
license: BSD-3-Clause
source:
  repository: https://github.com/google/glog.git
  tag: v{version}
proven:
  0.6.0: { debian: trixie/google-glog }
headers: [glog/]
other-names: [google-glog]
cmake:
  package: glog
  targets: [glog::glog]
  aliases: { glog: glog::glog }
pkg-config: [libglog]
project:
  type: cmake
  cmake-options:
    WITH_GTEST: false
    WITH_PKGCONFIG: true
    WITH_UNWIND: false
    BUILD_EXAMPLES: false
features:
  gflags:
    description: Takes its settings from the command line, through gflags
    default: true
    dependencies: { gflags: '>=2.2.2' }
    switches: [WITH_GFLAGS]
    conan: [with_gflags]
    project:
      # glog's headers include those of gflags, which its .pc file doesn't say.
      post-build: ['echo Requires: gflags >> {build_directory}/lib/pkgconfig/libglog.pc']
cases:
  - when: { version: '>=0.7' }
    project:
      cmake-options: { WITH_UNWIND: none }
