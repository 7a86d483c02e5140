description: Microsoft's support library for the C++ Core Guidelines
homepage: https://github.com/microsoft/GSL
license: MIT
source:
  repository: https://github.com/microsoft/GSL.git
  tag: v{version}
proven:
  4.0.0: { debian: trixie/ms-gsl }
# The headers are listed one by one, because the GNU Scientific Library also has a folder gsl/.
headers:
  - gsl/gsl
  - gsl/algorithm
  - gsl/assert
  - gsl/byte
  - gsl/narrow
  - gsl/pointers
  - gsl/span
  - gsl/span_ext
  - gsl/string_span
  - gsl/util
  - gsl/zstring # since 4.1
other-names: [gsl, microsoft-gsl]
# In vcpkg and Conan, gsl is the GNU Scientific Library.
vcpkg: ms-gsl
conan: ms-gsl
linkages: []
header-only: true
cmake:
  package: Microsoft.GSL
  targets: [Microsoft.GSL::GSL]
  aliases: { GSL: Microsoft.GSL::GSL }
project:
  type: cmake
  cmake-options: { GSL_TEST: false }
