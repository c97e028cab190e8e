/* Many small allocations that are freed together. A zeroed arena is empty. */
#ifndef AP_GEOMETRY_ARENA_H
#define AP_GEOMETRY_ARENA_H

#include "geometry/geometry.h"

typedef struct {
  AP_LIST(char *) blocks;
  size_t used, size; /* of the last block */
  bool failed;       /* memory has run out, so a run of allocations needs one test */
} ap_arena;

/* Zeroed memory, or NULL if there is none. */
void *ap_arena_new(ap_arena *arena, size_t count, size_t item_size);
/* A copy of `count` items with zeroed room for `capacity`, or NULL. */
void *ap_arena_copy(ap_arena *arena, const void *items, size_t count, size_t capacity,
                    size_t item_size);
/* Sets `path` to a copy of the points. False if memory ran out. */
bool ap_arena_keep_path(ap_arena *arena, const ap_point *points, size_t count, ap_path *path);
void ap_arena_free(ap_arena *arena);

#endif
