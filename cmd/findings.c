#include "findings.h"

#include "check/defects.h"
#include "host/message.h"

#include "options/attributes.h"
#include "options/parse.h"
#include "read/graph.h"
#include "run.h"

typedef struct {
  source_t source;
  bool all;
  finding_visitor_t *visit;
  void *context;
} listing_t;

typedef struct {
  char text[350];
} phrase_t;

/* For one of several edges between the same nodes, which it is in the order of the file. */
static phrase_t tell_apart(graph_t *graph, edge_t *edge) {
  size_t count = 0;
  size_t position = 1;
  for (edge_t *other = agfstout(graph, agtail(edge)); other; other = agnxtout(graph, other)) {
    count += aghead(other) == aghead(edge);
    position += aghead(other) == aghead(edge) && AGSEQ(other) < AGSEQ(edge);
  }
  phrase_t phrase = {""};
  if (count > 1) {
    snprintf(phrase.text, sizeof phrase.text, " (%zu of %zu)", position, count);
  }
  return phrase;
}

static phrase_t describe(const listing_t *listing, ap_thing thing) {
  static const char *const label_names[] = {
      [AP_LABEL_NODE] = "xlabel of ",     [AP_LABEL_EDGE] = "label of ",
      [AP_LABEL_EXTERNAL] = "xlabel of ", [AP_LABEL_HEAD] = "headlabel of ",
      [AP_LABEL_TAIL] = "taillabel of ",  [AP_LABEL_TITLE] = "label of "};
  const source_t *source = &listing->source;
  const char *part = "";
  void *object = NULL;
  if (thing.kind == AP_OF_ARROW) {
    const ap_arrow *arrow = &source->drawing.scene.arrows[thing.index];
    part = arrow->at_head ? "arrowhead of " : "arrowtail of ";
    object = source->edges[arrow->edge];
  } else if (thing.kind == AP_OF_LABEL) {
    part = label_names[source->drawing.scene.labels[thing.index].kind];
    object = source->labels[thing.index].owner;
  } else if (thing.kind == AP_OF_NODE) {
    object = source->nodes[thing.index];
  } else if (thing.kind == AP_OWNER_KINDS) {
    object = source->clusters[thing.index];
  } else if (thing.index < source->edge_count) {
    object = source->edges[thing.index];
  }
  bool is_edge = object && (AGTYPE(object) == AGOUTEDGE || AGTYPE(object) == AGINEDGE);
  phrase_t phrase;
  snprintf(phrase.text, sizeof phrase.text, "%s%s%.48s", part,
           object ? name_of(object).text : "a leader line",
           listing->all && is_edge ? tell_apart(source->graph, object).text : "");
  return phrase;
}

static bool is_off(const source_t *source, const char *attribute) {
  bool on = true;
  return !parse_bool(text_named(source->graph, attribute), &on) && !on;
}

/* How to get more room between the nodes. */
static const char *room_advice(const source_t *source) {
  const run_t *run = find_run(source->graph);
  if (run && run->ranked) {
    return "a larger nodesep or ranksep";
  }
  bool relaxed =
      text_named(source->graph, "arrowplace_relax")[0] && !is_off(source, "arrowplace_relax");
  return relaxed ? "a larger len or sep" : "arrowplace_relax=true";
}

static const char *arrow_advice(const source_t *source, const ap_arrow *arrow) {
  if (is_off(source, "arrowplace_arrows")) {
    return "without arrowplace_arrows=off";
  }
  return source->drawing.edges[arrow->edge].keeps_ends ? "without arrowplace_slide=false"
                                                       : room_advice(source);
}

static const char *label_advice(const source_t *source, const ap_defect *defect) {
  static const char *const places[][2] = {[AP_LABEL_NODE] = {"xlp", "without xlp"},
                                          [AP_LABEL_EDGE] = {"lp", "without lp"},
                                          [AP_LABEL_EXTERNAL] = {"xlp", "without xlp"},
                                          [AP_LABEL_HEAD] = {"head_lp", "without head_lp"},
                                          [AP_LABEL_TAIL] = {"tail_lp", "without tail_lp"},
                                          [AP_LABEL_TITLE] = {"lp", "without lp"}};
  size_t number = defect->subject.index;
  const ap_label *label = &source->drawing.scene.labels[number];
  const run_t *run = find_run(source->graph);
  if (is_off(source, "arrowplace_labels")) {
    return "without arrowplace_labels=off";
  }
  if (run && run->keeps_routes &&
      text_named(source->labels[number].owner, places[label->kind][0])[0]) {
    return places[label->kind][1];
  }
  if (label->kind == AP_LABEL_TITLE) {
    return "another labeljust or labelloc, or a larger margin";
  }
  return label->kind == AP_LABEL_NODE ? "a row of leaders, such as arrowplace_leaders=right"
                                      : room_advice(source);
}

static const char *route_advice(const source_t *source, const ap_defect *defect) {
  const run_t *run = find_run(source->graph);
  int kind = defect->kind - AP_BAD_ROUTE;
  bool straight = source->drawing.routing == AP_LINES || source->drawing.routing == AP_ARCS;
  if (source->drawing.edges[defect->subject.index].route_mode == AP_ROUTE_KEEP) {
    return "without arrowplace_route=keep";
  }
  if (straight && kind > AP_ROUTE_THROUGH_NODE && kind != AP_ROUTE_ALONG_EDGE) {
    return "splines=true";
  }
  if ((run && run->keeps_routes) ||
      (kind != AP_ROUTE_THROUGH_NODE && kind != AP_ROUTE_ALONG_EDGE &&
       source->drawing.edges[defect->subject.index].route_mode != AP_ROUTE_ALL)) {
    return "arrowplace_route=all on this edge";
  }
  return kind == AP_ROUTE_ALONG_BORDER ? "a larger margin on the cluster" : room_advice(source);
}

