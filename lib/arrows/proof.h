/* A lower bound for a component, from groups of sliders solved as if alone.
 *
 * Every slider starts as a group. Two groups are merged and solved again only if their ideal
 * placements clash. The groups' values always add up to a bound, and once nothing clashes their
 * ideals together are optimal. Groups stay far smaller than components. */
#ifndef AP_ARROWS_PROOF_H
#define AP_ARROWS_PROOF_H

#include "arrows/branch.h"
#include "arrows/incumbent.h"

/* Set the first two fields, and zero the rest. Its memory is the problem's. */
typedef struct {
  ap_incumbent *incumbent;
  ap_goal goal;
  struct ap_proof_entry *entries;
  uint32_t *parent;
  uint32_t pass;
  size_t last_work, group_budget;
} ap_proof;

/* Works on the proof for about `budget`, adopting any better placement. Returns its lower bound. */
ap_value ap_advance_proof(ap_proof *proof, size_t budget);

#endif
