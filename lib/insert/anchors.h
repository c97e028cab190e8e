/* What a new body should be near, and how near. */
#ifndef AP_INSERT_ANCHORS_H
#define AP_INSERT_ANCHORS_H

#include "core/geometry.h"

/* The layout as insertion sees it. A body is `fixed` from when it has a place. */
typedef struct {
  ap_layout layout;     /* with its own copies of the bodies and groups */
  size_t *first_spring; /* by body, and one more: its stretch of `springs_at` */
  size_t *springs_at;
  double typical;    /* length of an edge */
  ap_point flow;     /* along the ranks' order */
  double rank_gap;   /* 0 if the drawing is not in ranks */
  uint32_t *visited; /* scratch, by body */
} ap_neighbourhood;

#define AP_MAX_ANCHORS 64

/* Weights are such that an error of 1 is a neighbour's distance out by one typical edge. */
typedef struct {
  size_t count;
  ap_anchor items[AP_MAX_ANCHORS + 1];
  size_t neighbour_count; /* the first so many are joined to it */
  bool measured;          /* the user gave a length to one of those */
  bool ranked;            /* the last anchor stands for a line: the body's rank */
} ap_anchors;

/* Copies the layout and measures it. Free the result even if this fails. */
bool ap_survey_layout(const ap_layout *layout, ap_point flow, ap_neighbourhood *hood);
void ap_neighbourhood_free(ap_neighbourhood *hood);

/* The other end of the body's spring number `index` in `springs_at`. */
static inline size_t ap_other_end(const ap_neighbourhood *hood, size_t body, size_t index) {
  const ap_spring *spring = &hood->layout.springs[hood->springs_at[index]];
  return spring->tail == body ? spring->head : spring->tail;
}

/* Lists anchors for a new body; none if it has no placed neighbour. */
void ap_find_anchors(ap_neighbourhood *hood, size_t body, ap_anchors *anchors);

/* best_point.c: the sum that ap_best_point minimizes. */
double ap_distance_error(const ap_anchor *anchors, size_t count, ap_point point);

#endif
