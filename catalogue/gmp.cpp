#include <gmp.h>

#include <cstring>
#ifdef NEEDY_FEATURE_CXX
#include <gmpxx.h>

#include <sstream>
#endif

int main() {
  char digits[64];
  mpz_t number;
  mpz_init(number);
  mpz_ui_pow_ui(number, 2, 100);
  if (std::strcmp(mpz_get_str(digits, 10, number), "1267650600228229401496703205376") != 0) return 1;
#ifdef NEEDY_FEATURE_CXX
  std::ostringstream text;
  text << mpq_class(1, 3) + mpq_class(1, 6);
  if (text.str() != "1/2") return 2;
#endif
}
