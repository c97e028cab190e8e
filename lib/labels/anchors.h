/* The points along its edge that a label may stand beside. */
#ifndef AP_LABELS_ANCHORS_H
#define AP_LABELS_ANCHORS_H

#include "check/labels/gaps.h"
#include "check/labels/owners.h"

#define AP_MAX_ANCHORS 66

typedef struct {
  ap_point point, course;
} ap_edge_anchor;

typedef struct {
  ap_edge_anchor items[AP_MAX_ANCHORS]; /* outward from the label's home */
  size_t count;
} ap_edge_anchors;

/* From the point of a label that faces its edge, to its centre. Beside a level or upright edge that
 * is the middle of a side; by a slanted one, a corner. `normal` points away from the edge. */
static inline ap_point ap_lean(ap_point size, ap_point normal) {
  return (ap_point){ap_clamp(4 * normal.x, -1, 1) * size.x / 2,
                    ap_clamp(4 * normal.y, -1, 1) * size.y / 2};
}

/* An edge's label has the whole edge, and is at home where it is now. A head or tail label has its
 * own half, and is at home where the edge leaves the node. Other labels have none. */
void ap_list_anchors(const ap_scene *scene, const ap_label *label, ap_edge_anchors *anchors);

/* The piece of its edge that a label belongs by. */
ap_path ap_piece_of(const ap_scene *scene, const ap_label *label);

/* The end of an edge that a head or tail label must keep to. */
typedef struct {
  ap_ink_part node, far_node; /* a path is empty if there is no such node to go by */
  ap_point tip;
  bool stops_short;   /* the edge ends far from its node, as at a cluster */
  double present_gap; /* between the label and its node */
} ap_label_end;

/* Other labels have no node there. */
ap_label_end ap_end_of_label(const ap_scene *scene, const ap_label *label);

/* False if the label in this box could be taken for the other end's, or for the edge's own. */
bool ap_keeps_to_its_end(const ap_label_end *end, ap_box box);

#endif
