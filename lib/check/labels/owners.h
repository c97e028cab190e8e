/* A label and the node or edge that it names. */
#ifndef AP_CHECK_LABELS_OWNERS_H
#define AP_CHECK_LABELS_OWNERS_H

#include "check/thresholds.h"
#include "drawing/drawing.h"
#include "geometry/overlap.h"

/* A rival that is further from a label than this is not taken for its owner. */
static inline double ap_rival_radius(double owner_distance) {
  return ap_min(owner_distance, AP_LABEL_REACH) + ap_min(owner_distance + 4, 10);
}

static inline bool ap_is_decorated(const ap_drawing *drawing, size_t label) {
  return drawing->labels && drawing->labels[label].decorated;
}

/* How far the ink of a label's own edge counts beyond its centre line. Authors indent a label to
 * make room for a wide pen, and the blanks may be covered. */
static inline double ap_own_ink(const ap_drawing *drawing, size_t label, double pen) {
  return ap_max(0, ap_ink(pen) - (drawing->labels ? drawing->labels[label].indent : 0));
}

/* Leaders are edges of the scene, after those of the graph. */
static inline bool ap_is_leader(const ap_drawing *drawing, size_t edge) {
  return drawing->leaders.count > 0 && edge >= drawing->leaders.items[0].edge;
}

static inline bool ap_has_route(const ap_scene *scene, const ap_label *label) {
  return ap_is_edge_label(label) && scene->edges[label->owner].piece_count > 0;
}

/* Whether the owner is a node or an edge that is drawn. */
bool ap_has_visible_owner(const ap_drawing *drawing, const ap_label *label);

/* A node's outline, or its centre if it has none. */
static inline ap_path ap_outline_of(const ap_node *node) {
  return node->outline.count > 0 ? node->outline : (ap_path){&node->centre, 1};
}

/* Around the owner; for a title, around its cluster. */
ap_box ap_owner_bounds(const ap_scene *scene, const ap_label *label);

/* The point of the owner's outline or line that is nearest to `point`. There must be one. */
ap_point ap_nearest_on_owner(const ap_scene *scene, const ap_label *label, ap_point point);

static inline ap_point ap_nearest_in_box(ap_box box, ap_point point) {
  return (ap_point){ap_clamp(point.x, box.min.x, box.max.x),
                    ap_clamp(point.y, box.min.y, box.max.y)};
}

static inline ap_point ap_nearest_on_segment(const ap_point ends[2], ap_point point) {
  ap_point along = ap_sub(ends[1], ends[0]);
  double share = ap_dot(ap_sub(point, ends[0]), along) / ap_max(ap_dot(along, along), 1e-18);
  return ap_lerp(ends[0], ends[1], ap_clamp(share, 0, 1));
}

/* The line by which the renderer joins a decorated label in this box to its edge. */
void ap_decoration(const ap_scene *scene, const ap_label *label, ap_box box, ap_point ends[2]);

#endif
