#include "run.h"

#include "host/splines.h"

#include <string.h>

#define RECORD "arrowplace_run"

run *run_of(graph_t *graph) {
  run *found = agbindrec(graph, RECORD, sizeof(run), false);
  found->graph = graph;
  return found;
}

run *find_run(graph_t *graph) {
  return (run *)aggetrec(graph, RECORD, false);
}

void run_reset(run *state) {
  for (size_t i = 0; i < state->routes.count; i++) {
    free_splines(state->routes.items[i].other);
  }
  free(state->routes.items);
  free(state->labels.items);
  run fresh = {.header = state->header, .graph = state->graph};
  memcpy(fresh.default_base, state->default_base, sizeof fresh.default_base);
  *state = fresh;
}

void run_free(run *run) {
  run_reset(run);
  agdelrec(run->graph, RECORD);
}

void swap_routes(run *run) {
  for (size_t i = 0; i < run->routes.count; i++) {
    route_change *change = &run->routes.items[i];
    splines *held = ED_spl(change->edge);
    ED_spl(change->edge) = change->other;
    change->other = held;
  }
}

void swap_labels(run *run) {
  for (size_t i = 0; i < run->labels.count; i++) {
    label_change *change = &run->labels.items[i];
    label_change held = {change->label, change->label->pos, change->label->set};
    change->label->pos = change->other_position;
    change->label->set = change->other_set;
    *change = held;
  }
}
