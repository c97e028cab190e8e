/* What lies round the edges, and whether a bend would run into it. */
#ifndef AP_ENDS_SURROUNDINGS_H
#define AP_ENDS_SURROUNDINGS_H

#include "core/index.h"
#include "ends/bend.h"

typedef enum {
  AP_NEAR_NODE,
  AP_NEAR_EDGE,
  AP_NEAR_ARROW,
  AP_NEAR_LABEL,
  AP_NEAR_CLUSTER
} ap_end_obstacle_kind;

/* A node, a fixed arrowhead, a label, a cluster, or a few segments of an edge. */
typedef struct {
  ap_end_obstacle_kind kind;
  size_t owner;
  ap_path line;
  const ap_path *pieces; /* of the edge when it was added; if it has others now, this is stale */
} ap_end_obstacle;

/* The index is coarser than the other stages', since it must follow edges as they change. */
typedef struct {
  const ap_drawing *drawing;
  AP_LIST(ap_end_obstacle) neighbours;
  ap_index index;
  ap_ids found;
  uint32_t *seen; /* by edge: the last query that dealt with it */
  uint32_t query;
  size_t old_crossings, new_crossings; /* met so far; those that bends add are rationed */
} ap_surroundings;

/* What a bend would do. */
typedef struct {
  bool blocked;                        /* it runs into something that it was clear of */
  size_t old_crossings, new_crossings; /* with edges that share no node with its own */
} ap_bend_effect;

/* All return false if memory ran out. Free the surroundings even then. */
bool ap_surroundings_init(ap_surroundings *surroundings, const ap_drawing *drawing);
void ap_surroundings_free(ap_surroundings *surroundings);

/* Call after the edge has changed. */
bool ap_surroundings_add_edge(ap_surroundings *surroundings, size_t edge);

bool ap_weigh_bend(ap_surroundings *surroundings, size_t edge, const ap_bend *bend,
                   ap_bend_effect *effect);

/* Replaces `segments` with the ends, in pairs, of those in the box whose edges avoid `node`. */
bool ap_passing_segments(ap_surroundings *surroundings, size_t node, ap_box box,
                         ap_points *segments);

#endif
