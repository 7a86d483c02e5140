file(WRITE ${CMAKE_BINARY_DIR}/point.proto [[
syntax = "proto3";
import "google/protobuf/timestamp.proto";
message Point { int32 x = 1; google.protobuf.Timestamp seen = 2; }
]])
protobuf_generate(TARGET proof PROTOS ${CMAKE_BINARY_DIR}/point.proto APPEND_PATH)
target_include_directories(proof PRIVATE ${CMAKE_BINARY_DIR})
target_compile_definitions(proof PRIVATE HAS_GENERATED_CODE)

# gzip_stream.h includes zlib.h, but Protobuf's target leaves it to the program to ask for zlib's headers.
find_package(ZLIB REQUIRED)
target_link_libraries(proof PRIVATE ZLIB::ZLIB)
