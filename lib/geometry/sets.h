/* Disjoint sets over an array in which each element starts as its own parent. */
#ifndef AP_GEOMETRY_SETS_H
#define AP_GEOMETRY_SETS_H

#include <stdint.h>

static inline uint32_t ap_set_of(uint32_t *parent, uint32_t element) {
  while (parent[element] != element) {
    element = parent[element] = parent[parent[element]];
  }
  return element;
}

/* Joins the sets of `a` and `b`. A set goes by its lowest element, which is returned. */
static inline uint32_t ap_join_sets(uint32_t *parent, uint32_t a, uint32_t b) {
  a = ap_set_of(parent, a);
  b = ap_set_of(parent, b);
  return parent[a] = parent[b] = a < b ? a : b;
}

#endif
