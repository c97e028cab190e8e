/* Invariants, which test builds check by defining AP_CHECK_INVARIANTS. */
#ifndef AP_GEOMETRY_INVARIANT_H
#define AP_GEOMETRY_INVARIANT_H

#ifdef AP_CHECK_INVARIANTS
#include <assert.h>
#define AP_ASSERT(condition) assert(condition)
#else
/* The condition is compiled, so that it cannot go stale, but is not evaluated. */
#define AP_ASSERT(condition) ((void)(0 && (condition)))
#endif

#endif
