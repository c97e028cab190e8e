#include "arrows/lp.h"

#include "arrows/lp_library.h"

#include <dlfcn.h>
#include <pthread.h>

/* Bytes: more than lp_solve takes for the largest program that the search gives it. */
#define HEADROOM (2 << 20)

/* lp_solve keeps its BLAS routines, and some of its factorization's variables, in globals. */
static pthread_mutex_t lp_solve_lock = PTHREAD_MUTEX_INITIALIZER;

/* One row needs no solver: raise first the variable that helps it most. */
static ap_lp_outcome minimize_one_row(const ap_program *program, double *x) {
  const ap_row *row = program->rows;
  for (size_t i = 0; i < program->variable_count; i++) {
    x[i] = program->bounds[i].from;
  }
  double missing =
      row->least - row->rate[0] * x[row->variable[0]] - row->rate[1] * x[row->variable[1]];
  int end = row->rate[1] > row->rate[0];
  for (int turn = 0; turn < 2 && missing > 0 && row->rate[end] > 0; turn++, end = !end) {
    uint32_t i = row->variable[end];
    double rise = ap_min(missing / row->rate[end], program->bounds[i].to - x[i]);
    x[i] += rise;
    missing -= rise * row->rate[end];
  }
  return missing > 1e-9 ? AP_LP_INFEASIBLE : AP_LP_SOLVED;
}

static bool load(const ap_lp_library *library, lprec *lp, const ap_program *program) {
  bool ok = true;
  for (size_t i = 0; ok && i < program->row_count; i++) {
    const ap_row *row = &program->rows[i];
    int low = row->variable[0] > row->variable[1]; /* lp_solve wants columns in order */
    double rates[2] = {row->rate[low], row->rate[!low]};
    int columns[2] = {(int)row->variable[low] + 1, (int)row->variable[!low] + 1};
    ok = library->add_constraintex(lp, 2, rates, columns, GE, row->least);
  }
  for (size_t i = 0; ok && i < program->variable_count; i++) {
    ok = library->set_obj(lp, (int)i + 1, 1) &&
         library->set_bounds(lp, (int)i + 1, program->bounds[i].from, program->bounds[i].to);
  }
  return ok;
}

/* lp_solve does not check all its allocations, so it is called only with memory to spare. */
static bool has_headroom(void) {
  void *volatile spare = malloc(HEADROOM);
  bool found = spare != NULL;
  free(spare);
  return found;
}

/* make_lp searches the library path for libmyBLAS.so unless it has a handle already. That costs
 * time, and what it found would change our results, so it is lent the program's own handle. */
static lprec *make_lp_without_lookup(const ap_lp_library *library, int columns) {
  void **handle = library->blas_handle;
  void *program = handle && library->init_blas && !*handle ? dlopen(NULL, RTLD_LAZY) : NULL;
  if (!program) {
    return library->make_lp(0, columns);
  }
  library->init_blas();
  *handle = program;
  lprec *lp = library->make_lp(0, columns);
  if (*handle) { /* If make_lp fails, it closes the handle itself. */
    *handle = NULL;
    dlclose(program);
  }
  return lp;
}

static ap_lp_outcome run_lp_solve(const ap_program *program, double *x) {
  const ap_lp_library *library = ap_open_lp_library();
  lprec *lp = library && has_headroom()
                  ? make_lp_without_lookup(library, (int)program->variable_count)
                  : NULL;
  if (!lp) {
    return AP_LP_FAILED;
  }
  library->set_verbose(lp, NEUTRAL);
  /* Its cures for degeneracy draw random numbers that it seeds from the clock. */
  library->set_anti_degen(lp, ANTIDEGEN_NONE);
  library->set_pivoting(lp, PRICER_FIRSTINDEX);
  library->set_scaling(lp, SCALE_NONE);
  int status = load(library, lp, program) ? library->solve(lp) : NOMEMORY;
  bool solved = status == OPTIMAL && library->get_variables(lp, x);
  library->delete_lp(lp);
  if (solved) {
    return AP_LP_SOLVED;
  }
  return status == INFEASIBLE ? AP_LP_INFEASIBLE : AP_LP_FAILED;
}

ap_lp_outcome ap_lp_minimize(const ap_program *program, double *x) {
  if (program->row_count == 1) {
    return minimize_one_row(program, x);
  }
  pthread_mutex_lock(&lp_solve_lock);
  ap_lp_outcome outcome = run_lp_solve(program, x);
  pthread_mutex_unlock(&lp_solve_lock);
  return outcome;
}
