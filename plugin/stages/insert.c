/* arrowplace_base=keep: the given positions and routes, with new nodes inserted among them. */
#include "stages/insert.h"
#include "core/obstacles.h"
#include "host/engine.h"
#include "options/attributes.h"
#include "options/parse.h"
#include "read/graph.h"
#include "read/labels.h"
#include "read/nodes.h"
#include "read/positions.h"
#include "stages/bodies.h"
#include "write/frame.h"

#include <string.h>

/* Points. A node whose size differs by more has outgrown its edges. */
#define SIZE_TOLERANCE 1.0
/* Graphviz's own frame may be this much too tight, and is then left so. */
#define FRAME_TOLERANCE 1.0

typedef struct {
  run_t *run;
  graph_t *graph;
  attribute_t position;
  former_sizes_t sizes;
  size_t old_nodes, new_nodes, new_clusters;
  bool curves;
} keeper_t;

static bool is_new(const keeper_t *keeper, node_t *node) {
  return is_blank(text_of(&keeper->position, node));
}

static void forget_edges_at(keeper_t *keeper, node_t *node) {
  for (edge_t *edge = agfstedge(keeper->graph, node); edge;
       edge = agnxtedge(keeper->graph, edge, node)) {
    forget_route(&keeper->run->overrides, edge);
  }
  override_text(&keeper->run->overrides, node, "xlp", "");
}

/* A node with a bad position counts as new. */
static void count_nodes(keeper_t *keeper) {
  for (node_t *node = agfstnode(keeper->graph); node; node = agnxtnode(keeper->graph, node)) {
    ap_point position;
    const char *cause = parse_position(text_of(&keeper->position, node), &position);
    if (cause && !is_new(keeper, node)) {
      reject(&keeper->position, node, cause);
      keeper->position.reported_count = 0; /* its text is about to be freed */
      override_text(&keeper->run->overrides, node, "pos", "");
    }
    *(cause ? &keeper->new_nodes : &keeper->old_nodes) += 1;
    if (cause) {
      forget_edges_at(keeper, node);
    }
  }
}

/* A subgraph that has no box of its own may show its parent's. */
static bool has_own_box(graph_t *cluster) {
  ap_box box;
  return !parse_box(text_named(cluster, "bb"), &box) && gv_sets_attribute(cluster, "bb");
}

#define NO_BOX "0,0,0,0"

/* Marks the clusters that have no box yet, so that Graphviz takes them up all the same. */
static void mark_new_clusters(keeper_t *keeper, graph_t *graph) {
  for (graph_t *sub = agfstsubg(graph); sub; sub = agnxtsubg(sub)) {
    if (gv_is_cluster(sub) && !has_own_box(sub)) {
      override_text(&keeper->run->overrides, sub, "bb", agnnodes(sub) > 0 ? NO_BOX : "");
      keeper->new_clusters += agnnodes(sub) > 0;
    }
    mark_new_clusters(keeper, sub);
  }
}

/* A first layout, with the new nodes anywhere and no new routes, to learn everything's size. */
static ap_status measure(keeper_t *keeper, source_t *source) {
  graph_t *graph = keeper->graph;
  overrides_t trial = {0};
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    if (is_new(keeper, node)) {
      override_text(&trial, node, "pos", "0,0");
    }
  }
  override_declared(&trial, graph, "splines", "none"); /* else they are straight, and quick */
  override_declared(&trial, graph, "forcelabels", "true");
  *source = (source_t){0};
  ap_status status = AP_NO_MEMORY;
  if (!trial.failed && draw_as_given(keeper->run, (redrawing_t){.quiet = true})) {
    drop_new_routes(graph);
    status = read_source(source, graph, (reading_t){.quiet = true});
  }
  restore_attributes(&trial);
  return status;
}

static ap_point flow_of(graph_t *graph) {
  const char *direction = text_named(graph, "rankdir");
  return ap_toward_side(!strcmp(direction, "LR")   ? AP_RIGHT
                        : !strcmp(direction, "RL") ? AP_LEFT
                        : !strcmp(direction, "BT") ? AP_UP
                                                   : AP_DOWN);
}

static ap_status insert(keeper_t *keeper, source_t *source, ap_layout *layout) {
  ap_scene *scene = &source->drawing.scene;
  if (!read_layout(source, layout)) {
    return AP_NO_MEMORY;
  }
  for (size_t i = 0; i < layout->body_count; i++) {
    layout->bodies[i].fixed = !is_new(keeper, source->nodes[i]);
    scene->nodes[i].outline.count = 0; /* the layout speaks for the nodes */
  }
  for (size_t i = 0; i < layout->group_count; i++) {
    if (strcmp(text_named(source->clusters[i], "bb"), NO_BOX) == 0) {
      layout->groups[i].box = ap_box_empty();
    }
  }
  for (size_t i = 0; i < scene->label_count; i++) { /* the others are yet to be placed */
    scene->labels[i].hidden |= !has_given_place(source, i) || scene->labels[i].owner == AP_NONE;
  }
  ap_insert_options options = ap_insert_defaults();
  options.flow = flow_of(keeper->graph);
  options.drawn = scene;
  options.progress = progress_of(&keeper->run->meter, "inserting");
  ap_status status = ap_insert(layout, &options);
  progress_clear(&keeper->run->meter);
  return status;
}

