/* In a dense clump of points there is no room for the labels. They fan out to two arcs, left and
 * right of the clump, on leaders that do not cross. */
#ifndef AP_LABELS_FAN_H
#define AP_LABELS_FAN_H

#include "labels/round.h"

/* Fans out each clump in which several node labels collide or are misread, if there is room
 * round it for all of them. */
ap_status ap_fan_out_clumps(ap_label_stage *stage);

#endif
