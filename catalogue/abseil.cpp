#include <absl/container/flat_hash_map.h>
#include <absl/status/statusor.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_split.h>
#include <absl/synchronization/mutex.h>
#include <absl/time/time.h>

#include <string>

int main() {
  absl::Mutex mutex;
  absl::MutexLock lock(&mutex);
  absl::flat_hash_map<std::string, int> counts;
  for (absl::string_view word : absl::StrSplit("one two one", ' ')) ++counts[word];
  if (absl::StrFormat("%d and %d", counts["one"], counts["two"]) != "2 and 1") return 1;

  absl::StatusOr<int> missing = absl::NotFoundError("three");
  if (missing.status().ToString() != "NOT_FOUND: three") return 2;
  return absl::FormatDuration(absl::Seconds(90)) == "1m30s" ? 0 : 3;
}
