#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#ifndef NEEDY_FEATURE_X11
#define NEEDY_FEATURE_X11 0
#endif
#ifndef NEEDY_FEATURE_WAYLAND
#define NEEDY_FEATURE_WAYLAND 0
#endif

int main(void) {
  int width = 0;
  if (glfwPlatformSupported(GLFW_PLATFORM_X11) != NEEDY_FEATURE_X11) return 1;
  if (glfwPlatformSupported(GLFW_PLATFORM_WAYLAND) != NEEDY_FEATURE_WAYLAND) return 2;
  /* The null platform needs no display. */
  glfwInitHint(GLFW_PLATFORM, GLFW_PLATFORM_NULL);
  if (!glfwInit()) return 3;
  glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
  GLFWwindow *window = glfwCreateWindow(320, 200, "test", NULL, NULL);
  if (!window) return 4;
  glfwGetWindowSize(window, &width, NULL);
  glfwTerminate();
  return width != 320;
}
