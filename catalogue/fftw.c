#include <fftw3.h>
#include <string.h>

int main(void) {
#ifdef NEEDY_FEATURE_THREADS
  if (!fftw_init_threads()) return 1;
  fftw_plan_with_nthreads(2);
#endif
#if defined(NEEDY_FEATURE_SIMD) && defined(__x86_64__)
  if (!strstr(fftw_version, "sse2")) return 2;
#endif
  double wave[4] = {1, 0, -1, 0};
  fftw_complex spectrum[3];
  fftw_execute(fftw_plan_dft_r2c_1d(4, wave, spectrum, FFTW_ESTIMATE));
  if (spectrum[0][0] != 0 || spectrum[1][0] != 2) return 3;
#ifdef NEEDY_FEATURE_FLOAT
  float single[4] = {1, 0, -1, 0};
  fftwf_complex result[3];
  fftwf_execute(fftwf_plan_dft_r2c_1d(4, single, result, FFTW_ESTIMATE));
  if (result[1][0] != 2) return 4;
#endif
  return 0;
}
