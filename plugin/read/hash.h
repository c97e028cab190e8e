/* Short names for texts that are only compared. */
#ifndef PLUGIN_READ_HASH_H
#define PLUGIN_READ_HASH_H

#include <stdint.h>

#define HASH_START 2166136261U

/* The Fowler-Noll-Vo hash 1a. It takes in the final zero too, so that texts cannot run together. */
static inline uint32_t hash_text(uint32_t state, const char *text) {
  for (; text && *text; text++) {
    state = (state ^ (unsigned char)*text) * 16777619U;
  }
  return state * 16777619U;
}

#endif
