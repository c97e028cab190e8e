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
  run_t fresh = {.header = run->header,
                 .graph = run->graph,
                 .stored_layout = run->stored_layout,
                 .avoids_routers = run->avoids_routers};
  memcpy(fresh.default_base, run->default_base, sizeof fresh.default_base);
  *run = fresh;
}

void run_free(run_t *run) {
  run_reset(run);
  agdelrec(run->graph, RECORD);
}

ap_run_options options_for(const run_t *run, ap_stage first, ap_stage last) {
  ap_run_options options = run->settings.stages;
  options.labels_make_way = run->settings.readable;
  for (ap_stage stage = 0; stage < AP_STAGES; stage++) {
    options.runs[stage] &= stage >= first && stage <= last;
  }
  return options;
}

static void name_activity(void *meter, ap_stage stage) {
  static const char *const activities[AP_STAGES] = {"routing", "mending routes", "spreading ends",
                                                    "placing", "placing"};
  progress_clear(meter);
  progress_of(meter, activities[stage]);
}

ap_run_result run_stages(run_t *run, ap_run_options options) {
  static const char *const names[AP_STAGES] = {"routing round nodes", "mending routes", "edge ends",
                                               "arrowheads", "labels"};
  options.progress = progress_of(&run->meter, "");
  options.begins = name_activity;
  ap_run_result result;
  ap_run(&run->source.drawing, &options, &result);
  progress_clear(&run->meter);
  for (ap_stage stage = 0; stage < AP_STAGES; stage++) {
    stage_succeeded(run->graph, names[stage], result.status[stage]);
  }
  return result;
}

ap_status read_finished_drawing(source_t *source, graph_t *graph, ap_row_result *counts) {
  *counts = (ap_row_result){0};
  const run_t *run = find_run(graph);
  reading_t reading =
      run ? run->source.reading
          : (reading_t){.ranked = is_laid_out_by_dot(graph), .unknown_origin = Nop > 0};
  reading.quiet = true;
  reading.takes_positions = false; /* A label is judged where it is, whoever put it there. */
  ap_status status = read_source(source, graph, reading);
  return status == AP_OK && !read_leaders(source, counts) ? AP_NO_MEMORY : status;
}

static int compare_edges(const void *first, const void *second) {
  uintptr_t a = (uintptr_t)((const route_change_t *)first)->edge;
  uintptr_t b = (uintptr_t)((const route_change_t *)second)->edge;
  return (a > b) - (a < b);
}

bool forget_deleted_edges(run_t *run) {
  graph_t *graph = run->graph;
  route_change_t *changes = run->routes.items;
  size_t count = run->routes.count;
  bool *alive = count > 0 ? ap_new(count, sizeof *alive) : NULL;
  if (!alive) {
    return count == 0;
  }
  qsort(changes, count, sizeof *changes, compare_edges);
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      const route_change_t key = {.edge = edge};
      const route_change_t *found = bsearch(&key, changes, count, sizeof key, compare_edges);
      /* A new edge may have a deleted one's address, but it has no route. */
      if (found && aggetrec(edge, "Agedgeinfo_t", false) && ED_spl(edge)) {
        alive[found - changes] = true;
      }
    }
  }
  run->routes.count = 0;
  for (size_t i = 0; i < count; i++) {
    if (alive[i]) {
      changes[run->routes.count++] = changes[i];
    } else {
      free_splines(changes[i].other);
    }
  }
  free(alive);
  return true;
}

void swap_routes(run_t *run) {
  for (size_t i = 0; i < run->routes.count; i++) {
    route_change_t *change = &run->routes.items[i];
    splines *held = ED_spl(change->edge);
    ED_spl(change->edge) = change->other;
    change->other = held;
  }
}
