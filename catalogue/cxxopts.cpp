#include <cxxopts.hpp>

int main() {
  cxxopts::Options options("tool");
  options.add_options()("j,jobs", "How many jobs", cxxopts::value<int>());
  const char* words[] = {"tool", "--jobs=4"};
  return options.parse(2, words)["jobs"].as<int>() == 4 ? 0 : 1;
}
