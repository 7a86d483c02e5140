#include <gsl/narrow>
#include <gsl/span>

int main() {
  const int numbers[] = {1, 20, 300};
  const auto rest = gsl::span<const int>(numbers).subspan(1);
  if (gsl::narrow<unsigned char>(rest[0]) != 20) return 1;
  try {
    gsl::narrow<unsigned char>(rest[1]);
  } catch (const gsl::narrowing_error&) {
    return 0;
  }
  return 2;
}
