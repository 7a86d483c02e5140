description: Dear ImGui, an immediate-mode user interface for tools and games
homepage: https://github.com/ocornut/imgui
license: MIT
source:
  repository: https://github.com/ocornut/imgui.git
  tag: v{version}
  skip: '<1.89.6' # Earlier versions name the SDL backends differently.
proven:
  1.90.1: { debian: trixie/imgui }
headers:
  - imgui.h
  - imgui_internal.h
  - imgui_stdlib.h
  - imgui_impl_glfw.h
  - imgui_impl_opengl3.h
  - imgui_impl_sdl2.h
  - imgui_impl_sdlrenderer2.h
other-names: [dear-imgui]
cmake:
  aliases:
    imgui: needy::imgui
    imgui::imgui: needy::imgui
# Dear ImGui has no build system, so the wanted files are gathered in one folder. A header from a subfolder is installed
# both there and at the top, because programs include it in both ways.
project:
  type: source
  source-directory: library
  environment:
    CPPFLAGS: '{current} -DGLFW_INCLUDE_NONE'
    CXXFLAGS: '-O2 {current}'
  configure-steps:
    - cmake -E make_directory library/backends library/misc/cpp
    - cmake -E copy imgui.cpp imgui_demo.cpp imgui_draw.cpp imgui_tables.cpp imgui_widgets.cpp library
    - cmake -E copy imgui.h imgui_internal.h imconfig.h imstb_rectpack.h imstb_textedit.h imstb_truetype.h library
    - cmake -E copy misc/cpp/imgui_stdlib.cpp misc/cpp/imgui_stdlib.h library
    - cmake -E copy misc/cpp/imgui_stdlib.h library/misc/cpp
features:
  glfw:
    description: The backend for GLFW's windows and input
    dependencies: { glfw: '*' }
    vcpkg: [glfw-binding]
    project:
      configure-steps:
        - cmake -E copy backends/imgui_impl_glfw.cpp backends/imgui_impl_glfw.h library
        - cmake -E copy backends/imgui_impl_glfw.h library/backends
  sdl2:
    description: The backend for SDL 2's windows and input
    dependencies: { sdl2: '*' }
    vcpkg: [sdl2-binding]
    project:
      configure-steps:
        - cmake -E copy backends/imgui_impl_sdl2.cpp backends/imgui_impl_sdl2.h library
        - cmake -E copy backends/imgui_impl_sdl2.h library/backends
  sdl2-renderer:
    description: The backend that draws with SDL 2's renderer
    dependencies: { sdl2: '*' }
    vcpkg: [sdl2-renderer-binding]
    project:
      configure-steps:
        - cmake -E copy backends/imgui_impl_sdlrenderer2.cpp backends/imgui_impl_sdlrenderer2.h library
        - cmake -E copy backends/imgui_impl_sdlrenderer2.h library/backends
  opengl3:
    description: The backend that draws with OpenGL 3, which it loads when the program runs
    vcpkg: [opengl3-binding]
    project:
      configure-steps:
        - cmake -E copy backends/imgui_impl_opengl3.cpp backends/imgui_impl_opengl3.h library
        - cmake -E copy backends/imgui_impl_opengl3_loader.h library
        - cmake -E copy backends/imgui_impl_opengl3.h library/backends
  freetype:
    description: Draws fonts with FreeType
    dependencies: { freetype: '*' }
    project:
      configure-steps:
        - cmake -E make_directory library/misc/freetype
        - cmake -E copy misc/freetype/imgui_freetype.cpp misc/freetype/imgui_freetype.h library
        - cmake -E copy misc/freetype/imgui_freetype.h library/misc/freetype
        - 'cmake -E echo "#define IMGUI_ENABLE_FREETYPE" >> library/imconfig.h'
