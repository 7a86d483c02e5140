description: Makes C++ code callable from Python, and the reverse
homepage: https://github.com/pybind/pybind11
license: BSD-3-Clause
source:
  repository: https://github.com/pybind/pybind11.git
  tag: v{version}
  skip: '<2.6'
proven:
  2.10.3: { debian: bookworm/pybind11 }
headers: [pybind11/]
linkages: []
header-only: true
# The CMake package finds the Python of the project that uses it, so the installation is tied to no Python.
cmake:
  package: pybind11
  targets: [pybind11::embed]
project:
  type: cmake
  cmake-options:
    PYBIND11_TEST: false
    PYBIND11_INSTALL: true
    PYBIND11_NOPYTHON: true
