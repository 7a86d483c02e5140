#include <glog/logging.h>

#include <string>
#include <vector>

#if defined(NEEDY_FEATURE_GFLAGS) != defined(GFLAGS_GFLAGS_H_)
#error "glog must include gflags if that feature is on, and only then."
#endif

int main(int, char** argv) {
  google::InitGoogleLogging(argv[0]);
  FLAGS_logtostderr = true;
#ifdef NEEDY_FEATURE_GFLAGS
  gflags::SetCommandLineOption("v", "3");
  if (FLAGS_v != 3) return 2;
#endif
  std::vector<std::string> lines;
  LOG_STRING(INFO, &lines) << 3 << " left";
  return lines == std::vector<std::string>{"3 left"} ? 0 : 1;
}
