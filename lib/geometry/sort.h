/* Sorting whose result does not depend on the C library. */
#ifndef AP_GEOMETRY_SORT_H
#define AP_GEOMETRY_SORT_H

#include "geometry/list.h"

typedef struct {
  double key;
  size_t id;
} ap_keyed;

/* By key, then by id. */
void ap_sort_keyed(ap_keyed *items, size_t count);

/* How many of the items, of which there is one or more, lead with the first one's key. */
static inline size_t ap_run_length(const ap_keyed *items, size_t count) {
  size_t length = 1;
  while (length < count && items[length].key == items[0].key) {
    length++;
  }
  return length;
}

void ap_sort_ids(ap_ids *ids);

/* Sorts the values, drops repeats, and returns how many are left. */
size_t ap_sort_distinct(double *values, size_t count);

/* How many of the sorted values are at most `limit`. */
size_t ap_count_up_to(const double *sorted, size_t count, double limit);

/* Sorts the values, and returns the one that `share` of them come before. There must be one. */
double ap_quantile(double *values, size_t count, double share);

#endif
