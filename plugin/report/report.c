#include "report/report.h"

#include "check/defects.h"
#include "read/graph.h"
#include "run.h"

static const char *const kind_keys[AP_COLLISION_KINDS] = {"arrow_arrow", "arrow_edge", "arrow_node",
                                                          "label_label", "label_node", "label_edge",
                                                          "label_arrow"};

typedef struct {
  bool known;
  bool
      unrouted; /* Graphviz's orthogonal router was not called, so there are no routes of its own */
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

static census_t take_census_before(const run_t *run, census_t after) {
  census_t census = after;
  if (run && run->before.nodes) {
    count(run->graph, &run->before, AP_OK, &census);
    census.unrouted = run->routing.provisional;
  }
  return census;
}

/* The length of the well-formed UTF-8 character of several bytes that starts here, or 0. */
static int multibyte_length(const unsigned char *text) {
  int length = text[0] < 0xc2 || text[0] > 0xf4 ? 0 : text[0] < 0xe0 ? 2 : text[0] < 0xf0 ? 3 : 4;
  uint32_t code = text[0] & (0xffU >> (length + 1));
  for (int i = 1; i < length; i++) {
    if ((text[i] & 0xc0) != 0x80) {
      return 0;
    }
    code = code << 6 | (text[i] & 0x3fU);
  }
  bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
  return overlong || code > 0x10ffff || (code >= 0xd800 && code < 0xe000) ? 0 : length;
}

/* Bytes that are not UTF-8 are read as Latin-1, as Graphviz reads them. */
static void write_string(GVJ_t *job, const char *text, bool latin1) {
  gvputs(job, "\"");
  for (const unsigned char *next = (const unsigned char *)text; *next;) {
    bool as_is = *next >= ' ' && *next < 0x7f && *next != '"' && *next != '\\' && *next != '<';
    int length = as_is ? 1 : latin1 ? 0 : multibyte_length(next);
    if (length > 0) {
      gvprintf(job, "%.*s", length, (const char *)next);
      next += length;
    } else {
      gvprintf(job, "\\u%04x", *next++);
    }
  }
  gvputs(job, "\"");
}

static void write_census(GVJ_t *job, const char *key, census_t census) {
  gvprintf(job, ",\n \"%s\": %s", key, census.known ? "{" : "null");
  for (int kind = 0; census.known && kind < AP_COLLISION_KINDS; kind++) {
    gvprintf(job, "\"%s\": %zu%s", kind_keys[kind], census.counts.of[kind],
             kind + 1 < AP_COLLISION_KINDS ? ", " : "}");
  }
}

static void write_count(GVJ_t *job, const char *lead, bool known, size_t count) {
  gvputs(job, lead);
  if (known) {
    gvprintf(job, "%zu", count);
  } else {
    gvputs(job, "null");
  }
}

static void write_changes(GVJ_t *job, const census_t *before, const census_t *after) {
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
      {"false_routes", before->known && !before->unrouted, was->routes.false_routes,
       now->routes.false_routes},
      {"unclear_routes", before->known && !before->unrouted, was->routes.unclear_routes,
       now->routes.unclear_routes}};
  for (size_t i = 0; i < sizeof changes / sizeof *changes; i++) {
    gvprintf(job, ",\n \"%s\": {", changes[i].key);
    write_count(job, "\"before\": ", changes[i].known_before, changes[i].before);
    write_count(job, ", \"after\": ", after->known, changes[i].after);
    gvputs(job, "}");
  }
}

static size_t count_added_leaders(const run_t *run) {
  size_t added = 0;
  for (size_t i = 0; run && i < run->source.drawing.leaders.count; i++) {
    added += !run->source.drawing.leaders.items[i].in_row;
  }
  return added;
}

void write_report(GVJ_t *job) {
  graph_t *graph = job->obj->u.g;
  run_t *state = find_run(graph);
  const results_t *results = state ? &state->results : &(results_t){0};
  const ap_arrow_result *arrows = &results->arrows;
  const char *name = agnameof(graph);
  census_t after = take_census(graph);
  census_t before = take_census_before(state, after);
  gvputs(job, "{\"graph\": ");
  write_string(job, name && name[0] != '%' ? name : "", GD_charset(graph) == GV_LATIN1);
  write_census(job, "before", before);
  write_census(job, "after", after);
  gvprintf(job,
           ",\n \"arrows\": {\"cost\": %.15g, \"bound\": %.15g, \"crowding\": %.15g, "
           "\"slide\": %.2f, \"moved\": %zu, \"decided\": %zu, \"components\": %zu, "
           "\"cost_proven\": %zu, \"slide_proven\": %zu}",
           arrows->cost, arrows->bound, arrows->crowding, arrows->slide, results->moved_arrows,
           arrows->decided, arrows->components, arrows->cost_proven, arrows->slide_proven);
  gvprintf(job, ",\n \"ends\": {\"moved\": %zu, \"merged\": %zu}", results->moved_ends,
           results->merged_ends);
  gvprintf(job, ",\n \"labels\": {\"moved\": %zu}", results->moved_labels);
  write_changes(job, &before, &after);
  gvprintf(job, ",\n \"routes\": {\"mended\": %zu}", state ? state->routing.mended : 0);
  gvprintf(job, ",\n \"leaders_added\": %zu", count_added_leaders(state));
  gvprintf(job, ",\n \"inserted\": %zu", results->inserted);
  gvprintf(job, ",\n \"leaders\": {\"straight\": %zu, \"bent\": %zu}}\n", after.leaders.straight,
           after.leaders.bent);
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
  for (int kind = 0; before.known && after.known && kind < AP_COLLISION_KINDS; kind++) {
    fprintf(stderr, "%s%s %zu -> %zu%s", kind == 0 ? "arrowplace: " : "", kind_keys[kind],
            before.counts.of[kind], after.counts.of[kind],
            kind + 1 < AP_COLLISION_KINDS ? ", " : "\n");
  }
  if (before.known && after.known) {
    fprintf(stderr, "arrowplace: misread labels %zu -> %zu, leaders added %zu\n",
            before.counts.of[AP_LABEL_MISREAD], after.counts.of[AP_LABEL_MISREAD],
            count_added_leaders(run));
    fprintf(stderr, "arrowplace: mended %zu routes; %zu false and %zu unclear remain\n",
            run->routing.mended, after.counts.routes.false_routes,
            after.counts.routes.unclear_routes);
  }
}
