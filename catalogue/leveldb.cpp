#include <leveldb/db.h>
#include <leveldb/env.h>

#include <cstdint>
#include <string>

// A subclass links only if the library has type information.
struct Environment : leveldb::EnvWrapper {
  Environment() : EnvWrapper(leveldb::Env::Default()) {}
};

int main() {
  Environment environment;
  leveldb::Options options;
  options.env = &environment;
  options.create_if_missing = true;
  leveldb::DB *db;
  if (!leveldb::DB::Open(options, "test.leveldb", &db).ok()) return 1;

  const std::string value(100000, 'x');
  std::string found;
  if (!db->Put({}, "key", value).ok()) return 2;
  db->CompactRange(nullptr, nullptr);
  if (!db->Get({}, "key", &found).ok() || found != value) return 3;

  const leveldb::Range all("a", "z");
  std::uint64_t size;
  db->GetApproximateSizes(&all, 1, &size);
  delete db;
  leveldb::DestroyDB("test.leveldb", options);
#ifdef NEEDY_FEATURE_SNAPPY
  return size == 0 || size >= value.size();
#else
  return size < value.size();
#endif
}
