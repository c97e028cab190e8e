#include "stages/base_routes.h"

#include "options/attributes.h"

#include <string.h>
#include <strings.h>

/* The bits of GD_flags that hold the kind of route, and their value for orthogonal routes. */
enum { ROUTING_BITS = 7 << 1, ORTHOGONAL_BITS = 4 << 1 };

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

static bool wants_stock_orthogonal_routes(const run_t *run) {
  graph_t *graph = run->graph;
  if (run->settings.route == AP_ROUTE_KEEP) {
    return true;
  }
  edge_wishes_t wishes = read_edge_wishes(run);
  return (wishes.any_kept || (run->settings.route == AP_ROUTE_AUTO && !wishes.any_port)) &&
         (double)agnnodes(graph) * (double)agnedges(graph) <= LARGE_GRAPH;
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
  GV_SET(GD_flags(graph), (GD_flags(graph) & ~ROUTING_BITS) | ORTHOGONAL_BITS);
  run->routing.provisional = true;
}

void run_base_engine(run_t *run) {
  hold_fallback_warning(run->graph);
  if (strcasecmp(text_named(run->graph, "splines"), "ortho") == 0 &&
      !wants_stock_orthogonal_routes(run)) {
    run_with_straight_lines(run);
  } else {
    run_engine(&run->engine, run->graph);
  }
  run->fallback = stop_holding_warning();
}
