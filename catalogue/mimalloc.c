#include <mimalloc.h>
#include <stdlib.h>

int main(void) {
  char *own = mi_zalloc(100);
  if (!own || own[99] != 0 || mi_usable_size(own) < 100) return 1;
  mi_free(own);

  char *plain = calloc(1, 100);
  bool is_replaced = mi_is_in_heap_region(plain);
  free(plain);
#ifdef NEEDY_FEATURE_OVERRIDE
  return is_replaced ? 0 : 2;
#else
  return is_replaced ? 2 : 0;
#endif
}
