#include "host/titles.h"

#include "geometry/geometry.h"

/* Graphviz leaves this many points on each side of a title, across and down. */
#define MARGIN_X 8
#define MARGIN_Y 4

ap_point title_position(graph_t *graph, ap_box box) {
  int alignment = GD_label_pos(graph);
  ap_point half = ap_scale(from_gv(GD_label(graph)->dimen), 0.5);
  return (ap_point){alignment & GV_LABEL_AT_RIGHT  ? box.max.x - half.x - MARGIN_X
                    : alignment & GV_LABEL_AT_LEFT ? box.min.x + half.x + MARGIN_X
                                                   : ap_box_centre(box).x,
                    alignment & GV_LABEL_AT_TOP ? box.max.y - half.y - MARGIN_Y
                                                : box.min.y + half.y + MARGIN_Y};
}

/* Adds the strip that the title takes to the box, or takes it away if `times` is -1. */
static ap_box with_band(graph_t *graph, ap_box box, double times) {
  double band = GD_label(graph) ? times * (GD_label(graph)->dimen.y + 2 * MARGIN_Y) : 0;
  box.max.y += GD_label_pos(graph) & GV_LABEL_AT_TOP ? band : 0;
  box.min.y -= GD_label_pos(graph) & GV_LABEL_AT_TOP ? 0 : band;
  return box;
}

ap_box frame_around(graph_t *graph, ap_box content) {
  double width = GD_label(graph) ? GD_label(graph)->dimen.x + 2 * MARGIN_X : 0;
  return ap_box_union(with_band(graph, content, 1),
                      ap_box_around(ap_box_centre(content), (ap_point){width, 0}));
}

ap_box frame_inside(graph_t *graph, ap_box frame) {
  return with_band(graph, frame, -1);
}
