#include <capnp/any.h>
#include <capnp/message.h>
#include <capnp/serialize.h>
#ifdef NEEDY_FEATURE_ZLIB
#include <kj/compat/gzip.h>
#endif
#ifdef HAS_GENERATED_CODE
#include "point.capnp.h"
#endif

int main() {
  capnp::MallocMessageBuilder message;
  message.getRoot<capnp::AnyPointer>().setAs<capnp::Text>("hello");
  auto words = capnp::messageToFlatArray(message);
  capnp::FlatArrayMessageReader reader(words);
  if (reader.getRoot<capnp::AnyPointer>().getAs<capnp::Text>() != "hello") return 1;

#ifdef NEEDY_FEATURE_ZLIB
  kj::VectorOutputStream packed;
  kj::GzipOutputStream(packed).write("hello", 5);
  kj::ArrayInputStream input(packed.getArray());
  if (kj::GzipInputStream(input).readAllText() != "hello") return 2;
#endif

#ifdef HAS_GENERATED_CODE
  capnp::MallocMessageBuilder typed;
  typed.initRoot<Point>().setX(7);
  if (typed.getRoot<Point>().getX() != 7) return 3;
#endif
  return 0;
}
