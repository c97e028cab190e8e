#include "geometry/sort.h"

#include <string.h>

/* Fewer ids than this are quicker to sort by insertion. */
#define FEW_IDS 64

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

static void insertion_sort(uint32_t *ids, size_t count) {
  for (size_t i = 1; i < count; i++) {
    uint32_t moving = ids[i];
    size_t k = i;
    for (; k > 0 && ids[k - 1] > moving; k--) {
      ids[k] = ids[k - 1];
    }
    ids[k] = moving;
  }
}

static void sort_by_byte(uint32_t *ids, size_t count, unsigned shift, uint32_t *spare) {
  size_t starts[257] = {0};
  for (size_t i = 0; i < count; i++) {
    starts[1 + (ids[i] >> shift & 0xff)]++;
  }
  for (size_t byte = 1; byte < 256; byte++) {
    starts[byte] += starts[byte - 1];
  }
  for (size_t i = 0; i < count; i++) {
    spare[starts[ids[i] >> shift & 0xff]++] = ids[i];
  }
  memcpy(ids, spare, count * sizeof *ids);
}

bool ap_sort_ids(ap_ids *ids) {
  if (ids->count < FEW_IDS) {
    insertion_sort(ids->items, ids->count);
    return true;
  }
  if (!AP_RESERVE(ids, ids->count)) {
    return false;
  }
  uint32_t differing = 0;
  for (size_t i = 1; i < ids->count; i++) {
    differing |= ids->items[i] ^ ids->items[0];
  }
  for (unsigned shift = 0; differing; shift += 8, differing >>= 8) {
    sort_by_byte(ids->items, ids->count, shift, ids->items + ids->count);
  }
  return true;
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
