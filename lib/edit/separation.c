#include "edit/separation.h"

#include "geometry/geometry.h"
#include "geometry/sort.h"

/* Blends of the two pushes are tried in this many steps. */
#define BLENDS 4
/* Shifts and costs that differ by less than this are equal. */
#define ROUNDING 1e-6

typedef struct {
  ap_variable *variables;
  size_t variable_count;
  const ap_separation *constraints;
  ap_keyed *order; /* of the constraints, by their later variable */
  size_t count;
} system_t;

static void push_forward(const system_t *system) {
  for (size_t i = 0; i < system->count; i++) {
    const ap_separation *each = &system->constraints[system->order[i].id];
    ap_variable *after = &system->variables[each->after];
    if (!after->pinned) {
      after->forward = ap_max(after->forward, system->variables[each->before].forward + each->need);
    }
  }
}

static void push_backward(const system_t *system) {
  for (size_t i = system->count; i-- > 0;) {
    const ap_separation *each = &system->constraints[system->order[i].id];
    ap_variable *before = &system->variables[each->before];
    if (!before->pinned) {
      before->backward =
          ap_min(before->backward, system->variables[each->after].backward - each->need);
    }
  }
}

/* Each push starts from as near to no shift as the pins allow. */
static void find_extremes(const system_t *system) {
  ap_variable *end = system->variables + system->variable_count;
  for (ap_variable *each = system->variables; each < end; each++) {
    each->forward = each->pinned ? 0 : -INFINITY;
    each->backward = each->pinned ? 0 : INFINITY;
  }
  push_forward(system);
  push_backward(system);
  for (ap_variable *each = system->variables; each < end; each++) {
    double least = each->forward;
    each->forward = ap_min(0, each->backward);
    each->backward = ap_max(0, least);
  }
  push_forward(system);
  push_backward(system);
}

static double blended(const ap_variable *variable, double share) {
  return variable->backward + share * (variable->forward - variable->backward);
}

/* Of blends that cost the same, the most even. */
static double cheapest_blend(const system_t *system) {
  double best = 0;
  double least = INFINITY;
  for (int step = 0; step <= BLENDS; step++) {
    double share = (double)step / BLENDS;
    double cost = fabs(share - 0.5);
    for (size_t i = 0; i < system->variable_count; i++) {
      cost += system->variables[i].weight * fabs(blended(&system->variables[i], share));
    }
    best = cost < least ? share : best;
    least = ap_min(cost, least);
  }
  return best;
}

static double median_shift(const system_t *system) {
  double half = 0;
  for (size_t i = 0; i < system->variable_count; i++) {
    if (system->variables[i].pinned) {
      return 0;
    }
    system->order[i] = (ap_keyed){system->variables[i].shift, i};
    half += system->variables[i].weight / 2;
  }
  ap_sort_keyed(system->order, system->variable_count);
  for (size_t i = 0; i < system->variable_count; i++) {
    half -= system->variables[system->order[i].id].weight;
    if (half <= 0) {
      return system->order[i].key;
    }
  }
  return 0;
}

ap_outcome ap_solve_separation(ap_variable *variables, size_t variable_count,
                               const ap_separation *constraints, size_t count) {
  system_t system = {variables, variable_count, constraints,
                     ap_new(count + variable_count, sizeof(ap_keyed)), count};
  if (!system.order) {
    return AP_OUT_OF_MEMORY;
  }
  for (size_t i = 0; i < count; i++) {
    system.order[i] = (ap_keyed){constraints[i].after, i};
  }
  ap_sort_keyed(system.order, count);
  find_extremes(&system);
  double share = cheapest_blend(&system);
  for (size_t i = 0; i < variable_count; i++) {
    variables[i].shift = blended(&variables[i], share);
  }
  double median = median_shift(&system);
  for (size_t i = 0; i < variable_count; i++) {
    variables[i].shift -= median;
  }
  free(system.order);
  for (const ap_separation *each = constraints; each < constraints + count; each++) {
    if (variables[each->after].shift - variables[each->before].shift < each->need - ROUNDING) {
      return AP_BLOCKED;
    }
  }
  return AP_SEPARATED;
}
