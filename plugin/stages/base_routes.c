#include "stages/base_routes.h"

#include "host/splines.h"
#include "options/attributes.h"

#include <string.h>

/* Graphviz's orthogonal router takes time in proportion to nodes times edges, or worse. Beyond
 * this product it takes longer than the whole layout. */
#define LARGE_GRAPH 1e5

/* What the edges' attributes say for and against Graphviz's orthogonal router. */
typedef struct {
  bool any_kept, any_port;
} edge_wishes_t;

static edge_wishes_t read_edge_wishes(const run_t *run) {
  graph_t *graph = run->graph;
  attribute_t mode = attribute_of(graph, AGEDGE, "arrowplace_route");
  attribute_t tail_port = stock_attribute(graph, AGEDGE, "tailport");
  attribute_t head_port = stock_attribute(graph, AGEDGE, "headport");
  edge_wishes_t wishes = {0};
  mode.quiet = true;
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      wishes.any_kept |= route_mode_of(&mode, edge, AP_ROUTE_AUTO) == AP_ROUTE_KEEP;
      wishes.any_port |= text_of(&tail_port, edge)[0] || text_of(&head_port, edge)[0];
    }
  }
  return wishes;
}

/* Graphviz's orthogonal router enlarges a node to 2 points, and can crash on one that was smaller.
 */
static bool has_tiny_node(graph_t *graph) {
  const double least = 2.0 / 72; /* inches */
  const attribute_t sizes[] = {stock_attribute(graph, AGNODE, "width"),
                               stock_attribute(graph, AGNODE, "height")};
  attribute_t shape = stock_attribute(graph, AGNODE, "shape");
  attribute_t fixed = stock_attribute(graph, AGNODE, "fixedsize");
  attribute_t label = stock_attribute(graph, AGNODE, "label");
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    if (ap_min(stock_number(&sizes[0], node, 1), stock_number(&sizes[1], node, 1)) < least &&
        (strcmp(text_of(&shape, node), "point") == 0 || text_of(&fixed, node)[0] ||
         (label.symbol && !text_of(&label, node)[0]))) {
      return true;
    }
  }
  return false;
}

/* The router cuts the free space into boxes, and crashes on sides that differ by a rounding error.
 * dot's whole-numbered positions seldom give those, but the other engines' often do. */
static bool wants_stock_orthogonal_routes(const run_t *run) {
  graph_t *graph = run->graph;
  bool automatic = run->settings.route == AP_ROUTE_AUTO;
  if (automatic && run->keeps_routes) {
    return true;
  }
  edge_wishes_t wishes = read_edge_wishes(run);
  return wishes.any_kept ||
         (automatic && run->engine.makes_ranks && !wishes.any_port && !has_tiny_node(graph) &&
          (double)agnnodes(graph) * (double)agnedges(graph) <= LARGE_GRAPH);
}

/* The reader takes a label that has no position for one that is not drawn. */
static void show_labels(edge_t *edge) {
  textlabel_t *labels[] = {ED_label(edge), ED_xlabel(edge), ED_head_label(edge),
                           ED_tail_label(edge)};
  ap_point middle = ap_lerp(from_gv(ND_coord(agtail(edge))), from_gv(ND_coord(aghead(edge))), 0.5);
  for (size_t i = 0; i < sizeof labels / sizeof *labels; i++) {
    if (labels[i]) {
      labels[i]->pos = to_gv(middle);
      labels[i]->set = true;
    }
  }
}

/* The ED_edge_type of an edge for which, with `concentrate`, a parallel one stands. */
enum { MERGED_EDGE = 6 };

