/* Small linear programs, by lp_solve. */
#ifndef AP_ARROWS_LP_H
#define AP_ARROWS_LP_H

#include "geometry/overlap.h"

/* rate[0] * x[variable[0]] + rate[1] * x[variable[1]] >= least, for two different variables. */
typedef struct {
  uint32_t variable[2];
  double rate[2];
  double least;
} ap_row;

typedef struct {
  const ap_interval *bounds; /* for each variable; the ends are included */
  size_t variable_count;
  const ap_row *rows;
  size_t row_count;
} ap_program;

typedef enum { AP_LP_SOLVED, AP_LP_INFEASIBLE, AP_LP_FAILED } ap_lp_outcome;

/* Minimizes the sum of the variables. */
ap_lp_outcome ap_lp_minimize(const ap_program *program, double *x);

#endif
