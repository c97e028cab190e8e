#include "run.h"

#include "host/splines.h"

#include <string.h>

#define RECORD "arrowplace_run"

run_t *run_of(graph_t *graph) {
  run_t *found = agbindrec(graph, RECORD, sizeof(run_t), false);
  found->graph = graph;
  return found;
}

run_t *find_run(graph_t *graph) {
  return (run_t *)aggetrec(graph, RECORD, false);
}

void run_reset(run_t *state) {
  for (size_t i = 0; i < state->routes.count; i++) {
    free_splines(state->routes.items[i].other);
  }
  free(state->routes.items);
  free(state->labels.items);
  run_t fresh = {.header = state->header, .graph = state->graph};
  memcpy(fresh.default_base, state->default_base, sizeof fresh.default_base);
  *state = fresh;
}

void run_free(run_t *run) {
  run_reset(run);
  agdelrec(run->graph, RECORD);
}

void swap_routes(run_t *run) {
  for (size_t i = 0; i < run->routes.count; i++) {
    route_change_t *change = &run->routes.items[i];
    splines *held = ED_spl(change->edge);
    ED_spl(change->edge) = change->other;
    change->other = held;
  }
}

void swap_labels(run_t *run) {
  for (size_t i = 0; i < run->labels.count; i++) {
    label_change_t *change = &run->labels.items[i];
    label_change_t held = {change->label, change->label->pos, change->label->set};
    change->label->pos = change->other_position;
    change->label->set = change->other_set;
    *change = held;
  }
}
