/* Seeded pseudo-random numbers that are the same on every machine (SplitMix64: Steele, Lea and
 * Flood, "Fast Splittable Pseudorandom Number Generators"). */
#ifndef AP_GEOMETRY_RANDOM_H
#define AP_GEOMETRY_RANDOM_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
  uint64_t state; /* the seed; any value will do */
} ap_random;

static inline uint64_t ap_random_bits(ap_random *random) {
  uint64_t bits = random->state += 0x9e3779b97f4a7c15U;
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
  return bits ^ (bits >> 31);
}

/* From 0 to `count` - 1, for a count from 1 to 2^32. */
static inline size_t ap_random_below(ap_random *random, size_t count) {
  return (size_t)(((ap_random_bits(random) >> 32) * count) >> 32);
}

static inline double ap_random_between(ap_random *random, double low, double high) {
  return low + (high - low) * (double)(ap_random_bits(random) >> 11) * 0x1p-53;
}

#endif
