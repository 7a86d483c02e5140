description: Reads INI files, in C or through a C++ class
homepage: https://github.com/benhoyt/inih
license: BSD-3-Clause
source:
  repository: https://github.com/benhoyt/inih.git
  tag: r{version}
proven:
  '59': { debian: trixie/libinih }
headers: [ini.h, INIReader.h]
other-names: [libinih, inireader]
cmake:
  targets: [needy::inih]
  names: [unofficial-inih]
  aliases:
    inih::inih: [needy::inih]
    inih::libinih: needy::inih
    unofficial::inih::libinih: needy::inih
pkg-config: [inih]
project:
  type: meson
  meson-options: { distro_install: true }
  # No option leaves out the tests and the example, so their build files are emptied.
  post-clean:
    - cmake -E rm -f tests/meson.build examples/meson.build
    - cmake -E touch tests/meson.build examples/meson.build
features:
  cpp:
    description: The C++ class INIReader
    default: true
    conan: [with_inireader]
    cmake:
      targets: [needy::inih::INIReader]
      aliases:
        inih::inih: [needy::inih::INIReader]
        inih::inireader: needy::inih::INIReader
        unofficial::inih::inireader: needy::inih::INIReader
    pkg-config: [INIReader]
    project:
      meson-options: { with_INIReader: true }
    without:
      project:
        meson-options: { with_INIReader: false }
