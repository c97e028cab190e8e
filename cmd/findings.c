#include "findings.h"

#include "check/occlusions.h"
#include "core/collisions.h"
#include "core/obstacles.h"
#include "host/message.h"
#include "labels/misread.h"
#include "options/attributes.h"
#include "options/parse.h"
#include "read/graph.h"
#include "run.h"
#include "write/leaders.h"

typedef struct {
  source_t source;
  finding_visitor_t *visit;
  void *context;
} listing_t;

/* Something in the scene. */
typedef struct {
  ap_owner_kind kind;
  size_t index;
} thing_t;

typedef struct {
  char text[300];
} phrase_t;

static phrase_t describe(const source_t *source, thing_t thing) {
  static const char *const label_names[] = {
      [AP_LABEL_NODE] = "xlabel of ",     [AP_LABEL_EDGE] = "label of ",
      [AP_LABEL_EXTERNAL] = "xlabel of ", [AP_LABEL_HEAD] = "headlabel of ",
      [AP_LABEL_TAIL] = "taillabel of ",  [AP_LABEL_TITLE] = "label of "};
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
  } else if (thing.index < source->edge_count) {
    object = source->edges[thing.index];
  }
  phrase_t phrase;
  snprintf(phrase.text, sizeof phrase.text, "%s%s", part,
           object ? name_of(object).text : "a leader line");
  return phrase;
}

static void report(const listing_t *listing, finding_t *finding, const char *prefix,
                   thing_t subject, const char *verb, thing_t object) {
  snprintf(finding->text, sizeof finding->text, "%.8s%s %.24s %s", prefix,
           describe(&listing->source, subject).text, verb, describe(&listing->source, object).text);
  listing->visit(listing->context, finding);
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

static const char *label_advice(const source_t *source, size_t number) {
  static const char *const places[][2] = {[AP_LABEL_NODE] = {"xlp", "without xlp"},
                                          [AP_LABEL_EDGE] = {"lp", "without lp"},
                                          [AP_LABEL_EXTERNAL] = {"xlp", "without xlp"},
                                          [AP_LABEL_HEAD] = {"head_lp", "without head_lp"},
                                          [AP_LABEL_TAIL] = {"tail_lp", "without tail_lp"},
                                          [AP_LABEL_TITLE] = {"lp", "without lp"}};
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

static void list_collision(void *context, ap_collision collision) {
  static const ap_owner_kind seconds[AP_COLLISION_KINDS] = {
      AP_OF_ARROW, AP_OF_EDGE, AP_OF_NODE, AP_OF_LABEL, AP_OF_NODE, AP_OF_EDGE, AP_OF_ARROW};
  const listing_t *listing = context;
  const source_t *source = &listing->source;
  thing_t subject = {collision.kind < AP_LABEL_ON_LABEL ? AP_OF_ARROW : AP_OF_LABEL,
                     collision.first};
  finding_t finding;
  if (subject.kind == AP_OF_ARROW) {
    const ap_arrow *arrow = &source->drawing.scene.arrows[collision.first];
    ap_shape glyph;
    ap_arrow_shape(arrow, &glyph);
    finding = (finding_t){ARROW_COLLISION, arrow_advice(source, arrow),
                          ap_path_bounds(ap_shape_outline(&glyph)), ""};
  } else {
    const ap_label *label = &source->drawing.scene.labels[collision.first];
    finding = (finding_t){LABEL_COLLISION, label_advice(source, collision.first), label->box, ""};
  }
  report(listing, &finding, "", subject, "overlaps",
         (thing_t){seconds[collision.kind], collision.second});
}

static void list_misreading(void *context, ap_misreading misreading) {
  const listing_t *listing = context;
  const ap_label *label = &listing->source.drawing.scene.labels[misreading.label];
  finding_t finding = {MISREAD_LABEL, label_advice(&listing->source, misreading.label), label->box,
                       ""};
  bool has_rival = misreading.rival != AP_NONE;
  report(listing, &finding, "", (thing_t){AP_OF_LABEL, misreading.label},
         has_rival ? "is nearer to" : "is far from",
         (thing_t){label->kind == AP_LABEL_NODE ? AP_OF_NODE : AP_OF_EDGE,
                   has_rival ? misreading.rival : label->owner});
}

static void list_occlusion(void *context, ap_occlusion occlusion) {
  const listing_t *listing = context;
  const ap_drawing *drawing = &listing->source.drawing;
  thing_t first = {AP_OF_NODE, occlusion.first};
  thing_t node = {AP_OF_NODE, occlusion.node};
  finding_t finding = {.kind = NODE_OCCLUSION,
                       .advice = room_advice(&listing->source),
                       .place = drawing->nodes[occlusion.node].box};
  if (occlusion.kind == AP_NODE_ON_NODE) {
    report(listing, &finding, "", first, "overlaps", node);
  } else if (occlusion.kind == AP_TEXT_ON_NODE) {
    finding.advice = "fixedsize=false or arrowplace_relax=true";
    finding.place = drawing->nodes[occlusion.first].text;
    report(listing, &finding, "text of ", first, "overflows onto", node);
  } else {
    if (drawing->routing == AP_LINES || drawing->routing == AP_ARCS) {
      finding.advice = "splines=true";
    }
    report(listing, &finding, "", (thing_t){AP_OF_EDGE, occlusion.first}, "runs through", node);
  }
}

bool list_findings(graph_t *graph, bool all, finding_visitor_t *visit, void *context) {
  listing_t listing = {.visit = visit, .context = context};
  const ap_drawing *drawing = &listing.source.drawing;
  ap_row_result leaders;
  ap_collision_counts counts;
  size_t misread = 0;
  ap_status status = read_finished_drawing(&listing.source, graph, &leaders);
  if (status == AP_OK) {
    status = ap_list_collisions(drawing, &counts, list_collision, &listing);
  }
  if (status == AP_OK && all) {
    status = ap_list_misread_labels(drawing, &misread, list_misreading, &listing);
  }
  if (status == AP_OK && all) {
    status = ap_list_occlusions(drawing, list_occlusion, &listing);
  }
  source_free(&listing.source);
  return stage_succeeded(graph, "the check", status);
}
