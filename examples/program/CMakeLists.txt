# "needy generate cmake" wrote the needy.cmake that is included here. Run "cmake -B build/cmake && cmake --build build/cmake".
cmake_minimum_required(VERSION 3.15)
project(orbit-times CXX)

include(../needy.cmake)

add_executable(orbit-times main.cpp)
target_link_libraries(orbit-times needy::orbits needy::table)
