/* Making room: moves nodes and redraws edges, as little as leaves no defect. docs/readable.md gives
 * the cures and their order. */
#ifndef AP_ROOM_STAGE_H
#define AP_ROOM_STAGE_H

#include "room/options.h"

typedef enum {
  AP_CURE_RELAX,  /* nodes of a drawing part, and step off edges */
  AP_CURE_LANES,  /* all edges are drawn in orthogonal lanes */
  AP_CURE_LOOPS,  /* a node's loops are spread round it */
  AP_CURE_REDRAW, /* an edge takes another line, or another place on its cell */
  AP_CURE_TITLES, /* a cluster widens until its title fits between the edges */
  AP_CURE_GAPS,   /* the gaps at a defect open */
  AP_CURES
} ap_cure;

typedef struct {
  ap_run_result finished; /* of the trial that was kept */
  bool used[AP_CURES];
  size_t defects_left; /* wobbles too */
  bool cut_short;      /* the work limit was reached with cures still to try */
} ap_room_result;

/* Finishes the drawing, and then tries cures while it has defects. A drawing that has none is left
 * as `finish` makes it. Pinned nodes stay, and so do the nodes of an edge whose route must be kept.
 * On failure the drawing is the best one so far. */
ap_status ap_make_readable(ap_drawing *drawing, const ap_room_options *options,
                           ap_room_result *result);

#endif
