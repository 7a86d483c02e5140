#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

int main(void) {
  int error;
  PCRE2_SIZE offset;
  pcre2_code *code = pcre2_compile((PCRE2_SPTR) "\\d+(?=kg)", PCRE2_ZERO_TERMINATED, 0, &error, &offset, NULL);
  if (!code) return 1;
#ifdef NEEDY_FEATURE_JIT
  if (pcre2_jit_compile(code, PCRE2_JIT_COMPLETE) != 0) return 2;
#else
  if (pcre2_jit_compile(code, PCRE2_JIT_COMPLETE) == 0) return 2;
#endif
  pcre2_match_data *match = pcre2_match_data_create_from_pattern(code, NULL);
  if (pcre2_match(code, (PCRE2_SPTR) "3m 42kg", 7, 0, 0, match, NULL) != 1) return 3;
  if (pcre2_get_ovector_pointer(match)[0] != 3) return 4;
#ifdef NEEDY_FEATURE_UTF16
  if (!pcre2_compile_16(u"a+", 2, 0, &error, &offset, NULL)) return 5;
#endif
#ifdef NEEDY_FEATURE_UTF32
  if (!pcre2_compile_32(U"a+", 2, 0, &error, &offset, NULL)) return 6;
#endif
  return 0;
}
