#define SDL_MAIN_HANDLED
#include <SDL.h>

/* The build writes what it found into the installed SDL_config.h. */
#if defined(NEEDY_FEATURE_OPENGL) != defined(SDL_VIDEO_OPENGL) ||                \
    defined(NEEDY_FEATURE_X11) != defined(SDL_VIDEO_DRIVER_X11) ||               \
    defined(NEEDY_FEATURE_WAYLAND) != defined(SDL_VIDEO_DRIVER_WAYLAND) ||       \
    defined(NEEDY_FEATURE_ALSA) != defined(SDL_AUDIO_DRIVER_ALSA) ||             \
    defined(NEEDY_FEATURE_PULSEAUDIO) != defined(SDL_AUDIO_DRIVER_PULSEAUDIO) || \
    defined(NEEDY_FEATURE_DBUS) != defined(HAVE_DBUS_DBUS_H) || defined(NEEDY_FEATURE_UDEV) != defined(HAVE_LIBUDEV_H)
#error SDL was built with other features than were asked for
#endif

int main(void) {
  /* Drawing into memory needs no display, and no subsystem that would contact the desktop. */
  SDL_Surface *surface = SDL_CreateRGBSurfaceWithFormat(0, 4, 4, 32, SDL_PIXELFORMAT_ARGB8888);
  SDL_Renderer *renderer = SDL_CreateSoftwareRenderer(surface);
  if (!renderer) return 1;
  SDL_SetRenderDrawColor(renderer, 0x12, 0x34, 0x56, 0xFF);
  SDL_RenderClear(renderer);
  SDL_RenderPresent(renderer);
  return *(Uint32 *)surface->pixels != 0xFF123456;
}
