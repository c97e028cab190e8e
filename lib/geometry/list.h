/* Growable arrays whose allocations may fail. A zeroed list is empty; free `items` to end one. */
#ifndef AP_GEOMETRY_LIST_H
#define AP_GEOMETRY_LIST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

/* NOLINTBEGIN(bugprone-macro-parentheses): a type cannot stand in parentheses */
#define AP_LIST(type)                                                                              \
  struct {                                                                                         \
    type *items;                                                                                   \
    size_t count, capacity;                                                                        \
  }
/* NOLINTEND(bugprone-macro-parentheses) */

typedef AP_LIST(uint32_t) ap_ids;

/* Makes room for `extra` more items. False if memory ran out; the list is then unchanged. */
#define AP_RESERVE(list, extra)                                                                    \
  ((list)->count + (extra) <= (list)->capacity ||                                                  \
   ((list)->items = ap_list_grow((list)->items, &(list)->capacity, (list)->count + (extra),        \
                                 sizeof *(list)->items),                                           \
    (list)->count + (extra) <= (list)->capacity))

/* Appends one item. False if memory ran out. */
#define AP_PUSH(list, ...)                                                                         \
  (AP_RESERVE(list, 1) && ((list)->items[(list)->count] = (__VA_ARGS__), ++(list)->count))

/* Returns the moved items and raises `capacity`, or returns `items` and leaves it. */
void *ap_list_grow(void *items, size_t *capacity, size_t needed, size_t item_size);

/* A zeroed array. NULL means that memory ran out, even when `count` is 0. */
static inline void *ap_new(size_t count, size_t item_size) {
  return calloc(count ? count : 1, item_size);
}

/* A copy of an array, or NULL if memory ran out. */
void *ap_copy(const void *items, size_t count, size_t item_size);

#endif
