#include <re2/re2.h>

#include <string>

int main() {
  std::string host;
  int port = 0;
  if (!RE2::FullMatch("example:8080", "(\\pL+):(\\d+)", &host, &port)) return 1;
  if (host != "example" || port != 8080) return 2;

  std::string text = "a-b-c";
  return RE2::GlobalReplace(&text, "-", "+") == 2 && text == "a+b+c" ? 0 : 3;
}
