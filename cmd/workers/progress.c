#include "progress.h"

#include <stdio.h>
#include <time.h>
#include <unistd.h>

/* Milliseconds before the line first appears. */
#define DELAY 500
#define WIPE "\r\033[K"

static long now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec % 1000000 * 1000 + time.tv_nsec / 1000000;
}

batch_meter_t start_meter(const char *verb, size_t files, bool at_once) {
  return (batch_meter_t){verb, files, files > 1 && isatty(STDERR_FILENO),
                         now() + (at_once ? 0 : DELAY), 0};
}

int show_meter(batch_meter_t *meter, size_t number) {
  if (!meter->is_wanted || meter->shown == number) {
    return -1;
  }
  long wait = meter->due - now();
  if (wait > 0 && wait <= DELAY) {
    return (int)wait;
  }
  fprintf(stderr, WIPE "arrowplace: %s file %zu of %zu", meter->verb, number, meter->files);
  meter->shown = number;
  return -1;
}

void wipe_meter(batch_meter_t *meter) {
  if (meter->shown > 0) {
    fputs(WIPE, stderr);
  }
  meter->shown = 0;
}
