#include "stored/values.h"

#include "options/attributes.h"

#include <string.h>

/* Inches. Graphviz raises a smaller `nodesep` or `ranksep` to this. */
#define LEAST_GAP 0.02

enum { ROOT = 1, CLUSTER = 2, NODE = 4, EDGE = 8, ANY = 15 };
typedef enum { WORD, NUMBER, SWITCH } value_kind_t;

typedef struct {
  const char *name;
  int objects;
  value_kind_t kind;
  const char *fallback;
} known_attribute_t;

/* Graphviz's defaults. `dir` and `splines` have several, and are dealt with apart. */
static const known_attribute_t known[] = {{"arrowhead", EDGE, WORD, "normal"},
                                          {"arrowsize", EDGE, NUMBER, "1"},
                                          {"arrowtail", EDGE, WORD, "normal"},
                                          {"clusterrank", ROOT | CLUSTER, WORD, "local"},
                                          {"color", ANY, WORD, "black"},
                                          {"compound", ROOT | CLUSTER, SWITCH, "false"},
                                          {"concentrate", ROOT | CLUSTER, SWITCH, "false"},
                                          {"constraint", EDGE, SWITCH, "true"},
                                          {"distortion", NODE, NUMBER, "0"},
                                          {"fixedsize", NODE, WORD, "false"},
                                          {"fontcolor", ANY, WORD, "black"},
                                          {"fontname", ANY, WORD, "Times-Roman"},
                                          {"fontsize", ANY, NUMBER, "14"},
                                          {"headclip", EDGE, SWITCH, "true"},
                                          {"labeljust", ROOT | CLUSTER, WORD, "c"},
                                          {"labelloc", ROOT, WORD, "b"},
                                          {"labelloc", CLUSTER, WORD, "t"},
                                          {"labelloc", NODE, WORD, "c"},
                                          {"margin", CLUSTER, NUMBER, "8"},
                                          {"minlen", EDGE, NUMBER, "1"},
                                          {"newrank", ROOT | CLUSTER, SWITCH, "false"},
                                          {"nodesep", ROOT | CLUSTER, NUMBER, "0.25"},
                                          {"orientation", NODE, NUMBER, "0"},
                                          {"penwidth", ANY, NUMBER, "1"},
                                          {"peripheries", NODE | CLUSTER, NUMBER, "1"},
                                          {"rankdir", ROOT | CLUSTER, WORD, "TB"},
                                          {"ranksep", ROOT | CLUSTER, NUMBER, "0.5"},
                                          {"ratio", ROOT | CLUSTER, NUMBER, "0"},
                                          {"shape", NODE, WORD, "ellipse"},
                                          {"sides", NODE, NUMBER, "4"},
                                          {"skew", NODE, NUMBER, "0"},
                                          {"style", ANY, WORD, "solid"},
                                          {"tailclip", EDGE, SWITCH, "true"},
                                          {"weight", EDGE, NUMBER, "1"}};

/* For an attribute, the second word means what the third does. */
static const char *const synonyms[][3] = {
    {"shape", "oval", "ellipse"},   {"shape", "rect", "box"},      {"shape", "rectangle", "box"},
    {"shape", "none", "plaintext"}, {"splines", "true", "spline"}, {"splines", "yes", "spline"},
    {"splines", "false", "line"},   {"splines", "no", "line"}};

static known_attribute_t what_is_known(void *object, const char *name) {
  int kind = AGTYPE(object) == AGNODE   ? NODE
             : AGTYPE(object) != AGRAPH ? EDGE
             : object == agroot(object) ? ROOT
                                        : CLUSTER;
  for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
    if ((known[i].objects & kind) && strcmp(known[i].name, name) == 0) {
      return known[i];
    }
  }
  bool direction = kind == EDGE && strcmp(name, "dir") == 0;
  return (known_attribute_t){name, kind, WORD,
                             !direction                     ? ""
                             : agisdirected(agroot(object)) ? "forward"
                                                            : "none"};
}

const char *effective_text(void *object, const char *name) {
  const char *text = text_named(object, name);
  for (size_t i = 0; i < sizeof synonyms / sizeof *synonyms; i++) {
    if (strcmp(synonyms[i][0], name) == 0 && strcmp(synonyms[i][1], text) == 0) {
      return synonyms[i][2];
    }
  }
  return text[0] ? text : what_is_known(object, name).fallback;
}

/* Whether two texts start with the same number and go on alike. */
static bool are_same_numbers(const char *one, const char *other) {
  char *rest[2];
  return strtod(one, &rest[0]) == strtod(other, &rest[1]) && strcmp(rest[0], rest[1]) == 0;
}

bool is_same(void *object, void *former, const char *name) {
  if (object == former || !former) {
    return object == former;
  }
  if (strcmp(text_named(object, name), text_named(former, name)) == 0) {
    return true;
  }
  const char *now = effective_text(object, name);
  const char *before = effective_text(former, name);
  value_kind_t kind = what_is_known(object, name).kind;
  return kind == NUMBER   ? are_same_numbers(now, before)
         : kind == SWITCH ? mapbool(now) == mapbool(before)
                          : strcmp(now, before) == 0;
}

bool are_same(void *object, void *former, const char *const *names) {
  while (*names && is_same(object, former, *names)) {
    names++;
  }
  return !*names;
}

static double gap_of(graph_t *graph, const char *name) {
  const char *text = text_named(graph, name);
  char *rest = NULL;
  double inches = strtod(text, &rest);
  inches = rest == text ? strtod(what_is_known(graph, name).fallback, NULL) : inches;
  return round(POINTS_PER_INCH * ap_max(inches, LEAST_GAP));
}

double node_gap_of(graph_t *graph) {
  return gap_of(graph, "nodesep");
}

double rank_gap_of(graph_t *graph) {
  return gap_of(graph, "ranksep");
}
