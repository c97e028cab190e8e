/* What the margin means to the stages for edge ends and arrowheads. */
#ifndef AP_ARROWS_MARGIN_H
#define AP_ARROWS_MARGIN_H

#include <stdbool.h>

/* The white space, in points, that is sought round an arrowhead that has to move anyway. */
#define AP_DEFAULT_MARGIN 1.5

/* By default only an overlap is a defect. A user who widens the margin wants that space kept. */
static inline bool ap_crowding_is_defect(double margin) {
  return margin > AP_DEFAULT_MARGIN;
}

#endif
