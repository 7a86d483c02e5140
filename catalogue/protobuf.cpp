#include <google/protobuf/io/zero_copy_stream_impl_lite.h>
#include <google/protobuf/timestamp.pb.h>
#include <google/protobuf/util/time_util.h>
#ifdef NEEDY_FEATURE_ZLIB
#include <google/protobuf/io/gzip_stream.h>
#endif
#ifdef HAS_GENERATED_CODE
#include "point.pb.h"
#endif

#include <string>

namespace pb = google::protobuf;

int main() {
  pb::Timestamp sent, received;
  sent.set_seconds(86400);
  if (!received.ParseFromString(sent.SerializeAsString())) return 1;
  if (pb::util::TimeUtil::ToString(received) != "1970-01-02T00:00:00Z") return 2;

#ifdef NEEDY_FEATURE_ZLIB
  std::string packed;
  pb::io::StringOutputStream plain(&packed);
  pb::io::GzipOutputStream gzip(&plain);
  if (!sent.SerializeToZeroCopyStream(&gzip) || !gzip.Close() || packed.substr(0, 2) != "\x1f\x8b") return 3;
#endif

#ifdef HAS_GENERATED_CODE
  Point point;
  point.set_x(5);
  if (point.SerializeAsString() != "\x08\x05") return 4;
#endif
  return 0;
}
