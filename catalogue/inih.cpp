#include <cstring>
#include <ini.h>
#ifdef NEEDY_FEATURE_CPP
#include <INIReader.h>
#endif

static int count_port(void *count, const char *section, const char *name, const char *value) {
  if (!std::strcmp(section, "server") && !std::strcmp(name, "port") && !std::strcmp(value, "8080")) {
    ++*static_cast<int *>(count);
  }
  return 1;
}

int main() {
  const char *text = "[server]\nport = 8080 ; a comment\n";
  int count = 0;
  if (ini_parse_string(text, count_port, &count) != 0 || count != 1) return 1;
#ifdef NEEDY_FEATURE_CPP
  if (INIReader(text, std::strlen(text)).GetInteger("server", "port", 0) != 8080) return 2;
#endif
  return 0;
}
