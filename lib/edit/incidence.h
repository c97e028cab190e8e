/* The springs at each body of a layout, without its loops. */
#ifndef AP_EDIT_INCIDENCE_H
#define AP_EDIT_INCIDENCE_H

#include "geometry/arena.h"

typedef struct {
  const ap_spring *all;
  size_t *first; /* by body, and one more: its stretch of `springs` */
  size_t *springs;
} ap_incidence;

/* False if memory ran out. */
bool ap_incidence_init(ap_incidence *incidence, const ap_layout *layout, ap_arena *arena);

static inline const ap_spring *ap_spring_at(const ap_incidence *incidence, size_t index) {
  return &incidence->all[incidence->springs[index]];
}

/* The other end of the body's spring at `index` in `springs`. */
static inline size_t ap_other_end(const ap_incidence *incidence, size_t body, size_t index) {
  const ap_spring *spring = ap_spring_at(incidence, index);
  return spring->tail == body ? spring->head : spring->tail;
}

#endif
