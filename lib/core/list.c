#include "core/list.h"

#include <string.h>

void *ap_list_grow(void *items, size_t *capacity, size_t needed, size_t item_size) {
  size_t grown = *capacity + *capacity / 2;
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
