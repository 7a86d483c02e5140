file(WRITE ${CMAKE_BINARY_DIR}/echo.proto [[
syntax = "proto3";
message Note { string text = 1; }
service Echo { rpc Repeat(Note) returns (Note); }
]])
add_custom_command(OUTPUT echo.pb.cc echo.grpc.pb.cc COMMAND protobuf::protoc --cpp_out=. --grpc_out=.
  --plugin=protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_cpp_plugin> echo.proto VERBATIM)
target_sources(proof PRIVATE ${CMAKE_BINARY_DIR}/echo.pb.cc ${CMAKE_BINARY_DIR}/echo.grpc.pb.cc)
target_include_directories(proof PRIVATE ${CMAKE_BINARY_DIR})
target_compile_definitions(proof PRIVATE HAS_GENERATED_CODE)
