#include <imgui.h>
#include <misc/cpp/imgui_stdlib.h>

#ifdef NEEDY_FEATURE_GLFW
#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <imgui_impl_glfw.h>
#endif
#if defined(NEEDY_FEATURE_SDL2) || defined(NEEDY_FEATURE_SDL2_RENDERER)
#define SDL_MAIN_HANDLED
#include <SDL.h>
#endif
#ifdef NEEDY_FEATURE_SDL2
#include <imgui_impl_sdl2.h>
#endif
#ifdef NEEDY_FEATURE_SDL2_RENDERER
#include <backends/imgui_impl_sdlrenderer2.h>
#endif
#ifdef NEEDY_FEATURE_OPENGL3
#include <imgui_impl_opengl3.h>
#endif

#if defined(NEEDY_FEATURE_FREETYPE) != defined(IMGUI_ENABLE_FREETYPE)
#error imconfig.h does not match the feature freetype
#endif

int main() {
  ImGui::CreateContext();
  ImGuiIO &io = ImGui::GetIO();
  io.IniFilename = nullptr;
  io.DisplaySize = ImVec2(640, 480);
  if (!io.Fonts->Build()) return 1;

  std::string text = "hello";
  ImGui::NewFrame();
  ImGui::InputText("greeting", &text);
  ImGui::GetForegroundDrawList()->AddText(ImVec2(10, 10), IM_COL32_WHITE, text.c_str());
  ImGui::Render();
  if (ImGui::GetDrawData()->TotalVtxCount < 4 * 5) return 2;

#ifdef NEEDY_FEATURE_GLFW
  glfwInitHint(GLFW_PLATFORM, GLFW_PLATFORM_NULL);
  if (!glfwInit()) return 3;
  glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
  if (!ImGui_ImplGlfw_InitForOther(glfwCreateWindow(64, 64, "test", nullptr, nullptr), true)) return 4;
  ImGui_ImplGlfw_Shutdown();
#endif
#ifdef NEEDY_FEATURE_SDL2_RENDERER
  SDL_Surface *surface = SDL_CreateRGBSurfaceWithFormat(0, 64, 64, 32, SDL_PIXELFORMAT_ARGB8888);
  if (!ImGui_ImplSDLRenderer2_Init(SDL_CreateSoftwareRenderer(surface))) return 5;
  if (!ImGui_ImplSDLRenderer2_CreateFontsTexture()) return 6;
  ImGui_ImplSDLRenderer2_Shutdown();
#endif

  // These backends need a display to run, so they are only linked.
#ifdef NEEDY_FEATURE_SDL2
  [[maybe_unused]] void (*volatile sdl2)() = &ImGui_ImplSDL2_NewFrame;
#endif
#ifdef NEEDY_FEATURE_OPENGL3
  [[maybe_unused]] void (*volatile opengl3)() = &ImGui_ImplOpenGL3_NewFrame;
#endif
  ImGui::DestroyContext();
}
