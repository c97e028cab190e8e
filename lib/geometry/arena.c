#include "geometry/arena.h"

#include <string.h>

#define BLOCK_SIZE 32768

/* A small graph touches little of a block, so only what is handed out is cleared. */
static void *take(ap_arena *arena, size_t count, size_t item_size) {
  const size_t alignment = sizeof(max_align_t);
  if (count > SIZE_MAX / 2 / item_size) {
    arena->failed = true;
    return NULL;
  }
  size_t size = (count * item_size + alignment - 1) / alignment * alignment;
  if (arena->blocks.count == 0 || arena->used + size > arena->size) {
    size_t block_size = size > BLOCK_SIZE ? size : BLOCK_SIZE;
    char *block = malloc(block_size);
    if (!block || !AP_PUSH(&arena->blocks, block)) {
      free(block);
      arena->failed = true;
      return NULL;
    }
    arena->used = 0;
    arena->size = block_size;
  }
  arena->used += size;
  return arena->blocks.items[arena->blocks.count - 1] + arena->used - size;
}

void *ap_arena_new(ap_arena *arena, size_t count, size_t item_size) {
  void *items = take(arena, count, item_size);
  return items ? memset(items, 0, count * item_size) : NULL;
}

void *ap_arena_copy(ap_arena *arena, const void *items, size_t count, size_t capacity,
                    size_t item_size) {
  void *copy = ap_arena_new(arena, capacity, item_size);
  return copy && count > 0 ? memcpy(copy, items, count * item_size) : copy;
}

bool ap_arena_keep_path(ap_arena *arena, const ap_point *points, size_t count, ap_path *path) {
  ap_point *copy = take(arena, count, sizeof *copy);
  if (copy && count > 0) {
    memcpy(copy, points, count * sizeof *copy);
  }
  *path = (ap_path){copy, copy ? count : 0};
  return copy != NULL;
}

void ap_arena_free(ap_arena *arena) {
  for (size_t i = 0; i < arena->blocks.count; i++) {
    free(arena->blocks.items[i]);
  }
  free(arena->blocks.items);
}
