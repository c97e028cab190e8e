/* Judges one route at a time against the rest of a drawing. The list of defects is made with it,
 * and so is the verdict on each candidate for a mended route. */
#ifndef AP_CHECK_ROUTE_INSPECTOR_H
#define AP_CHECK_ROUTE_INSPECTOR_H

#include "check/routes.h"
#include "drawing/ink.h"

/* Only so many things near a section are looked at, which bounds the work in a heap. */
enum { AP_MOST_NEIGHBOURS = 256 };

/* Up to AP_SECTION_SEGMENTS segments of an edge's line. */
typedef struct {
  ap_path line;
  size_t edge;
  const ap_path *pieces; /* the edge's at the time: with other pieces, the section is outdated */
} ap_route_section;

typedef struct {
  const ap_drawing *drawing;
  ap_index solids; /* ids count the nodes, then the clusters, then the labels that are titles */
  ap_box *node_bounds;
  AP_LIST(ap_route_section) sections;
  ap_index lines; /* of the sections */
  struct {
    bool end_label, stood_for; /* the second: a parallel edge is drawn in its stead */
  } * edges;
  bool finds_unclear;
  bool cut_short; /* set when there were too many lines to look at them all */
  ap_ids found;
  ap_route_defects contacts; /* scratch */
  size_t work;               /* segments and sections looked at so far */
} ap_route_inspector;

typedef struct {
  double margin;     /* in points: with more than 0, a route that nearly has a defect has it */
  size_t first_edge; /* runs along edges before this one are left out; with AP_NONE, all are */
} ap_route_query;

static inline bool ap_is_routed(const ap_drawing *drawing, size_t edge) {
  return drawing->scene.edges[edge].head != AP_NONE && drawing->edges[edge].visible &&
         drawing->edges[edge].layers != 0;
}

/* Straight lines and plain arcs are not meant to go round nodes. */
static inline bool ap_routes_avoid_nodes(const ap_drawing *drawing) {
  return drawing->routing >= AP_POLYLINES;
}

/* All of these return false if memory ran out. Free the inspector even then. */

/* Without `finds_unclear` it finds only false routes, which is quicker. */
bool ap_route_inspector_init(ap_route_inspector *inspector, const ap_drawing *drawing,
                             bool finds_unclear);
void ap_route_inspector_free(ap_route_inspector *inspector);

/* Tells the inspector that an edge has a new line for good. An edge whose line is only being tried
 * needs no such call, but is invisible to the others meanwhile. */
bool ap_index_route(ap_route_inspector *inspector, size_t edge);

/* Leaves in `found` the current sections near the box, of the other edges from `first_edge` on
 * that share a layer with this one. */
bool ap_find_sections(ap_route_inspector *inspector, size_t edge, size_t first_edge, ap_box box);

/* Replaces `defects` with those of the line that the edge has now, in the order of their kinds. */
bool ap_inspect_route(ap_route_inspector *inspector, size_t edge, ap_route_query query,
                      ap_route_defects *defects);

typedef struct {
  size_t other; /* The edge that is crossed. */
  double gap;   /* From the node at which both edges' arrowheads hide it; INFINITY if it shows. */
} ap_crossing;

typedef AP_LIST(ap_crossing) ap_crossings;

/* Replaces `crossed` with the edge's crossings. Joined edges do not cross, and neither do edges
 * right at a node that they share. */
bool ap_list_crossed_edges(ap_route_inspector *inspector, size_t edge, ap_crossings *crossed);

/* Lowers `distance` to that from the box to the nearest line of any edge but `except`. */
bool ap_nearest_other_line(ap_route_inspector *inspector, size_t except, ap_box box,
                           double *distance);

/* The distance from a box to a polyline, or `enough` if that is less. */
double ap_box_to_line(ap_box box, ap_path line, double enough);

#endif
