description: Opens windows for OpenGL and Vulkan, and reads input
homepage: https://www.glfw.org
license: Zlib
language: c
source:
  repository: https://github.com/glfw/glfw.git
  tag: '{version}'
  skip: '<3.3'
proven:
  '3.4': { debian: trixie/glfw3 }
headers: [GLFW/]
other-names: [glfw3]
vcpkg: glfw3
cmake:
  package: glfw3
  targets: [glfw]
  aliases:
    glfw::glfw: glfw
pkg-config: [glfw3]
project:
  type: cmake
  cmake-options:
    GLFW_BUILD_EXAMPLES: false
    GLFW_BUILD_TESTS: false
    GLFW_BUILD_DOCS: false
features:
  x11:
    description: Windows on Linux through the system's X11
    default: true
    switches: [GLFW_BUILD_X11]
    conan: [with_x11]
  wayland:
    description: Windows on Linux through the system's Wayland, from version 3.4
    switches: [GLFW_BUILD_WAYLAND]
    conan: [with_wayland]
cases:
  - when: { platform: [linux], features: [x11] }
    system-dependencies: [x11, xext, xcursor, xi, xinerama, xrandr, xrender, xfixes]
  - when: { platform: [linux], features: [wayland] }
    programs: [wayland-scanner]
    system-dependencies: [wayland-client, wayland-cursor, wayland-egl, xkbcommon]
