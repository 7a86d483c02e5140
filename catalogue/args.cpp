#include <args.hxx>

int main() {
  args::ArgumentParser parser("A tool");
  args::ValueFlag<int> jobs(parser, "jobs", "How many jobs", {'j', "jobs"});
  const char* words[] = {"tool", "--jobs=4"};
  parser.ParseCLI(2, words);
  return args::get(jobs) == 4 ? 0 : 1;
}
