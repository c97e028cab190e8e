#include "stages/bodies.h"

#include "core/overlap.h"
#include "options/attributes.h"
#include "read/graph.h"
#include "read/labels.h"
#include "read/nodes.h"

/* Points around a cluster's contents, and around its title, as dot leaves them. */
#define CLUSTER_MARGIN 8
#define TITLE_MARGIN 8
/* neato's curves take time cubic in the number of nodes: about a second for this many. */
#define MAX_NODES_FOR_CURVES 150

static ap_group group_of(graph_t *cluster, const ap_cluster *read) {
  attribute_t margin = stock_attribute(cluster, AGRAPH, "margin");
  double room = ap_min(floor(stock_number(&margin, cluster, CLUSTER_MARGIN)), AP_MAX_MARGIN);
  ap_group group = {read->box, read->parent, {{room, room}, {room, room}}, 0};
  const textlabel_t *title = GD_label(cluster);
  if (title) {
    *(GD_label_pos(cluster) & GV_LABEL_AT_TOP ? &group.padding.max.y : &group.padding.min.y) +=
        title->dimen.y + TITLE_MARGIN;
    group.least_width = title->dimen.x + 2 * TITLE_MARGIN;
  }
  return group;
}

bool read_layout(source_t *source, ap_layout *layout) {
  const ap_scene *scene = &source->drawing.scene;
  ap_spring *springs = ap_arena_new(&source->drawing.arena, scene->edge_count, sizeof *springs);
  *layout =
      (ap_layout){ap_arena_new(&source->drawing.arena, scene->node_count, sizeof(ap_body)),
                  scene->node_count,
                  springs,
                  scene->edge_count,
                  ap_arena_new(&source->drawing.arena, scene->cluster_count, sizeof(ap_group)),
                  scene->cluster_count};
  if (!layout->bodies || !springs || !layout->groups) {
    return false;
  }
  for (size_t i = 0; i < scene->node_count; i++) {
    layout->bodies[i] =
        (ap_body){scene->nodes[i].centre, ap_box_size(node_box(source->nodes[i])), false, AP_NONE};
  }
  attribute_t length = stock_attribute(source->graph, AGEDGE, "len");
  for (size_t i = 0; i < scene->edge_count; i++) {
    double points = POINTS_PER_INCH * stock_number(&length, source->edges[i], 0);
    springs[i] = (ap_spring){scene->edges[i].tail, scene->edges[i].head,
                             points < AP_MAX_COORDINATE / 100 ? points : 0};
  }
  for (size_t i = 0; i < scene->cluster_count; i++) { /* inner clusters come later, and win */
    graph_t *cluster = source->clusters[i];
    layout->groups[i] = group_of(cluster, &scene->clusters[i]);
    for (node_t *node = agfstnode(cluster); node; node = agnxtnode(cluster, node)) {
      layout->bodies[node_number(source, node)].group = i;
    }
  }
  return true;
}

bool has_no_given_route(edge_t *edge) {
  return !text_named(edge, "pos")[0];
}

void forget_route(overrides_t *overrides, edge_t *edge) {
  static const char *const names[] = {"pos", "lp", "xlp", "head_lp", "tail_lp"};
  for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
    override_text(overrides, edge, names[i], "");
  }
}

void override_clusters(overrides_t *overrides, const source_t *source, const ap_layout *layout) {
  for (size_t i = 0; i < layout->group_count; i++) {
    graph_t *cluster = source->clusters[i];
    ap_box now = layout->groups[i].box;
    ap_box before = source->drawing.scene.clusters[i].box;
    if (ap_box_is_empty(now)) {
      override_text(overrides, cluster, "bb", "");
      continue;
    }
    override_box(overrides, cluster, "bb", now);
    if (!ap_box_holds(before, now) || !ap_box_holds(now, before)) {
      override_text(overrides, cluster, "lp", "");
    }
  }
}

static bool passes_through_a_body(const ap_layout *layout, const ap_spring *spring) {
  const ap_point ends[2] = {layout->bodies[spring->tail].centre,
                            layout->bodies[spring->head].centre};
  for (size_t i = 0; i < layout->body_count; i++) {
    if (i != spring->tail && i != spring->head &&
        ap_box_gap(ap_body_box(&layout->bodies[i]), (ap_path){ends, 2}, 0) < 0) {
      return true;
    }
  }
  return false;
}

bool needs_curves(const source_t *source, const ap_layout *layout) {
  if (agget(source->graph, "splines") || layout->body_count > MAX_NODES_FOR_CURVES) {
    return false;
  }
  for (size_t i = 0; i < layout->spring_count; i++) {
    if (has_no_given_route(source->edges[i]) &&
        passes_through_a_body(layout, &layout->springs[i])) {
      return true;
    }
  }
  return false;
}
