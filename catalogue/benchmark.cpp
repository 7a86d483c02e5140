#include <benchmark/benchmark.h>

static int rounds = 0;

static void count(benchmark::State& state) {
  for (auto _ : state) benchmark::DoNotOptimize(++rounds);
}
BENCHMARK(count)->Iterations(25);

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  return benchmark::RunSpecifiedBenchmarks() == 1 && rounds == 25 ? 0 : 1;
}
