/* The last resort for a label with no clear place beside its owner: a short leader. */
#ifndef AP_LABELS_LEADERS_H
#define AP_LABELS_LEADERS_H

#include "labels/neighbours.h"

/* Gives leaders to the worst of the labels that collide or are misread, among those whose details
 * allow it, and moves them further out if they are movable. Adds at most six, or one for each
 * ten node labels and each twenty others if that is more. The scene must be checked. On failure
 * the labels that have a leader by then keep it. */
ap_status ap_add_label_leaders(ap_drawing *drawing, ap_label_index *nearby);

#endif
