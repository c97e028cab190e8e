/* lp_solve's functions, whether it is linked in or is a shared library. Not thread-safe. */
#ifndef AP_ARROWS_LP_LIBRARY_H
#define AP_ARROWS_LP_LIBRARY_H

#if __has_include(<lpsolve/lp_lib.h>)
#include <lpsolve/lp_lib.h>
#else
#include <lp_lib.h>
#endif

/* clang-format would lay this list out anew on each run. */
/* clang-format off */
#define AP_LP_FUNCTIONS(X) \
  X(make_lp) X(delete_lp) X(add_constraintex) X(set_obj) X(set_bounds) X(set_verbose) \
  X(set_anti_degen) X(set_pivoting) X(set_scaling) X(solve) X(get_variables)
/* clang-format on */

typedef struct {
/* NOLINTNEXTLINE(bugprone-macro-parentheses): a member's name cannot stand in parentheses */
#define AP_LP_MEMBER(name) __typeof__(name) *name;
  AP_LP_FUNCTIONS(AP_LP_MEMBER)
#undef AP_LP_MEMBER
  /* Its handle on an external BLAS, and the function that sets up its own. Both may be NULL. */
  void **blas_handle;
  void (*init_blas)(void);
} ap_lp_library;

/* NULL if the shared library cannot be loaded. */
const ap_lp_library *ap_open_lp_library(void);

#endif
