#include "run.h"

#include "host/splines.h"
#include "read/graph.h"
#include "read/leaders.h"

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

void run_reset(run_t *run) {
  for (size_t i = 0; i < run->routes.count; i++) {
    free_splines(run->routes.items[i].other);
  }
  free(run->routes.items);
  source_free(&run->source);
  run_t fresh = {.header = run->header, .graph = run->graph};
  memcpy(fresh.default_base, run->default_base, sizeof fresh.default_base);
  *run = fresh;
}

void run_free(run_t *run) {
  run_reset(run);
  agdelrec(run->graph, RECORD);
}

ap_status read_finished_drawing(source_t *source, graph_t *graph, ap_row_result *counts) {
  *counts = (ap_row_result){0};
  ap_status status = read_source(source, graph, (reading_t){.quiet = true});
  return status == AP_OK && !read_leaders(source, counts) ? AP_NO_MEMORY : status;
}

void swap_routes(run_t *run) {
  for (size_t i = 0; i < run->routes.count; i++) {
    route_change_t *change = &run->routes.items[i];
    splines *held = ED_spl(change->edge);
    ED_spl(change->edge) = change->other;
    change->other = held;
  }
}
