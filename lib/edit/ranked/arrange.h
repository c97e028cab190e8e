/* Putting what is new into the order of a hierarchy. */
#ifndef AP_EDIT_RANKED_ARRANGE_H
#define AP_EDIT_RANKED_ARRANGE_H

#include "edit/ranked/threading.h"

typedef enum { AP_AMONG_NEIGHBOURS, AP_AT_RIGHT, AP_AT_LEFT, AP_GROUP_SIDES } ap_group_side;

typedef struct {
  ap_hierarchy *hierarchy;
  ap_threader threader;
  ap_simplex *problem;
  ap_arrangement undo; /* from before the move that is being tried */
  size_t effort;       /* once the hierarchy's work passes this, nothing more is improved */
  size_t work_limit;   /* once it passes this, the status is AP_TOO_LARGE */
  ap_status status;
} ap_arranger;

/* Adds the new edges, and the new nodes and clusters group by group. */
void ap_add_new_things(ap_arranger *arranger);

/* Gives each new node and edge the cheapest position again, now that all the others are there. */
void ap_improve_new_things(ap_arranger *arranger);

/* Takes a node out and puts it where it costs least. Returns by how much its cost fell. An old node
 * is then no longer held to its old position. `undo` has the arrangement from before. */
ap_tangle ap_move_to_cheapest(ap_arranger *arranger, uint32_t node);

/* The same for several nodes, which go back as if they were a new group. If they are all that a
 * cluster holds, that may be given too; else it is AP_NONE. */
void ap_move_together(ap_arranger *arranger, ap_ids nodes, size_t cluster, ap_group_side side);

void ap_undo_move(ap_arranger *arranger);

/* ap_spread, with the arranger's status. */
void ap_spread_arrangement(ap_arranger *arranger);

static inline bool ap_may_improve(const ap_arranger *arranger) {
  return arranger->status == AP_OK && arranger->hierarchy->work <= arranger->effort;
}

#endif
