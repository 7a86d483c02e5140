#include <gflags/gflags.h>

DEFINE_int32(jobs, 1, "How many jobs");

int main() {
  char program[] = "tool", flag[] = "--jobs=4";
  char* words[] = {program, flag, nullptr};
  char** rest = words;
  int count = 2;
  gflags::ParseCommandLineFlags(&count, &rest, true);
  return FLAGS_jobs == 4 && count == 1 ? 0 : 1;
}
