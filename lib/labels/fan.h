/* In a dense clump of points there is no room for the labels. They fan out to two arcs, left and
 * right of the clump, on leaders that do not cross. */
#ifndef AP_LABELS_FAN_H
#define AP_LABELS_FAN_H

#include "labels/defects.h"

/* In points. A clump that would need a longer leader is left as it is. */
#define AP_LONGEST_FAN_LEADER 240.0

/* Fans out each clump in which at least four node labels collide or are misread, if there is room
 * round it for all of them. `untouched` flags the labels that are sound where the base layout put
 * them. False if memory ran out. */
bool ap_fan_out_clumps(ap_drawing *drawing, ap_label_index *nearby, const ap_label_defects *defects,
                       const bool *untouched);

#endif
