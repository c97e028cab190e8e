/* Preloaded into dot, it makes every run seem long: each look at the clock finds it a minute on. */
#include <time.h>

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): libc's are reserved */
__attribute__((visibility("default"))) int clock_gettime(clockid_t clock, struct timespec *now) {
  static time_t seconds;
  (void)clock;
  *now = (struct timespec){.tv_sec = seconds += 60};
  return 0;
}
