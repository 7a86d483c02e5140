#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

#include <jemalloc/jemalloc.h>

#ifndef NEEDY_FEATURE_PROFILING
#define NEEDY_FEATURE_PROFILING 0
#endif

int main(void) {
  bool profiling;
  uint64_t allocated;
  size_t size = sizeof profiling;
  if (mallctl("config.prof", &profiling, &size, NULL, 0) != 0 || profiling != NEEDY_FEATURE_PROFILING) return 1;

  /* jemalloc counts this block only if it has replaced the C library's malloc. */
  void *volatile block = malloc(1 << 20);
  size = sizeof allocated;
  if (mallctl("thread.allocated", &allocated, &size, NULL, 0) != 0 || allocated < 1 << 20) return 2;
  free(block);
  return 0;
}
