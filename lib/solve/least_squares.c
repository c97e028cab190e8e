#include "solve/least_squares.h"

/* It has converged when the residual is this share of the first. */
#define TOLERANCE 0.02

typedef struct {
  ap_point residual, direction, product;
  double scale; /* Jacobi's preconditioner; 0 holds the point still */
} unknown_t;

static void scatter(unknown_t *unknowns, const ap_equation *equation, ap_point value) {
  value = ap_scale(value, equation->weight / 2);
  for (int k = 0; k < 2; k++) {
    unknowns[equation->to[k]].product = ap_add(unknowns[equation->to[k]].product, value);
    unknowns[equation->from[k]].product = ap_sub(unknowns[equation->from[k]].product, value);
  }
}

/* Multiplies the directions by the matrix of the normal equations; returns their dot product. */
static double multiply(const ap_equation *equations, size_t equation_count, unknown_t *unknowns,
                       size_t count, double damping) {
  for (size_t i = 0; i < count; i++) {
    unknowns[i].product = ap_scale(unknowns[i].direction, damping);
  }
  for (const ap_equation *each = equations; each < equations + equation_count; each++) {
    ap_point to = ap_add(unknowns[each->to[0]].direction, unknowns[each->to[1]].direction);
    ap_point from = ap_add(unknowns[each->from[0]].direction, unknowns[each->from[1]].direction);
    scatter(unknowns, each, ap_scale(ap_sub(to, from), 0.5));
  }
  double curvature = 0;
  for (size_t i = 0; i < count; i++) {
    curvature += ap_dot(unknowns[i].direction, unknowns[i].product);
  }
  return curvature;
}

/* Turns the directions toward the residuals, and returns the residuals' squared norm. */
static double redirect(unknown_t *unknowns, size_t count, double last_norm) {
  double norm = 0;
  for (const unknown_t *each = unknowns; each < unknowns + count; each++) {
    norm += each->scale * ap_dot(each->residual, each->residual);
  }
  for (unknown_t *each = unknowns; each < unknowns + count; each++) {
    each->direction =
        ap_add(ap_scale(each->residual, each->scale), ap_scale(each->direction, norm / last_norm));
  }
  return norm;
}

bool ap_least_squares(const ap_equation *equations, size_t equation_count, const bool *movable,
                      size_t count, double damping, int steps, ap_point *moves) {
  unknown_t *unknowns = ap_new(count, sizeof *unknowns);
  if (!unknowns) {
    return false;
  }
  for (const ap_equation *each = equations; each < equations + equation_count; each++) {
    scatter(unknowns, each, each->change);
    for (int k = 0; k < 2; k++) {
      unknowns[each->from[k]].scale += each->weight / 2;
      unknowns[each->to[k]].scale += each->weight / 2;
    }
  }
  for (size_t i = 0; i < count; i++) {
    unknowns[i].residual = unknowns[i].product;
    unknowns[i].scale = movable[i] ? 1 / (unknowns[i].scale + damping) : 0;
    moves[i] = (ap_point){0, 0};
  }
  double norm = redirect(unknowns, count, 1);
  double enough = TOLERANCE * TOLERANCE * norm;
  for (int step = 0; step < steps && norm > enough; step++) {
    double length = norm / multiply(equations, equation_count, unknowns, count, damping);
    for (size_t i = 0; i < count; i++) {
      moves[i] = ap_add(moves[i], ap_scale(unknowns[i].direction, length));
      unknowns[i].residual = ap_sub(unknowns[i].residual, ap_scale(unknowns[i].product, length));
    }
    norm = redirect(unknowns, count, norm);
  }
  free(unknowns);
  return true;
}
