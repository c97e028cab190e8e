#include "ends/spacing.h"

#include "geometry/list.h"

#include <math.h>

/* A state is a candidate, and whether the end there has joined the one before it. */
enum { ALONE, JOINED, WAYS };

typedef struct {
  double cost;
  size_t previous; /* a state */
} spacing_step_t;

typedef struct {
  spacing_step_t *steps; /* by state */
  size_t *cheapest;      /* by candidate: the best state of its end, at that candidate or before */
} table_t;

static size_t better_way(const spacing_step_t *steps, size_t candidate) {
  return WAYS * candidate +
         (steps[WAYS * candidate + JOINED].cost < steps[WAYS * candidate + ALONE].cost);
}

static void offer(spacing_step_t *steps, size_t state, size_t previous, double cost) {
  if (steps[previous].cost + cost < steps[state].cost) {
    steps[state] = (spacing_step_t){steps[previous].cost + cost, previous};
  }
}

/* Finds the best ways to a candidate from those of the end before, of which `stop` is past the last
 * that is no further on. */
static void reach(const ap_end_spacing *spacing, table_t table, size_t end, size_t candidate,
                  size_t stop) {
  const ap_spaced_end *before = &spacing->ends[end - 1];
  const ap_end_candidate *own = &spacing->candidates[candidate];
  size_t alone = WAYS * candidate + ALONE;
  for (size_t other = stop; other-- > before->first;) {
    if (other + 1 < stop &&
        table.steps[table.cheapest[other]].cost + own->cost >= table.steps[alone].cost) {
      break;
    }
    double cost = spacing->cost(spacing->context, end, &spacing->candidates[other], own);
    if (spacing->candidates[other].position == own->position) {
      offer(table.steps, WAYS * candidate + JOINED, WAYS * other + JOINED, own->cost + cost);
      offer(table.steps, WAYS * candidate + JOINED, WAYS * other + ALONE,
            own->cost + cost + spacing->trunk_cost);
    } else if (cost > 0) {
      offer(table.steps, alone, better_way(table.steps, other), own->cost + cost);
    } else {
      offer(table.steps, alone, table.cheapest[other], own->cost);
      break;
    }
  }
  if (candidate == spacing->ends[end].rest && spacing->ends[end].clear_at_rest) {
    offer(table.steps, alone, better_way(table.steps, before->rest), own->cost);
  }
}

static void fill_row(const ap_end_spacing *spacing, table_t table, size_t end) {
  const ap_spaced_end *own = &spacing->ends[end];
  const ap_spaced_end *before = end > 0 ? own - 1 : own;
  size_t stop = before->first;
  for (size_t candidate = own->first; candidate < own->first + own->count; candidate++) {
    table.steps[WAYS * candidate + ALONE].cost =
        end == 0 ? spacing->candidates[candidate].cost : INFINITY;
    table.steps[WAYS * candidate + JOINED].cost = INFINITY;
    if (end > 0) {
      while (stop < before->first + before->count &&
             spacing->candidates[stop].position <= spacing->candidates[candidate].position) {
        stop++;
      }
      reach(spacing, table, end, candidate, stop);
    }
    size_t best = better_way(table.steps, candidate);
    if (candidate > own->first &&
        table.steps[table.cheapest[candidate - 1]].cost <= table.steps[best].cost) {
      best = table.cheapest[candidate - 1];
    }
    table.cheapest[candidate] = best;
  }
}

bool ap_space_ends(const ap_end_spacing *spacing, double *total) {
  const ap_spaced_end *last = &spacing->ends[spacing->count - 1];
  size_t candidates = last->first + last->count;
  table_t table = {ap_new(WAYS * candidates, sizeof(spacing_step_t)),
                   ap_new(candidates, sizeof(size_t))};
  bool ok = table.steps && table.cheapest;
  if (ok) {
    for (size_t end = 0; end < spacing->count; end++) {
      fill_row(spacing, table, end);
    }
    size_t state = table.cheapest[candidates - 1];
    *total = table.steps[state].cost;
    for (size_t end = spacing->count; end-- > 0; state = table.steps[state].previous) {
      spacing->ends[end].chosen = state / WAYS;
    }
  }
  free(table.steps);
  free(table.cheapest);
  return ok;
}

double ap_spacing_cost(const ap_end_spacing *spacing) {
  double total = spacing->candidates[spacing->ends[0].chosen].cost;
  bool in_trunk = false;
  for (size_t i = 1; i < spacing->count; i++) {
    const ap_spaced_end *pair = &spacing->ends[i - 1];
    const ap_end_candidate *a = &spacing->candidates[pair[0].chosen];
    const ap_end_candidate *b = &spacing->candidates[pair[1].chosen];
    if (a->position > b->position) {
      return INFINITY;
    }
    bool rest = pair[0].chosen == pair[0].rest && pair[1].chosen == pair[1].rest;
    bool joins = a->position == b->position;
    total +=
        b->cost + (rest && pair[1].clear_at_rest ? 0 : spacing->cost(spacing->context, i, a, b));
    total += joins && !in_trunk ? spacing->trunk_cost : 0;
    in_trunk = joins;
  }
  return total;
}