/* An edge also shows the arrowheads of an opposite one that it stands for. */
static void draw_straight(edge_t *edge) {
  uint32_t flags[AP_ENDS];
  arrow_flags(edge, &flags[AP_TAIL], &flags[AP_HEAD]);
  edge_t *opposite = agedge(agroot(edge), aghead(edge), agtail(edge), NULL, false);
  if (opposite && agtail(opposite) != agtail(edge) && ED_edge_type(opposite) == MERGED_EDGE) {
    uint32_t more[AP_ENDS];
    arrow_flags(opposite, &more[AP_HEAD], &more[AP_TAIL]);
    flags[AP_TAIL] |= more[AP_TAIL];
    flags[AP_HEAD] |= more[AP_HEAD];
  }
  ap_point tail = from_gv(ND_coord(agtail(edge)));
  ap_point head = from_gv(ND_coord(aghead(edge)));
  const ap_point controls[4] = {ap_lerp(tail, head, 0.2), ap_lerp(tail, head, 0.4),
                                ap_lerp(tail, head, 0.6), ap_lerp(tail, head, 0.8)};
  ED_spl(edge) = splines_of(&(ap_curve){{controls, 4}, {tail, head}, {true, true}}, 1, flags);
  show_labels(edge);
}

/* Does what dot leaves undone under splines=none. It has widened the nodes that have loops. */
static void finish_unrouted_layout(graph_t *graph) {
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    gv_nodesize(node, false);
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      if (ED_edge_type(edge) != MERGED_EDGE) {
        draw_straight(edge);
      }
    }
  }
  gv_mark_routed();
}

typedef struct {
  const char *name;
  char text[16]; /* empty if the attribute was left as it is */
} saved_t;

/* Gives a graph's attribute another value, if it has a value that can be saved. */
static saved_t replace_attribute(graph_t *graph, const char *name, const char *text) {
  saved_t saved = {.name = name};
  const char *old = text_named(graph, name);
  if (old[0] && strlen(old) < sizeof saved.text) {
    memcpy(saved.text, old, strlen(old));
    set_attribute(graph, name, text);
  }
  return saved;
}

/* Straight lines give the same positions as orthogonal routes do, and each label the position that
 * dot made room for. But with `concentrate` dot can crash on any other kind of route, so then it
 * draws none. It can also crash in cutting a line at a cluster, which the router does in any case.
 */
static void run_with_straight_lines(run_t *run) {
  graph_t *graph = run->graph;
  bool unrouted = Concentrate && run->engine.makes_ranks;
  saved_t saved[] = {replace_attribute(graph, "splines", unrouted ? "none" : "line"),
                     replace_attribute(graph, "compound", "false")};
  run_engine(&run->engine, graph);
  for (size_t i = 0; i < sizeof saved / sizeof *saved; i++) {
    if (saved[i].text[0]) {
      set_attribute(graph, saved[i].name, saved[i].text);
    }
  }
  gv_set_routing(graph, AP_ORTHOGONAL);
  if (unrouted) {
    finish_unrouted_layout(graph);
  }
  run->routing.provisional = true;
}

static void show_labels_of_lost_edges(const run_t *run) {
  graph_t *graph = run->graph;
  attribute_t mode = attribute_of(graph, AGEDGE, "arrowplace_route");
  mode.quiet = true;
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      if (!ED_spl(edge) && route_mode_of(&mode, edge, run->settings.route) != AP_ROUTE_KEEP) {
        show_labels(edge);
      }
    }
  }
}

void run_base_engine(run_t *run) {
  graph_t *graph = run->graph;
  ap_routing routing = gv_requested_routing(graph, AP_SPLINES);
  bool mending =
      run->settings.route != AP_ROUTE_KEEP && run->engine.draws_edges && routing != AP_NO_ROUTES;
  hold_route_messages(graph, mending);
  if (mending && routing == AP_ORTHOGONAL && !wants_stock_orthogonal_routes(run)) {
    run_with_straight_lines(run);
  } else {
    run_engine(&run->engine, graph);
  }
  run->fallback = stop_holding_messages();
  if (mending && !Concentrate && holds_route_complaints()) {
    show_labels_of_lost_edges(run);
  }
}
