description: Windows, sound and input for games, on many systems
homepage: https://www.libsdl.org
license: Zlib
source:
  repository: https://github.com/libsdl-org/SDL.git
  tag: release-{version}
  download: https://github.com/libsdl-org/SDL/releases/download/release-{version}/SDL2-{version}.tar.gz
  skip: '<2.24 || >=3' # Before 2.24 the options and the CMake package differ, and SDL 3 is another library.
proven:
  2.32.4: { debian: trixie/libsdl2 }
headers: [SDL2/, SDL.h]
other-names: [sdl, libsdl2]
conan: sdl
cmake:
  package: SDL2
  targets: [SDL2::SDL2]
  names: [SDL]
  aliases:
    SDL2: SDL2::SDL2
    SDL2-static: SDL2::SDL2
    SDL2::SDL2-static: SDL2::SDL2
    SDL2main: SDL2::SDL2main
pkg-config: [sdl2]
project:
  type: cmake
  cmake-options:
    SDL_SHARED: '{is_shared}'
    SDL_STATIC: '{is_static}'
    SDL_TEST: false
    SDL_CCACHE: false
    SDL_RPATH: false
    SDL_CMAKE_DEBUG_POSTFIX: ''
    SDL_ARTS: false
    SDL_ESD: false
    SDL_JACK: false
    SDL_NAS: false
    SDL_OSS: false
    SDL_PIPEWIRE: false
    SDL_SNDIO: false
    SDL_LIBSAMPLERATE: false
    SDL_IBUS: false
    SDL_KMSDRM: false
    SDL_RPI: false
    SDL_VIVANTE: false
    SDL_WAYLAND_LIBDECOR: false
    SDL_HIDAPI_LIBUSB: false
# SDL loads the system's libraries when a program runs, so only the build needs their development packages.
features:
  opengl:
    description: OpenGL and OpenGL ES contexts and renderers
    default: true
    switches: [SDL_OPENGL, SDL_OPENGLES]
    conan: [opengl]
  x11:
    description: Windows on Linux through the system's X11
    default: true
    conan: [x11]
  alsa:
    description: Sound on Linux through the system's ALSA
    default: true
    conan: [alsa]
  wayland:
    description: Windows on Linux through the system's Wayland
    requires: [opengl]
    conan: [wayland]
  pulseaudio:
    description: Sound on Linux through the system's PulseAudio
    conan: [pulse]
  dbus:
    description: Uses the system's D-Bus on Linux, to hold off the screen saver for example
  udev:
    description: Notices new devices on Linux through the system's udev
cases:
  - when: { platform: [linux] }
    project:
      cmake-options:
        {
          SDL_X11: false,
          SDL_ALSA: false,
          SDL_WAYLAND: false,
          SDL_PULSEAUDIO: false,
          SDL_DBUS: false,
          SDL_LIBUDEV: false,
        }
  - when: { platform: [linux], features: [opengl] }
    system-dependencies: [gl, egl, glesv1_cm, glesv2]
  - when: { platform: [linux], features: [x11] }
    system-dependencies: [x11, xcb, xext, xcursor, xi, xfixes, xrandr, xrender, xscrnsaver]
    project:
      cmake-options: { SDL_X11: true }
  - when: { platform: [linux], features: [alsa] }
    system-dependencies: [alsa]
    project:
      cmake-options: { SDL_ALSA: true }
  - when: { platform: [linux], features: [wayland] }
    programs: [wayland-scanner]
    system-dependencies: [wayland-client, wayland-cursor, wayland-egl, xkbcommon]
    project:
      cmake-options: { SDL_WAYLAND: true }
  - when: { platform: [linux], features: [pulseaudio] }
    system-dependencies: [libpulse]
    project:
      cmake-options: { SDL_PULSEAUDIO: true }
  - when: { platform: [linux], features: [dbus] }
    system-dependencies: [dbus-1]
    project:
      cmake-options: { SDL_DBUS: true }
  - when: { platform: [linux], features: [udev] }
    system-dependencies: [libudev]
    project:
      cmake-options: { SDL_LIBUDEV: true }
