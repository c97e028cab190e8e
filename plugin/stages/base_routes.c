#include "stages/base_routes.h"

#include "host/splines.h"
#include "options/parse.h"
#include "read/paint.h"
#include "route/stage.h"

#include <string.h>

/* Graphviz's orthogonal router takes time in proportion to nodes times edges, or worse. Beyond
 * this product it takes longer than the whole layout. */
#define MOST_FOR_ORTHOGONAL_ROUTER 1e5
/* neato's spline router takes time in proportion to the cube of the number of nodes. For this many
 * ellipses it is about half a second, and the layout itself a hundredth. */
enum { MOST_NODES_FOR_SPLINE_ROUTER = 50 };
/* neato's spline router keeps an edge this many points from other nodes. */
#define SPLINE_CLEARANCE 4.0

/* What the edges say for and against Graphviz's routers. */
typedef struct {
  bool any_kept;     /* an edge has arrowplace_route=keep */
  bool any_auto;     /* an edge has arrowplace_route=auto */
  bool any_given;    /* an edge comes with its route */
  bool any_port;     /* a visible edge names a cell or a side of its node */
  bool any_parallel; /* two edges join the same ports of two nodes */
} edge_survey_t;

static const char *port_at(edge_t *edge, node_t *node) {
  return text_named(edge, node == agtail(edge) ? "tailport" : "headport");
}

/* Nodes have no shapes yet, so any name but "_" is taken for a cell of a record or a table. */
static bool is_port(const char *name, node_t *node) {
  static const char *const points[] = {"n", "ne", "e", "se", "s", "sw", "w", "nw", NULL};
  if (!name[0] || strcmp(name, "_") == 0) {
    return false;
  }
  char *label = agget(node, "label");
  return find_word(name, points) >= 0 || strstr(text_named(node, "shape"), "record") ||
         (label && aghtmlstr(label));
}

static bool has_parallel(graph_t *graph, edge_t *edge) {
  node_t *tail = agtail(edge);
  node_t *head = aghead(edge);
  for (edge_t *other = agfstedge(graph, tail); other; other = agnxtedge(graph, other, tail)) {
    if (tail != head && other->node == head && !ageqedge(other, edge) &&
        strcmp(port_at(other, tail), port_at(edge, tail)) == 0 &&
        strcmp(port_at(other, head), port_at(edge, head)) == 0) {
      return true;
    }
  }
  return false;
}

static edge_survey_t survey_edges(const run_t *run, bool seeks_parallel) {
  graph_t *graph = run->graph;
  attribute_t mode = attribute_of(graph, AGEDGE, "arrowplace_route");
  paint_attributes_t paints = paint_attributes_of(graph);
  edge_survey_t survey = {.any_auto = agnedges(graph) == 0 && run->settings.route == AP_ROUTE_AUTO};
  mode.quiet = true;
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      ap_route_mode own = route_mode_of(&mode, edge, run->settings.route);
      survey.any_kept |= own == AP_ROUTE_KEEP;
      survey.any_auto |= own == AP_ROUTE_AUTO;
      survey.any_given |= text_named(edge, "pos")[0] != '\0';
      survey.any_port |= (is_port(text_named(edge, "tailport"), node) ||
                          is_port(text_named(edge, "headport"), aghead(edge))) &&
                         paint_of(&paints, edge).has_line;
      survey.any_parallel = survey.any_parallel || (seeks_parallel && has_parallel(graph, edge));
    }
  }
  return survey;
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

static bool has_empty_cluster(graph_t *graph) {
  for (graph_t *sub = agfstsubg(graph); sub; sub = agnxtsubg(sub)) {
    if ((agnnodes(sub) == 0 && gv_is_cluster(sub)) || has_empty_cluster(sub)) {
      return true;
    }
  }
  return false;
}

/* In packing, dot makes a component of an empty cluster, and the router crashes on having no node.
 */
static bool has_empty_component(graph_t *graph) {
  return (text_named(graph, "pack")[0] || text_named(graph, "packmode")[0]) &&
         has_empty_cluster(graph);
}

/* The router cuts the free space into boxes, and crashes on sides that differ by a rounding error.
 * dot's whole-numbered positions seldom give those, but the other engines' often do. It also
 * crashes on concentrated edges, and does not join them. */
static bool suits_orthogonal_router(const run_t *run, edge_survey_t survey) {
  graph_t *graph = run->graph;
  return (run->keeps_routes || (run->engine.makes_ranks && !survey.any_port)) && !Concentrate &&
         !has_tiny_node(graph) && !has_empty_component(graph) &&
         (double)agnnodes(graph) * (double)agnedges(graph) <= MOST_FOR_ORTHOGONAL_ROUTER;
}

/* Whether to spare the base engine the call of the orthogonal router, or of neato's spline router,
 * which all engines but dot use. */
