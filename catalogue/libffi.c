#include <ffi.h>

static double scale(int count, double size) { return count * size; }

int main(void) {
  ffi_cif call;
  ffi_type *types[] = {&ffi_type_sint, &ffi_type_double};
  int count = 4;
  double size = 10.5, result = 0;
  void *values[] = {&count, &size};
  if (ffi_prep_cif(&call, FFI_DEFAULT_ABI, 2, &ffi_type_double, types) != FFI_OK) return 1;
  ffi_call(&call, FFI_FN(scale), &result, values);
  return result != 42;
}
