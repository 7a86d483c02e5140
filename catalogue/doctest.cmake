# The program has no main() of its own, so it links only if this target was installed.
target_link_libraries(proof PRIVATE doctest::doctest_with_main)
