#include <catch2/catch_session.hpp>
#include <catch2/catch_test_macros.hpp>

static int sections = 0;

TEST_CASE("Each section runs once") {
  SECTION("first") { REQUIRE(++sections == 1); }
  SECTION("second") { REQUIRE(++sections == 2); }
}

int main(int argc, char** argv) {
  return Catch::Session().run(argc, argv) == 0 && sections == 2 ? 0 : 1;
}
