/* Carries an edge's last stretch to a new tip, and keeps the kind of its route. */
#ifndef AP_ENDS_BEND_H
#define AP_ENDS_BEND_H

#include "ends/end.h"

/* Scratch space, and the result of the last bend. A zeroed one is ready for use. */
typedef struct {
  ap_curve curve;          /* its controls lie in `chain` */
  ap_points before, after; /* polylines along the stretch that changed, from the tip on */
  ap_points chain, part, old;
} ap_bend;

/* Both return false if memory ran out. */

/* Moves a studied end to `tip`. Only an end that bends heeds `outward`. */
bool ap_bend_end(ap_bend *bend, const ap_drawing *drawing, const ap_end *end, ap_point tip,
                 ap_point outward);

/* Bows a whole curve to its left by `height` in the middle. The tips stay. */
bool ap_bow_curve(ap_bend *bend, const ap_curve *curve, double height);

/* How far a bend to there would take the edge from its route, at most. */
double ap_bend_deviation(const ap_end *end, ap_point tip, ap_point outward);

void ap_bend_free(ap_bend *bend);

#endif
