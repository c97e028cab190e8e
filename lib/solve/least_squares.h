/* Sparse least squares for the moves of points in the plane. */
#ifndef AP_SOLVE_LEAST_SQUARES_H
#define AP_SOLVE_LEAST_SQUARES_H

#include "geometry/geometry.h"

/* Asks that the mean move of the two points `to`, less that of the two points `from`, be `change`.
 * A point that is named twice stands alone. */
typedef struct {
  uint32_t from[2], to[2];
  ap_point change;
  double weight;
} ap_equation;

/* Approximates the moves with the least sum of weight * |error|^2 + damping * |move|^2, by at most
 * `steps` of preconditioned conjugate gradients, each O(count + equation_count). Points that are
 * not `movable` stay. False if memory ran out. */
bool ap_least_squares(const ap_equation *equations, size_t equation_count, const bool *movable,
                      size_t count, double damping, int steps, ap_point *moves);

#endif
