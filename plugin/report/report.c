#include "report/report.h"

#include "check/defects.h"
#include "read/graph.h"
#include "report/ignore.h"
#include "report/json.h"
#include "report/wording.h"
#include "run.h"

static const char *const kind_keys[AP_COLLISION_KINDS] = {"arrow_arrow", "arrow_edge", "arrow_node",
                                                          "label_label", "label_node", "label_edge",
                                                          "label_arrow"};

typedef struct {
  bool known;
  ap_defect_counts counts;
  ap_row_result leaders;
} census_t;

static void count(graph_t *graph, const ap_drawing *drawing, ap_status status, census_t *census) {
  if (status == AP_OK) {
    status = ap_list_defects(drawing, AP_LIST_ALL & ~(unsigned)AP_LIST_NODES, &census->counts, NULL,
                             NULL);
  }
  census->known = stage_succeeded(graph, "counting collisions", status);
}

/* The graph is read again, so that this counts what was written. */
static census_t take_census(graph_t *graph) {
  census_t census = {0};
  source_t source;
  count(graph, &source.drawing, read_finished_drawing(&source, graph, &census.leaders), &census);
  source_free(&source);
  return census;
}

/* Where Graphviz's router was not called, there never was a stock drawing to count. */
static census_t take_census_before(const run_t *run, census_t after) {
  if (run && run->routing.provisional) {
    return (census_t){0};
  }
  census_t census = after;
  if (run && run->before.nodes) {
    count(run->graph, &run->before, AP_OK, &census);
  }
  return census;
}

static void write_census(FILE *out, const char *key, census_t census) {
  fprintf(out, ",\n \"%s\": %s", key, census.known ? "{" : "null");
  for (int kind = 0; census.known && kind < AP_COLLISION_KINDS; kind++) {
    fprintf(out, "\"%s\": %zu%s", kind_keys[kind], census.counts.of[kind],
            kind + 1 < AP_COLLISION_KINDS ? ", " : "}");
  }
}

static void write_count(FILE *out, const char *lead, bool known, size_t count) {
  fputs(lead, out);
  if (known) {
    fprintf(out, "%zu", count);
  } else {
    fputs("null", out);
  }
}

static void write_changes(FILE *out, const census_t *before, const census_t *after) {
  const ap_defect_counts *was = &before->counts;
  const ap_defect_counts *now = &after->counts;
  const struct {
    const char *key;
    bool known_before;
    size_t before, after;
  } changes[] = {
      {"misread", before->known, was->of[AP_LABEL_MISREAD], now->of[AP_LABEL_MISREAD]},
      {"stacked", before->known, was->of[AP_LABELS_STACKED], now->of[AP_LABELS_STACKED]},
      {"on_borders", before->known, was->of[AP_LABEL_ON_BORDER], now->of[AP_LABEL_ON_BORDER]},
      {"false_routes", before->known, was->routes.false_routes, now->routes.false_routes},
      {"unclear_routes", before->known, was->routes.unclear_routes, now->routes.unclear_routes}};
  for (size_t i = 0; i < sizeof changes / sizeof *changes; i++) {
    fprintf(out, ",\n \"%s\": {", changes[i].key);
    write_count(out, "\"before\": ", changes[i].known_before, changes[i].before);
    write_count(out, ", \"after\": ", after->known, changes[i].after);
    fputs("}", out);
  }
}

static size_t count_added_leaders(const run_t *run) {
  size_t added = 0;
  for (size_t i = 0; run && i < run->source.drawing.leaders.count; i++) {
    added += !run->source.drawing.leaders.items[i].in_row;
  }
  return added;
}

/* Lists the cures that arrowplace_readable used, each between two `quote`s. */
static void write_cures(FILE *out, const ap_room_result *room, const char *quote) {
  static const char *const names[] = {"relax", "lanes", "loops", "redraw", "titles", "gaps"};
  _Static_assert(sizeof names / sizeof *names == AP_CURES, "each cure has a name");
  const char *separator = "";
  for (int cure = 0; cure < AP_CURES; cure++) {
    if (room->used[cure]) {
      fprintf(out, "%s%s%s%s", separator, quote, names[cure], quote);
      separator = ", ";
    }
  }
}

static void write_room(FILE *out, const ap_room_result *room) {
  fputs(",\n \"readable\": {\"cures\": [", out);
  write_cures(out, room, "\"");
  fprintf(out, "], \"defects_left\": %zu, \"cut_short\": %s}", room->defects_left,
          room->cut_short ? "true" : "false");
}

static void warn_of_rule(void *context, void *object, const char *complaint) {
  (void)context;
  warn_about(object, "%s", complaint);
}

