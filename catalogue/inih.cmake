# The name that Conan's users link must bring the C++ class too.
add_executable(by-alias inih.cpp)
target_compile_definitions(by-alias PRIVATE $<TARGET_PROPERTY:proof,COMPILE_DEFINITIONS>)
target_link_libraries(by-alias PRIVATE inih::inih)
