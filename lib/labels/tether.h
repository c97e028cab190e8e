/* The last resort for a label with no clear place beside its owner: a short leader. */
#ifndef AP_LABELS_TETHER_H
#define AP_LABELS_TETHER_H

#include "labels/surveyor.h"

/* Gives leaders to the worst of the labels that collide or are misread, among those whose details
 * allow it, and moves them further out if they are movable. Adds at most six, or one for each
 * ten node labels and each twenty others if that is more. The scene must be checked. On failure
 * the labels that have a leader by then keep it. */
ap_status ap_tether_labels(ap_drawing *drawing, ap_surveyor *surveyor);

#endif