static void write_graph_findings(FILE *out, graph_t *graph) {
  findings_t findings;
  check_ignored_rules(graph, warn_of_rule, NULL);
  fputs(",\n \"findings\": ", out);
  if (list_findings(graph, AP_LIST_ALL, &findings)) {
    write_findings(out, &findings, graph);
  } else {
    fputs("null", out);
  }
  findings_free(&findings);
}

static void print_report(FILE *out, graph_t *graph) {
  run_t *state = find_run(graph);
  const results_t *results = state ? &state->results : &(results_t){0};
  const ap_arrow_result *arrows = &results->arrows;
  const char *name = agnameof(graph);
  census_t after = take_census(graph);
  census_t before = take_census_before(state, after);
  fputs("{\"graph\": ", out);
  write_json_string(out, name && name[0] != '%' ? name : "", GD_charset(graph) == GV_LATIN1);
  write_census(out, "before", before);
  write_census(out, "after", after);
  fprintf(out,
          ",\n \"arrows\": {\"cost\": %.15g, \"bound\": %.15g, \"crowding\": %.15g, "
          "\"slide\": %.2f, \"moved\": %zu, \"decided\": %zu, \"components\": %zu, "
          "\"cost_proven\": %zu, \"slide_proven\": %zu}",
          arrows->cost, arrows->bound, arrows->crowding, arrows->slide, results->moved_arrows,
          arrows->decided, arrows->components, arrows->cost_proven, arrows->slide_proven);
  fprintf(out, ",\n \"ends\": {\"moved\": %zu, \"merged\": %zu}", results->moved_ends,
          results->merged_ends);
  fprintf(out, ",\n \"labels\": {\"moved\": %zu}", results->moved_labels);
  write_changes(out, &before, &after);
  fprintf(out, ",\n \"routes\": {\"mended\": %zu}", state ? state->routing.mended : 0);
  fprintf(out, ",\n \"leaders_added\": %zu", count_added_leaders(state));
  fprintf(out, ",\n \"inserted\": %zu", results->inserted);
  fprintf(out, ",\n \"leaders\": {\"straight\": %zu, \"bent\": %zu}", after.leaders.straight,
          after.leaders.bent);
  if (state && state->settings.readable) {
    write_room(out, &state->room);
  }
  write_graph_findings(out, graph);
  fputs("}\n", out);
}

void write_report(GVJ_t *job) {
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&text, &size);
  bool ok = out != NULL;
  if (ok) {
    print_report(out, job->obj->u.g);
    ok = !ferror(out);
    ok &= fclose(out) == 0;
  }
  if (ok) {
    gvputs(job, text);
  } else {
    agerr(AGERR, "arrowplace: cannot write the report: %s\n", ap_status_text(AP_NO_MEMORY));
  }
  free(text);
}

static void print_change(const census_t *before, const census_t *after, int kind) {
  if (before->known) {
    fprintf(stderr, "%zu -> ", before->counts.of[kind]);
  }
  fprintf(stderr, "%zu", after->counts.of[kind]);
}

void print_summary(run_t *run) {
  const ap_arrow_result *arrows = &run->results.arrows;
  census_t after = take_census(run->graph);
  census_t before = take_census_before(run, after);
  fprintf(stderr, "arrowplace: %s: moved %zu arrowheads and %zu labels\n", name_of(run->graph).text,
          run->results.moved_arrows, run->results.moved_labels);
  fprintf(stderr,
          "arrowplace: cost %g (bound %g), slide %.1f; of %zu components, %zu proven for cost and "
          "%zu for slide\n",
          arrows->cost, arrows->bound, arrows->slide, arrows->components, arrows->cost_proven,
          arrows->slide_proven);
  if (run->settings.readable) {
    fputs("arrowplace: made room by [", stderr);
    write_cures(stderr, &run->room, "");
    fprintf(stderr, "]; %zu defects remain%s\n", run->room.defects_left,
            run->room.cut_short ? ", and the search was cut short" : "");
  }
  if (!after.known) {
    return;
  }
  for (int kind = 0; kind < AP_COLLISION_KINDS; kind++) {
    fprintf(stderr, "%s%s ", kind == 0 ? "arrowplace: " : ", ", kind_keys[kind]);
    print_change(&before, &after, kind);
  }
  fputs("\narrowplace: misread labels ", stderr);
  print_change(&before, &after, AP_LABEL_MISREAD);
  fprintf(stderr, ", leaders added %zu\n", count_added_leaders(run));
  fprintf(stderr, "arrowplace: mended %zu routes; %zu false and %zu unclear remain\n",
          run->routing.mended, after.counts.routes.false_routes,
          after.counts.routes.unclear_routes);
}
