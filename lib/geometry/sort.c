#include "geometry/sort.h"

static int by_key(const void *left, const void *right) {
  const ap_keyed *a = left;
  const ap_keyed *b = right;
  return a->key != b->key ? (a->key > b->key) - (a->key < b->key)
                          : (a->id > b->id) - (a->id < b->id);
}

void ap_sort_keyed(ap_keyed *items, size_t count) {
  if (count > 1) {
    qsort(items, count, sizeof *items, by_key);
  }
}

static int by_id(const void *left, const void *right) {
  uint32_t a = *(const uint32_t *)left;
  uint32_t b = *(const uint32_t *)right;
  return (a > b) - (a < b);
}

void ap_sort_ids(ap_ids *ids) {
  if (ids->count > 1) {
    qsort(ids->items, ids->count, sizeof *ids->items, by_id);
  }
}

static int ascending(const void *left, const void *right) {
  double a = *(const double *)left;
  double b = *(const double *)right;
  return (a > b) - (a < b);
}

double ap_quantile(double *values, size_t count, double share) {
  qsort(values, count, sizeof *values, ascending);
  return values[(size_t)(share * (double)(count - 1))];
}

size_t ap_sort_distinct(double *values, size_t count) {
  qsort(values, count, sizeof *values, ascending);
  size_t kept = 0;
  for (size_t i = 0; i < count; i++) {
    if (kept == 0 || values[i] != values[kept - 1]) {
      values[kept++] = values[i];
    }
  }
  return kept;
}

size_t ap_count_up_to(const double *sorted, size_t count, double limit) {
  size_t first = 0;
  while (count > 1) {
    size_t half = count / 2;
    first += sorted[first + half - 1] <= limit ? half : 0;
    count -= half;
  }
  return first + (count == 1 && sorted[first] <= limit);
}
