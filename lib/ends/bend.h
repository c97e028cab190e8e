/* Carries an edge's last stretch to a new tip, and keeps the kind of its route. */
#ifndef AP_ENDS_BEND_H
#define AP_ENDS_BEND_H

#include "ends/end.h"
#include "geometry/bend.h"

/* No tip moves more than so many points, and no edge strays further from its route. Beyond that
 * the drawing would no longer be the one that its author knows. */
#define AP_END_MAX_MOVE 38.0
#define AP_END_MAX_DEVIATION 35.0

/* Scratch space, and the result of the last bend. A zeroed one is ready for use. */
typedef struct {
  ap_curve curve; /* its controls lie in `chain` */
  ap_points chain, part;
  ap_bend bend;
} ap_end_bend;

/* How much of a curve takes part in a bend. They are tried in this order. */
typedef enum {
  AP_BEND_USUAL,
  AP_BEND_LONG,
  AP_BEND_SHORT,
  AP_BEND_SHORTEST,
  AP_BEND_LENGTHS
} ap_bend_length;

/* Where an end is to go, and how. */
typedef struct {
  ap_point tip;
  ap_point outward; /* only an end on a curve heeds this and `length` */
  ap_bend_length length;
} ap_end_move;

/* The next three return false if memory ran out. */

/* Moves a studied end of `curve`. */
bool ap_bend_end(ap_end_bend *bend, const ap_drawing *drawing, const ap_curve *curve,
                 const ap_end *end, ap_end_move to);

/* Moves an end of `curve` by drawing its last cubic anew, with handles of that share of their
 * length. Shorter handles give tighter corners, and a straighter middle that is less steep. */
bool ap_tighten_end(ap_end_bend *bend, const ap_curve *curve, const ap_end *end, ap_end_move to,
                    double share);

/* Bows a whole curve to its left by `height` in the middle. The tips stay. */
bool ap_bow_curve(ap_end_bend *bend, const ap_curve *curve, double height);

/* How far a bend to there would take the edge from its route, at most. */
double ap_bend_deviation(const ap_end *end, ap_end_move to);

void ap_end_bend_free(ap_end_bend *bend);

#endif
