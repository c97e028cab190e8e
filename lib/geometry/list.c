#include "geometry/list.h"

#include <string.h>

/* In bytes. */
#define FIRST_BYTES 192
#define SMALL_LIST 16384

void *ap_list_grow(void *items, size_t *capacity, size_t needed, size_t item_size) {
  /* Small lists grow quickly, as they are many and realloc costs more than their memory does. */
  size_t grown = *capacity * item_size < SMALL_LIST ? 2 * *capacity + FIRST_BYTES / item_size
                                                    : *capacity + *capacity / 2;
  if (grown < needed) {
    grown = needed;
  }
  if (grown > SIZE_MAX / 2 / item_size) {
    return items;
  }
  void *moved = realloc(items, grown * item_size);
  if (!moved) {
    return items;
  }
  *capacity = grown;
  return moved;
}

void *ap_copy(const void *items, size_t count, size_t item_size) {
  void *copy = ap_new(count, item_size);
  return copy && count > 0 ? memcpy(copy, items, count * item_size) : copy;
}
