#include "options/settings.h"

#include "check/labels/padding.h"
#include "host/message.h"
#include "options/attributes.h"
#include "options/parse.h"

#include <string.h>
#include <strings.h>

static const struct {
  const char *name;
  int kind;
} known[] = {
    {"arrowplace_base", AGRAPH},   {"arrowplace_from", AGRAPH},
    {"arrowplace_arrows", AGRAPH}, {"arrowplace_weights", AGRAPH},
    {"arrowplace_margin", AGRAPH}, {"arrowplace_effort", AGRAPH},
    {"arrowplace_slide", AGEDGE},  {"arrowplace_maxslide", AGEDGE},
    {"arrowplace_at", AGEDGE},     {"arrowplace_labels", AGRAPH},
    {"arrowplace_side", AGNODE},   {"arrowplace_relax", AGRAPH},
    {"arrowplace_aspect", AGRAPH}, {"arrowplace_leaders", AGRAPH},
    {"arrowplace_ends", AGRAPH},   {"arrowplace_padding", AGRAPH},
    {"arrowplace_room", AGRAPH},   {"arrowplace_route", AGRAPH},
    {"arrowplace_route", AGEDGE},  {"arrowplace_readable", AGRAPH},
    {"arrowplace_trace", AGRAPH},  {"arrowplace_crossings", AGRAPH},
    {"arrowplace_ignore", AGRAPH}, {"arrowplace_ignore", AGNODE},
    {"arrowplace_ignore", AGEDGE},
};

static const char *const kind_names[] = {[AGRAPH] = "graph", [AGNODE] = "node", [AGEDGE] = "edge"};

static void check_name(graph_t *graph, int kind, const char *name) {
  size_t nearest = 0;
  size_t least = SIZE_MAX;
  for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
    /* Of two names as near, the one for this kind of object wins. */
    size_t distance = 2 * edit_distance(name, known[i].name) + (known[i].kind != kind);
    nearest = distance < least ? i : nearest;
    least = distance < least ? distance : least;
  }
  const char *proper_kind = kind_names[known[nearest].kind];
  if (strcmp(name, known[nearest].name) != 0) {
    warn_about(graph, "unknown %s attribute %s; did you mean the %s attribute %s?",
               kind_names[kind], quoted(name).text, proper_kind, known[nearest].name);
  } else if (known[nearest].kind != kind) {
    warn_about(graph, "%s is ignored as a%s %s attribute; set it with %s [%s=...]", name,
               kind == AGEDGE ? "n" : "", kind_names[kind], proper_kind, name);
  }
}

static void check_names(graph_t *graph) {
  static const int kinds[] = {AGRAPH, AGNODE, AGEDGE};
  graph_t *root = agroot(graph);
  for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
    for (Agsym_t *symbol = agnxtattr(root, kinds[i], NULL); symbol;
         symbol = agnxtattr(root, kinds[i], symbol)) {
      if (strncasecmp(symbol->name, "arrowplace", strlen("arrowplace")) == 0) {
        check_name(graph, kinds[i], symbol->name);
      }
    }
  }
}

static double graph_number(graph_t *graph, const char *name, double fallback, double most) {
  attribute_t number = attribute_of(graph, AGRAPH, name);
  return number_of(&number, graph, fallback, 0, most);
}

/* A stage's mode: `words` holds its default, its other mode, and "off". Yes or no will do too. */
enum { MODE_DEFAULT, MODE_OTHER, MODE_OFF };

static int mode_of(graph_t *graph, const char *name, const char *const *words) {
  attribute_t mode = attribute_of(graph, AGRAPH, name);
  bool on = false;
  if (!parse_bool(text_of(&mode, graph), &on)) {
    return on ? MODE_DEFAULT : MODE_OFF;
  }
  return choice_of(&mode, graph, MODE_DEFAULT, words);
}

