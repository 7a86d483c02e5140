#include <flatbuffers/idl.h>
#ifdef HAS_GENERATED_CODE
#include "point_generated.h"
#endif

int main() {
  flatbuffers::Parser parser;
  if (!parser.Parse("table Point { x:int; } root_type Point;") || !parser.Parse("{ x: 7 }")) return 1;
  const uint8_t *buffer = parser.builder_.GetBufferPointer();
#ifdef HAS_GENERATED_CODE
  if (GetPoint(buffer)->x() != 7) return 2;
#endif
  const auto *table = flatbuffers::GetRoot<flatbuffers::Table>(buffer);
  return table->GetField<int32_t>(flatbuffers::FieldIndexToOffset(0), 0) == 7 ? 0 : 3;
}
