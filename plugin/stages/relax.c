/* arrowplace_relax: spreads the nodes, and has Graphviz draw the graph again around them. */
#include "stages/relax.h"
#include "host/engine.h"
#include "options/attributes.h"
#include "options/parse.h"
#include "read/graph.h"
#include "read/labels.h"
#include "read/nodes.h"
#include "stages/bodies.h"
#include "write/frame.h"

#include <string.h>

/* Points between a node and the room kept for its xlabel. */
#define LABEL_GAP 2.0

/* A node and its xlabel as one box, with where each lies from that box's centre. */
typedef struct {
  ap_point size, node, label;
} bundle_t;

/* The label goes above or to the right, whichever takes less room. In ranks it goes along the
 * rank, so that the nodes stay level. */
static bundle_t bundle_of(node_t *node, ap_ranks ranks) {
  ap_point own = ap_box_size(node_box(node));
  if (!ND_xlabel(node)) {
    return (bundle_t){.size = own};
  }
  ap_point label =
      ap_add(from_gv(ND_xlabel(node)->dimen), (ap_point){2 * LABEL_GAP, 2 * LABEL_GAP});
  bundle_t above = {{ap_max(own.x, label.x), own.y + label.y}, {0, -label.y / 2}, {0, own.y / 2}};
  bundle_t beside = {{own.x + label.x, ap_max(own.y, label.y)}, {-label.x / 2, 0}, {own.x / 2, 0}};
  if (ranks != AP_NO_RANKS) {
    return ranks == AP_RANKS_ARE_ROWS ? beside : above;
  }
  return above.size.x * above.size.y < beside.size.x * beside.size.y ? above : beside;
}

static bool is_pinned(node_t *node) {
  const char *position = text_named(node, "pos");
  return position[0] && (strchr(position, '!') || mapbool(text_named(node, "pin")));
}

static void override_positions(run_t *run, const source_t *source, ap_layout *layout,
                               ap_ranks ranks) {
  overrides_t *overrides = &run->overrides;
  for (size_t i = 0; i < layout->body_count; i++) {
    node_t *node = source->nodes[i];
    ap_body *body = &layout->bodies[i];
    bundle_t bundle = bundle_of(node, ranks);
    if (ND_xlabel(node)) {
      override_point(overrides, node, "xlp", ap_add(body->centre, bundle.label));
    }
    body->centre = ap_add(body->centre, bundle.node);
    body->size = ap_box_size(node_box(node));
    override_point(overrides, node, "pos", body->centre);
  }
  for (size_t i = 0; i < layout->spring_count; i++) {
    forget_route(overrides, source->edges[i]);
  }
  override_clusters(overrides, source, layout);
  override_text(overrides, source->graph, "lp", "");
}

static ap_status move_nodes(run_t *run, source_t *source, ap_relax_options options,
                            bool *any_pinned, redrawing_t *how) {
  ap_layout layout;
  if (!read_layout(source, &layout)) {
    return AP_NO_MEMORY;
  }
  if (run->ranked) {
    options.ranks = GD_flip(source->graph) ? AP_RANKS_ARE_COLUMNS : AP_RANKS_ARE_ROWS;
  }
  for (size_t i = 0; i < layout.body_count; i++) {
    bundle_t bundle = bundle_of(source->nodes[i], options.ranks);
    ap_body *body = &layout.bodies[i];
    body->centre = ap_sub(body->centre, bundle.node);
    body->size = bundle.size;
    body->fixed = !run->ranked && is_pinned(source->nodes[i]); /* dot knows no pins */
    *any_pinned |= body->fixed;
  }
  options.progress = progress_of(&run->meter, "relaxing");
  ap_status status = ap_relax(&layout, &options);
  progress_clear(&run->meter);
  if (status == AP_OK) {
    override_positions(run, source, &layout, options.ranks);
    /* Curves are dot's default, but not the router's. */
    how->curves = run->ranked && needs_curves(source, &layout);
  }
  return run->overrides.failed ? AP_NO_MEMORY : status;
}

static bool has_edges_to_clusters(graph_t *graph) {
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    if (ND_clustnode(node)) {
      return true;
    }
  }
  return false;
}

static ap_relax_options read_options(graph_t *graph) {
  attribute_t share = attribute_of(graph, AGRAPH, "arrowplace_relax");
  attribute_t aspect = attribute_of(graph, AGRAPH, "arrowplace_aspect");
  const char *text = text_of(&share, graph);
  bool on = false;
  ap_relax_options options = ap_relax_defaults();
  if (is_word(text, "1") || parse_bool(text, &on)) { /* 1 is a share, not a yes */
    options.share = number_of(&share, graph, 0, 0, 1);
  } else if (!on) {
    options.share = 0;
  }
  if (!is_word(text_of(&aspect, graph), "auto")) {
    options.aspect = number_of(&aspect, graph, 0, 1 / AP_MAX_ASPECT, AP_MAX_ASPECT);
  }
  return options;
}

void relax_nodes(run_t *run) {
  graph_t *graph = run->graph;
  ap_relax_options options = read_options(graph);
  if (options.share == 0 || agnnodes(graph) == 0) {
    return;
  }
  if (has_edges_to_clusters(graph)) {
    warn_about(graph,
               "arrowplace_relax is ignored: edges that end at a cluster cannot be routed again");
    return;
  }
  source_t source;
  bool any_pinned = false;
  redrawing_t how = {.quiet = true, .merged = !run->ranked && !run->kept};
  bool free_to_shift = is_free_to_shift(run);
  ap_status status = read_source(&source, graph, (reading_t){.quiet = true});
  if (status == AP_OK) {
    status = move_nodes(run, &source, options, &any_pinned, &how);
  }
  source_free(&source);
  if (stage_succeeded(graph, "relaxing", status) && draw_as_given(run, how)) {
    run->kept |= any_pinned;
    if (free_to_shift && !any_pinned) {
      shift_to_origin(run);
    }
    source_free(&run->source);
    stage_succeeded(
        graph, "relaxing",
        read_source(&run->source, graph, (reading_t){.quiet = true, .takes_positions = true}));
  }
}
