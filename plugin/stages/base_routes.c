#include "stages/base_routes.h"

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

/* Straight lines give the same positions as orthogonal routes do. Unlike splines=none, they also
 * give each label the position that dot made room for. */
static void run_with_straight_lines(run_t *run) {
  graph_t *graph = run->graph;
  char style[sizeof "ortho"];
  memcpy(style, text_named(graph, "splines"), sizeof style);
  set_attribute(graph, "splines", "line");
  run_engine(&run->engine, graph);
  set_attribute(graph, "splines", style);
  gv_set_routing(graph, AP_ORTHOGONAL);
  run->routing.provisional = true;
}

static void show_label(textlabel_t *label, pointf position) {
  if (label) {
    label->pos = position;
    label->set = true;
  }
}

/* The labels of a lost edge have no position, and the reader would take them for not drawn. */
static void show_labels_of_lost_edges(const run_t *run) {
  graph_t *graph = run->graph;
  attribute_t mode = attribute_of(graph, AGEDGE, "arrowplace_route");
  mode.quiet = true;
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      if (!ED_spl(edge) && route_mode_of(&mode, edge, run->settings.route) != AP_ROUTE_KEEP) {
        show_label(ED_label(edge), ND_coord(node));
        show_label(ED_xlabel(edge), ND_coord(node));
        show_label(ED_head_label(edge), ND_coord(node));
        show_label(ED_tail_label(edge), ND_coord(node));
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