static void read_weights(graph_t *graph, ap_arrow_weights *weights) {
  attribute_t list = attribute_of(graph, AGRAPH, "arrowplace_weights");
  const char *text = text_of(&list, graph);
  if (is_blank(text)) {
    return;
  }
  double values[3] = {0};
  const char *cause = parse_numbers(text, values, 3);
  for (size_t i = 0; !cause && i < 3; i++) {
    if (values[i] != 0 && (values[i] < 0.001 || values[i] > AP_MAX_WEIGHT)) {
      cause = "each weight is 0, or between 0.001 and 1000";
    }
  }
  reject(&list, graph, cause);
  if (!cause) {
    *weights = (ap_arrow_weights){.edge = values[0], .node = values[1], .arrow = values[2]};
  }
}

static void read_arrow_settings(graph_t *graph, settings_t *settings) {
  static const char *const modes[] = {"exact", "fast", "off", NULL};
  int mode = mode_of(graph, "arrowplace_arrows", modes);
  ap_arrow_options *options = &settings->stages.arrows;
  settings->stages.runs[AP_STAGE_ARROWS] = mode != MODE_OFF;
  options->exact = mode == MODE_DEFAULT;
  options->margin = graph_number(graph, "arrowplace_margin", options->margin, AP_MAX_MARGIN);
  options->effort = graph_number(graph, "arrowplace_effort", options->effort, AP_MAX_EFFORT);
  read_weights(graph, &options->weights);
}

static ends_mode_t read_ends_mode(graph_t *graph) {
  static const char *const modes[] = {"auto", "spread", "keep", NULL};
  attribute_t mode = attribute_of(graph, AGRAPH, "arrowplace_ends");
  bool on = false;
  if (!parse_bool(text_of(&mode, graph), &on)) {
    return on ? ENDS_SPREAD : ENDS_KEEP;
  }
  return (ends_mode_t)choice_of(&mode, graph, ENDS_AUTO, modes);
}

static void read_label_settings(graph_t *graph, settings_t *settings) {
  static const char *const modes[] = {"count", "area", "off", NULL};
  int mode = mode_of(graph, "arrowplace_labels", modes);
  settings->stages.runs[AP_STAGE_LABELS] = mode != MODE_OFF;
  settings->stages.objective = mode == MODE_OTHER ? AP_LEAST_AREA : AP_FEWEST_PAIRS;
  settings->stages.padding = graph_number(graph, "arrowplace_padding", -1, AP_MAX_PADDING);
}

static bool graph_switch(graph_t *graph, const char *name) {
  attribute_t attribute = attribute_of(graph, AGRAPH, name);
  const char *text = text_of(&attribute, graph);
  bool on = false;
  if (!is_blank(text)) {
    reject(&attribute, graph, parse_bool(text, &on));
  }
  return on;
}

ap_route_mode route_mode_of(attribute_t *mode, void *object, ap_route_mode fallback) {
  static const char *const modes[] = {"auto", "keep", "all", NULL};
  return (ap_route_mode)choice_of(mode, object, (int)fallback, modes);
}

settings_t read_settings(graph_t *graph) {
  static const char *const styles[] = {"plain", "hop", "gap", NULL};
  settings_t settings = {.stages = ap_run_defaults()};
  check_names(graph);
  attribute_t route = attribute_of(graph, AGRAPH, "arrowplace_route");
  settings.route = route_mode_of(&route, graph, AP_ROUTE_AUTO);
  settings.ends = read_ends_mode(graph);
  read_arrow_settings(graph, &settings);
  read_label_settings(graph, &settings);
  settings.readable = graph_switch(graph, "arrowplace_readable");
  settings.traces = graph_switch(graph, "arrowplace_trace");
  attribute_t crossings = attribute_of(graph, AGRAPH, "arrowplace_crossings");
  settings.crossings = (ap_crossing_style)choice_of(&crossings, graph, AP_PLAIN_CROSSINGS, styles);
  return settings;
}
