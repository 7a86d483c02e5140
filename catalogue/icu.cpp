#include <unicode/numberformatter.h>
#include <unicode/unistr.h>

int main() {
  // Both results come from ICU's data.
  if (icu::UnicodeString(u"i").toUpper(icu::Locale("tr")) != icu::UnicodeString(u"\u0130")) return 1;
  UErrorCode status = U_ZERO_ERROR;
  const auto text = icu::number::NumberFormatter::withLocale("de").formatDouble(1234.5, status).toString(status);
  return U_FAILURE(status) || text != icu::UnicodeString(u"1.234,5");
}
