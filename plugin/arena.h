/* Many small allocations that are freed together. A zeroed arena is empty. */
#ifndef PLUGIN_ARENA_H
#define PLUGIN_ARENA_H

#include "core/geometry.h"

typedef struct {
  AP_LIST(char *) blocks;
  size_t used, size; /* of the last block */
} arena_t;

/* Zeroed memory, or NULL if there is none. */
void *arena_new(arena_t *arena, size_t count, size_t item_size);
/* Sets `path` to a copy of the points. False if memory ran out. */
bool arena_keep_path(arena_t *arena, const ap_point *points, size_t count, ap_path *path);
void arena_free(arena_t *arena);

#endif