static const char *advice_for(const source_t *source, const ap_defect *defect) {
  ap_routing routing = source->drawing.routing;
  if (defect->kind >= AP_BAD_ROUTE) {
    return route_advice(source, defect);
  }
  if (defect->subject.kind == AP_OF_ARROW) {
    return arrow_advice(source, &source->drawing.scene.arrows[defect->subject.index]);
  }
  if (defect->subject.kind == AP_OF_LABEL) {
    return label_advice(source, defect);
  }
  if (defect->kind == AP_TEXT_OVERFLOWS) {
    return "fixedsize=false or arrowplace_relax=true";
  }
  bool straight = routing == AP_LINES || routing == AP_ARCS;
  return defect->kind == AP_EDGE_OVER_NODE && straight ? "splines=true" : room_advice(source);
}

static bool is_owner(const ap_scene *scene, const ap_defect *defect) {
  return defect->kind == AP_LABEL_MISREAD &&
         scene->labels[defect->subject.index].owner == defect->other.index;
}

static void put_in_words(void *context, const ap_defect *defect) {
  static const struct {
    finding_kind_t kind;
    const char *prefix, *verb;
  } words[AP_DEFECT_KINDS] = {
      [AP_ARROW_ARROW] = {ARROW_COLLISION, "", "overlaps"},
      [AP_ARROW_EDGE] = {ARROW_COLLISION, "", "overlaps"},
      [AP_ARROW_NODE] = {ARROW_COLLISION, "", "overlaps"},
      [AP_LABEL_ON_LABEL] = {LABEL_COLLISION, "", "overlaps"},
      [AP_LABEL_ON_NODE] = {LABEL_COLLISION, "", "overlaps"},
      [AP_LABEL_ON_EDGE] = {LABEL_COLLISION, "", "overlaps"},
      [AP_LABEL_ON_ARROW] = {LABEL_COLLISION, "", "overlaps"},
      [AP_LABEL_MISREAD] = {MISREAD_LABEL, "", "is nearer to"},
      [AP_LABELS_STACKED] = {MISREAD_LABEL, "", "reads as one with"},
      [AP_LABEL_ON_BORDER] = {LABEL_COLLISION, "", "lies on the border of"},
      [AP_NODES_OVERLAP] = {NODE_OCCLUSION, "", "overlaps"},
      [AP_TEXT_OVERFLOWS] = {NODE_OCCLUSION, "text of ", "overflows onto"},
      [AP_EDGE_OVER_NODE] = {NODE_OCCLUSION, "", "runs through"},
      [AP_BAD_ROUTE + AP_ROUTE_MISSING] = {BAD_ROUTE, "", "is not drawn"},
      [AP_BAD_ROUTE + AP_ROUTE_REVERSED] = {BAD_ROUTE, "", "is drawn from head to tail"},
      [AP_BAD_ROUTE + AP_ROUTE_OFF_PORT] = {BAD_ROUTE, "", "misses its port on"},
      [AP_BAD_ROUTE + AP_ROUTE_LOOSE] = {BAD_ROUTE, "", "stops short of"},
      [AP_BAD_ROUTE +
          AP_ROUTE_ARROW_AT_FORK] = {BAD_ROUTE, "", "has its arrowhead at a fork, away from"},
      [AP_BAD_ROUTE + AP_ROUTE_LOOP_INSIDE] = {BAD_ROUTE, "", "should loop outside"},
      [AP_BAD_ROUTE + AP_ROUTE_THROUGH_NODE] = {BAD_ROUTE, "", "runs through"},
      [AP_BAD_ROUTE + AP_ROUTE_THROUGH_CLUSTER] = {BAD_ROUTE, "", "runs through"},
      [AP_BAD_ROUTE + AP_ROUTE_THROUGH_TITLE] = {BAD_ROUTE, "", "runs through"},
      [AP_BAD_ROUTE + AP_ROUTE_ALONG_BORDER] = {BAD_ROUTE, "", "runs along the border of"},
      [AP_BAD_ROUTE + AP_ROUTE_ALONG_EDGE] = {BAD_ROUTE, "", "runs along"}};
  const listing_t *listing = context;
  const source_t *source = &listing->source;
  bool has_other = defect->other.index != AP_NONE;
  finding_t finding = {words[defect->kind].kind, advice_for(source, defect), defect->where, ""};
  snprintf(finding.text, sizeof finding.text, "%.8s%s %.40s%s%s", words[defect->kind].prefix,
           describe(listing, defect->subject).text,
           is_owner(&source->drawing.scene, defect) ? "is far from" : words[defect->kind].verb,
           has_other ? " " : "", has_other ? describe(listing, defect->other).text : "");
  listing->visit(listing->context, &finding);
}

bool list_findings(graph_t *graph, bool all, finding_visitor_t *visit, void *context) {
  listing_t listing = {.all = all, .visit = visit, .context = context};
  ap_row_result leaders;
  ap_defect_counts counts;
  ap_status status = read_finished_drawing(&listing.source, graph, &leaders);
  if (status == AP_OK) {
    status = ap_list_defects(&listing.source.drawing, all ? AP_LIST_ALL : AP_LIST_COLLISIONS,
                             &counts, put_in_words, &listing);
  }
  source_free(&listing.source);
  return stage_succeeded(graph, "the check", status);
}
