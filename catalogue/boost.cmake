# Libraries of headers are components too, whichever features are on.
find_package(Boost REQUIRED COMPONENTS algorithm system)
target_link_libraries(proof PRIVATE Boost::algorithm Boost::system)
