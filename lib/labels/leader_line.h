/* The straight line that joins one label to its owner: where it runs, and what it may pass. */
#ifndef AP_LABELS_LEADER_LINE_H
#define AP_LABELS_LEADER_LINE_H

#include "check/labels/neighbours.h"

/* From `foot` to just short of the letters in the box. It depends on nothing else, so a later run
 * that keeps the label finds the same leader. */
ap_leader ap_leader_from(ap_point foot, ap_box box);

/* The same, from the outline of the label's node. */
ap_leader ap_leader_of_node(const ap_scene *scene, const ap_label *label, ap_box box);

static inline double ap_leader_length(const ap_leader *line) {
  return ap_distance(line->points[0], line->points[1]);
}

/* What a leader passes on its way. */
typedef struct {
  bool blocked;     /* it meets text, a node, an arrowhead or a leader, or runs along an edge */
  size_t crossings; /* edges that it crosses, and labels that it passes closely */
  size_t dots;     /* nodes smaller than the letters that it touches, which only a clump's may do */
  double last_dot; /* how far from its foot the furthest of those is, in points */
} ap_leader_passage;

/* `strictness` scales the least angle and clearance, and is usually 1. */
ap_leader_passage ap_trace_leader(ap_label_index *nearby, size_t label, const ap_leader *line,
                                  double strictness);

#endif
