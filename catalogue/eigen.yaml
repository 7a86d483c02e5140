description: Linear algebra in C++ templates
homepage: https://eigen.tuxfamily.org
license: MPL-2.0
source:
  repository: https://gitlab.com/libeigen/eigen.git
  tag: '{version}'
  skip: '<3.3'
proven:
  3.4.0: { debian: trixie/eigen3 }
headers: [Eigen/, eigen3/, unsupported/Eigen/]
other-names: [eigen3]
vcpkg: eigen3
linkages: []
header-only: true
cmake:
  package: Eigen3
  targets: [Eigen3::Eigen]
  aliases:
    eigen: Eigen3::Eigen
pkg-config: [eigen3]
project:
  type: cmake
  cmake-options:
    EIGEN_BUILD_DOC: false
    EIGEN_BUILD_DEMOS: false
    EIGEN_BUILD_TESTING: false
    EIGEN_BUILD_BLAS: false
    EIGEN_BUILD_LAPACK: false
    EIGEN_BUILD_PKGCONFIG: true
    CMAKE_Fortran_COMPILER: NOTFOUND # Only the BLAS and LAPACK folders look for one, and they are not installed.
