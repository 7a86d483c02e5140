description: Vectors and matrices for graphics, in the manner of GLSL
homepage: https://github.com/g-truc/glm
license: MIT
source:
  repository: https://github.com/g-truc/glm.git
  tag: '{version}'
proven:
  0.9.9.8: { debian: trixie/glm }
headers: [glm/]
linkages: []
header-only: true
cmake:
  package: glm
  targets: [glm::glm]
  aliases:
    glm: glm::glm
    glm::glm-header-only: glm::glm
cases:
  - when: { version: '>=1' }
    project:
      type: cmake
      cmake-options: { GLM_BUILD_LIBRARY: false, GLM_BUILD_TESTS: false, GLM_BUILD_INSTALL: true }
  # These versions install nothing.
  - when: { version: '<1' }
    patches: [patches/glm-install.patch]
    project:
      type: cmake
      root: install