static bool avoids_stock_router(const run_t *run, ap_routing routing) {
  bool curved = (routing == AP_SPLINES || routing == AP_POLYLINES) && !run->engine.makes_ranks;
  if (!curved && routing != AP_ORTHOGONAL) {
    return false;
  }
  bool slow = agnnodes(run->graph) > MOST_NODES_FOR_SPLINE_ROUTER;
  edge_survey_t survey = survey_edges(run, curved && !slow && !GV_ROUTES_PARALLEL_EDGES);
  if (survey.any_kept || (survey.any_auto && survey.any_given && run->keeps_routes)) {
    return false;
  }
  return !survey.any_auto ||
         (curved ? slow || survey.any_parallel : !suits_orthogonal_router(run, survey));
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

static graph_t *find_cluster(graph_t *graph, const char *name) {
  graph_t *found = NULL;
  for (int i = 1; !found && i <= GD_n_cluster(graph); i++) {
    graph_t *cluster = GD_clust(graph)[i];
    found = strcmp(agnameof(cluster), name) == 0 ? cluster : find_cluster(cluster, name);
  }
  return found;
}

static bool lies_in(node_t *node, graph_t *cluster) {
  ap_point centre = from_gv(ND_coord(node));
  return ap_box_holds(box_from_gv(GD_bb(cluster)), (ap_box){centre, centre});
}

/* Gives dot's own warnings about an `lhead` or `ltail` that cannot be obeyed. */
static void warn_of_cluster(graph_t *graph, edge_t *edge, int end) {
  static const char *const words[AP_ENDS] = {"tail", "head"};
  node_t *nodes[AP_ENDS] = {agtail(edge), aghead(edge)};
  const char *name = text_named(edge, end == AP_HEAD ? "lhead" : "ltail");
  graph_t *cluster = name[0] ? find_cluster(graph, name) : NULL;
  if (name[0] && !cluster) {
    agerr(AGWARN, "cluster named %s not found\n", name);
  } else if (cluster && !lies_in(nodes[end], cluster)) {
    agerr(AGWARN, "%s -> %s: %s not inside %s cluster %s\n", agnameof(nodes[AP_TAIL]),
          agnameof(nodes[AP_HEAD]), words[end], words[end], name);
  } else if (cluster && nodes[AP_TAIL] != nodes[AP_HEAD] && lies_in(nodes[!end], cluster)) {
    agerr(AGWARN, "%s -> %s: %s is inside %s cluster %s\n", agnameof(nodes[AP_TAIL]),
          agnameof(nodes[AP_HEAD]), words[!end], words[end], name);
  }
}

static void warn_of_clusters(graph_t *graph) {
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      warn_of_cluster(graph, edge, AP_HEAD);
      warn_of_cluster(graph, edge, AP_TAIL);
    }
  }
}

/* Straight lines give the same positions as other routes do, and each label the position that
 * dot made room for. But with `concentrate` dot can crash on any other kind of route, so then it
 * draws none. It can also crash in cutting a line at a cluster, which the router does in any case.
 */
static void run_with_straight_lines(run_t *run, ap_routing routing) {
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
  gv_set_routing(graph, routing);
  if (unrouted) {
    finish_unrouted_layout(graph);
  }
  if (run->engine.makes_ranks && mapbool(text_named(graph, "compound"))) {
    warn_of_clusters(graph);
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
  ap_routing routing = gv_requested_routing(graph, run->engine.makes_ranks ? AP_SPLINES : AP_LINES);
  bool mending =
      run->settings.route != AP_ROUTE_KEEP && run->engine.draws_edges && routing != AP_NO_ROUTES;
  hold_route_messages(graph, mending);
  if (mending && avoids_stock_router(run, routing)) {
    run_with_straight_lines(run, routing);
  } else {
    run_engine(&run->engine, graph);
  }
  run->fallback = stop_holding_messages();
  if (mending && !Concentrate && holds_route_complaints()) {
    show_labels_of_lost_edges(run);
  }
}

ap_status mark_provisional_routes(run_t *run) {
  ap_drawing *drawing = &run->source.drawing;
  if (!run->routing.provisional) {
    return AP_OK;
  }
  bool orthogonal = drawing->routing == AP_ORTHOGONAL;
  ap_status status = orthogonal ? AP_OK : ap_mark_blocked_edges(drawing, NULL, SPLINE_CLEARANCE);
  for (size_t i = 0; i < run->source.edge_count; i++) {
    ap_edge_detail *edge = &drawing->edges[i];
    const ap_edge *line = &drawing->scene.edges[i];
    bool has_port =
        line->tail != line->head && (edge->ends[AP_TAIL].port || edge->ends[AP_HEAD].port);
    edge->needs_route |=
        (orthogonal || has_port || edge->route_mode == AP_ROUTE_ALL) && !is_stood_for(edge);
  }
  return status;
}
