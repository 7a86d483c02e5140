#include <oneapi/tbb/parallel_for.h>

#include <atomic>

int main() {
  std::atomic<int> sum{0};
  tbb::parallel_for(1, 1001, [&](int each) { sum += each; });
  return sum == 500500 ? 0 : 1;
}
