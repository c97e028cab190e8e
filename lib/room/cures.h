/* The cures. Each proposes a change for the defects that it knows, and the driver judges it. */
#ifndef AP_ROOM_CURES_H
#define AP_ROOM_CURES_H

#include "check/judge.h"
#include "room/options.h"

/* The kinds of defect in check/wobbles.h. The subject of each is an edge. */
enum { AP_WOBBLE = AP_DEFECT_KINDS, AP_CLOSE_PAIR };
/* The kind of defect of two tracks that are too close. It has no subject and no place. */
enum { AP_CLOSE_TRACKS = AP_CLOSE_PAIR + 1 };

typedef struct {
  ap_drawing *drawing; /* it has no leaders, and its arrowheads are at their tips */
  const ap_room_options *options;
  /* Of the finished drawing. An arrowhead is named by its edge, and a leader not at all. */
  const ap_defects *defects;
  int attempt;   /* how often this cure has just failed */
  bool proposed; /* set by a cure that has changed something */
} ap_trial;

/* All return false if memory ran out. Edges that they leave with `needs_route` are routed next. */
typedef bool ap_cure_function(ap_trial *trial);

ap_cure_function ap_relax_nodes, ap_draw_lanes, ap_spread_tracks, ap_spread_loops, ap_redraw_edges,
    ap_part_at_ports, ap_widen_for_titles, ap_open_gaps;

/* tracks.c: counts the orthogonal tracks that are too close to the next for the width of their pen.
 * False if memory ran out. */
bool ap_count_close_tracks(const ap_drawing *drawing, size_t *count);

/* Each defect has two things, which are numbered in turn. The edge that one is or labels; or
 * AP_NONE. */
static inline size_t ap_faulty_edge(const ap_trial *trial, size_t number) {
  const ap_defect *defect = &trial->defects->items[number / 2];
  ap_thing thing = number % 2 ? defect->other : defect->subject;
  return thing.index == AP_NONE ? AP_NONE
                                : ap_edge_behind(&trial->drawing->scene, thing.kind, thing.index);
}

/* Where the ends of edges are numbered, an end is twice its edge, plus 1 for the head. */
static inline ap_edge_end *ap_numbered_end(const ap_drawing *drawing, size_t id) {
  return &drawing->edges[id / AP_ENDS].ends[id % AP_ENDS];
}

static inline size_t ap_node_of_end(const ap_drawing *drawing, size_t id) {
  return ap_node_at(&drawing->scene.edges[id / AP_ENDS], (int)(id % AP_ENDS));
}

static inline ap_point ap_centre_at_end(const ap_drawing *drawing, size_t id) {
  return drawing->scene.nodes[ap_node_of_end(drawing, id)].centre;
}

#endif
