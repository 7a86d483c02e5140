#include <double-conversion/double-conversion.h>

#include <cstring>

int main() {
  char text[32];
  double_conversion::StringBuilder builder(text, sizeof text);
  double_conversion::DoubleToStringConverter::EcmaScriptConverter().ToShortest(0.1 + 0.2, &builder);
  return std::strcmp(builder.Finalize(), "0.30000000000000004") == 0 ? 0 : 1;
}
