/* Putting what is new into the order of a hierarchy. */
#ifndef AP_EDIT_RANKED_ARRANGE_H
#define AP_EDIT_RANKED_ARRANGE_H

#include "edit/ranked/threading.h"

/* Improving stops after so many steps of a few nanoseconds, or about a quarter of a second. */
#define AP_EFFORT 80000000

typedef enum { AP_AMONG_NEIGHBOURS, AP_AT_RIGHT, AP_AT_LEFT, AP_GROUP_SIDES } ap_group_side;

/* Adds the new edges, and the new nodes and clusters group by group. */
void ap_add_new_things(ap_hierarchy *hierarchy);

/* Gives each new node and edge the cheapest position again, now that all the others are there. */
void ap_improve_new_things(ap_hierarchy *hierarchy);

/* Takes a node out and puts it where it costs least. Returns by how much its cost fell. An old node
 * is then no longer held to its old position. `undo` has the arrangement from before. */
ap_tangle ap_move_to_cheapest(ap_hierarchy *hierarchy, uint32_t node);

/* The same for an edge. */
ap_tangle ap_rethread_edge(ap_hierarchy *hierarchy, size_t edge);

/* The same for several nodes, which go back as if they were a new group. If they are all that a
 * cluster holds, that may be given too; else it is AP_NONE. Nothing moves if the effort runs out.
 */
void ap_move_together(ap_hierarchy *hierarchy, ap_ids nodes, size_t cluster, ap_group_side side);

void ap_undo_move(ap_hierarchy *hierarchy);

static inline bool ap_may_improve(const ap_hierarchy *hierarchy) {
  return hierarchy->status == AP_OK && hierarchy->work <= AP_EFFORT;
}

#endif
