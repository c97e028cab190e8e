/* What the benchmark programs share. */
#ifndef BENCH_SUPPORT_H
#define BENCH_SUPPORT_H

#include "geometry/list.h"

#include <arrowplace.h>
#include <stdio.h>
#include <time.h>

static inline double processor_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static inline void must(ap_status status) {
  if (status != AP_OK) {
    fprintf(stderr, "%s\n", ap_status_text(status));
    exit(EXIT_FAILURE);
  }
}

static inline void *must_have(size_t count, size_t item_size) {
  void *items = ap_new(count, item_size);
  must(items ? AP_OK : AP_NO_MEMORY);
  return items;
}

#endif