/* Has the edges that new nodes lie on routed again. */
static ap_status forget_buried_edges(keeper_t *keeper, const source_t *source,
                                     const ap_layout *layout) {
  ap_obstacles obstacles;
  ap_ids found = {0};
  ap_status status = ap_obstacles_init(&obstacles, &source->drawing.scene, (ap_obstacle_choice){0});
  for (size_t i = 0; status == AP_OK && i < layout->body_count; i++) {
    ap_box box = ap_body_box(&layout->bodies[i]);
    found.count = 0;
    if (!layout->bodies[i].fixed && !ap_index_find(&obstacles.index, box, &found)) {
      status = AP_NO_MEMORY;
    }
    for (size_t k = 0; k < found.count; k++) {
      const ap_obstacle *part = &obstacles.parts.items[found.items[k]];
      if (part->kind == AP_OF_EDGE && ap_box_gap(box, part->convex, 0) < 0) {
        forget_route(&keeper->run->overrides, source->edges[part->owner]);
      }
    }
  }
  free(found.items);
  ap_obstacles_free(&obstacles);
  return status;
}

/* Gives the new nodes and clusters their places, as attributes. */
static ap_status complete_positions(keeper_t *keeper) {
  overrides_t *overrides = &keeper->run->overrides;
  source_t source;
  ap_layout layout;
  ap_status status = measure(keeper, &source);
  if (status == AP_OK) {
    status = insert(keeper, &source, &layout);
  }
  if (status == AP_OK) {
    status = forget_buried_edges(keeper, &source, &layout);
  }
  for (size_t i = 0; status == AP_OK && i < keeper->sizes.count; i++) {
    former_size_t former = keeper->sizes.items[i];
    if (ap_distance(ap_box_size(node_box(former.node)), former.size) > SIZE_TOLERANCE) {
      forget_edges_at(keeper, former.node);
    }
  }
  for (size_t i = 0; status == AP_OK && i < layout.body_count; i++) {
    if (!layout.bodies[i].fixed) {
      override_point(overrides, source.nodes[i], "pos", layout.bodies[i].centre);
    }
  }
  if (status == AP_OK) {
    override_clusters(overrides, &source, &layout);
    keeper->curves = needs_curves(&source, &layout);
  }
  source_free(&source);
  return status;
}

/* The room that the nodes and clusters take, and whatever else was placed afresh. */
static ap_box room_needed(const source_t *source) {
  const ap_scene *scene = &source->drawing.scene;
  ap_box needed = ap_box_empty();
  for (size_t i = 0; i < scene->node_count; i++) {
    needed = ap_box_union(needed, node_box(source->nodes[i]));
  }
  for (size_t i = 0; i < scene->cluster_count; i++) {
    needed = ap_box_union(needed, scene->clusters[i].box);
  }
  for (size_t i = 0; i < scene->edge_count; i++) {
    for (size_t k = 0; k < scene->edges[i].piece_count && has_no_given_route(source->edges[i]);
         k++) {
      needed = ap_box_union(needed, ap_path_bounds(scene->edges[i].pieces[k]));
    }
  }
  for (size_t i = 0; i < scene->label_count; i++) {
    if (!scene->labels[i].hidden && !has_given_place(source, i)) {
      needed = ap_box_union(needed, scene->labels[i].box);
    }
  }
  return needed;
}

/* Graphviz works the frame out anew, and differently. The given one is kept, grown if need be. */
static void keep_frame(graph_t *graph) {
  ap_box given;
  if (parse_box(text_named(graph, "bb"), &given) ||
      (GD_label(graph) && !text_named(graph, "lp")[0])) {
    return;
  }
  source_t source;
  if (read_source(&source, graph, (reading_t){.quiet = true}) == AP_OK) {
    ap_box needed = room_needed(&source);
    GD_bb(graph) = box_to_gv(given);
    if (!ap_box_holds(ap_box_grown(frame_within_title(graph), FRAME_TOLERANCE), needed)) {
      make_room(graph, needed);
    }
  }
  source_free(&source);
}

bool keep_layout(run_t *run, bool asked) {
  graph_t *graph = run->graph;
  keeper_t keeper = {.run = run, .graph = graph};
  if (take_earlier_layout(run, &keeper.sizes) || asked) {
    keeper.position = attribute_of(graph, AGNODE, "pos");
    count_nodes(&keeper);
  }
  ap_status status = AP_OK;
  if (keeper.old_nodes > 0) {
    mark_new_clusters(&keeper, graph);
    if (keeper.new_nodes + keeper.new_clusters + keeper.sizes.count > 0) {
      status = complete_positions(&keeper);
    }
  }
  free(keeper.sizes.items);
  if (keeper.old_nodes == 0 ||
      !stage_succeeded(graph, "keeping the layout",
                       run->overrides.failed ? AP_NO_MEMORY : status) ||
      /* Where curves were our choice, complaints about them are not the user's affair. */
      !draw_as_given(run, (redrawing_t){.quiet = keeper.curves, .curves = keeper.curves})) {
    restore_attributes(&run->overrides);
    return false;
  }
  mend_given_routes(graph);
  keep_frame(graph);
  run->kept = true;
  run->results.inserted = keeper.new_nodes;
  return true;
}

void insert_nodes(run_t *run) {
  (void)run;
}
