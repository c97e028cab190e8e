#include "ends/spacing.h"

#include "core/list.h"

#include <math.h>

/* A state is a place, and whether the end there has joined the one before it. */
enum { ALONE, JOINED, WAYS };

typedef struct {
  double cost;
  size_t previous; /* a state */
} step_t;

typedef struct {
  step_t *steps;    /* by state */
  size_t *cheapest; /* by place: the best state of its end, at that place or before */
} table_t;

static size_t better_way(const step_t *steps, size_t place) {
  return WAYS * place + (steps[WAYS * place + JOINED].cost < steps[WAYS * place + ALONE].cost);
}

static void offer(step_t *steps, size_t state, size_t previous, double cost) {
  if (steps[previous].cost + cost < steps[state].cost) {
    steps[state] = (step_t){steps[previous].cost + cost, previous};
  }
}

/* Finds the best ways to a place from those of the end before, of which `stop` is past the last
 * that is no further on. */
static void reach(const ap_spacing *spacing, table_t table, size_t end, size_t place, size_t stop) {
  const ap_spaced_end *before = &spacing->ends[end - 1];
  const ap_end_place *own = &spacing->places[place];
  size_t alone = WAYS * place + ALONE;
  for (size_t other = stop; other-- > before->first;) {
    if (other + 1 < stop &&
        table.steps[table.cheapest[other]].cost + own->cost >= table.steps[alone].cost) {
      break;
    }
    double cost = spacing->cost(spacing->context, end, &spacing->places[other], own);
    if (spacing->places[other].position == own->position) {
      offer(table.steps, WAYS * place + JOINED, WAYS * other + JOINED, own->cost + cost);
      offer(table.steps, WAYS * place + JOINED, WAYS * other + ALONE,
            own->cost + cost + spacing->trunk_cost);
    } else if (cost > 0) {
      offer(table.steps, alone, better_way(table.steps, other), own->cost + cost);
    } else {
      offer(table.steps, alone, table.cheapest[other], own->cost);
      break;
    }
  }
  if (place == spacing->ends[end].rest && spacing->ends[end].clear_at_rest) {
    offer(table.steps, alone, better_way(table.steps, before->rest), own->cost);
  }
}

static void fill_row(const ap_spacing *spacing, table_t table, size_t end) {
  const ap_spaced_end *own = &spacing->ends[end];
  const ap_spaced_end *before = end > 0 ? own - 1 : own;
  size_t stop = before->first;
  for (size_t place = own->first; place < own->first + own->count; place++) {
    table.steps[WAYS * place + ALONE].cost = end == 0 ? spacing->places[place].cost : INFINITY;
    table.steps[WAYS * place + JOINED].cost = INFINITY;
    if (end > 0) {
      while (stop < before->first + before->count &&
             spacing->places[stop].position <= spacing->places[place].position) {
        stop++;
      }
      reach(spacing, table, end, place, stop);
    }
    size_t best = better_way(table.steps, place);
    if (place > own->first &&
        table.steps[table.cheapest[place - 1]].cost <= table.steps[best].cost) {
      best = table.cheapest[place - 1];
    }
    table.cheapest[place] = best;
  }
}

bool ap_space_ends(const ap_spacing *spacing, double *total) {
  const ap_spaced_end *last = &spacing->ends[spacing->count - 1];
  size_t places = last->first + last->count;
  table_t table = {ap_new(WAYS * places, sizeof(step_t)), ap_new(places, sizeof(size_t))};
  bool ok = table.steps && table.cheapest;
  if (ok) {
    for (size_t end = 0; end < spacing->count; end++) {
      fill_row(spacing, table, end);
    }
    size_t state = table.cheapest[places - 1];
    *total = table.steps[state].cost;
    for (size_t end = spacing->count; end-- > 0; state = table.steps[state].previous) {
      spacing->ends[end].chosen = state / WAYS;
    }
  }
  free(table.steps);
  free(table.cheapest);
  return ok;
}
