#include <CLI/CLI.hpp>

int main() {
  CLI::App app;
  int jobs = 0;
  app.add_option("-j,--jobs", jobs);
  app.parse("--jobs 4");
  return jobs == 4 ? 0 : 1;
}
