#include "edit/incidence.h"

bool ap_incidence_init(ap_incidence *incidence, const ap_layout *layout, ap_arena *arena) {
  size_t *first = ap_arena_new(arena, layout->body_count + 1, sizeof *first);
  size_t *springs = ap_arena_new(arena, 2 * layout->spring_count, sizeof *springs);
  *incidence = (ap_incidence){layout->springs, first, springs};
  if (arena->failed) {
    return false;
  }
  for (size_t i = 0; i < layout->spring_count; i++) {
    const ap_spring *spring = &layout->springs[i];
    first[spring->tail] += spring->tail != spring->head;
    first[spring->head] += spring->tail != spring->head;
  }
  for (size_t i = 1; i <= layout->body_count; i++) {
    first[i] += first[i - 1];
  }
  for (size_t i = layout->spring_count; i-- > 0;) {
    if (layout->springs[i].tail != layout->springs[i].head) {
      springs[--first[layout->springs[i].tail]] = i;
      springs[--first[layout->springs[i].head]] = i;
    }
  }
  return true;
}
