#include <gmock/gmock.h>
#include <gtest/gtest.h>

struct Scale {
  MOCK_METHOD(int, weigh, (int));
};

TEST(Mock, GivesTheAnswerThatItWasTold) {
  Scale scale;
  EXPECT_CALL(scale, weigh(2)).WillOnce(testing::Return(40));
  EXPECT_EQ(scale.weigh(2), 40);
}

int main(int argc, char** argv) {
  testing::InitGoogleMock(&argc, argv);
  if (RUN_ALL_TESTS() != 0) return 1;
  return testing::UnitTest::GetInstance()->successful_test_count() == 1 ? 0 : 2;
}
