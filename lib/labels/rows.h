/* dot sets the labels of the edges that share a node on one baseline, and readers rely on that. */
#ifndef AP_LABELS_ROWS_H
#define AP_LABELS_ROWS_H

#include "arrowplace.h"

/* Flags each edge label that is level with the label of another edge at one of its nodes. False if
 * memory ran out. O(n log n). */
bool ap_find_level_siblings(const ap_scene *scene, bool *level);

#endif
