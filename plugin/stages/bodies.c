#include "stages/bodies.h"

#include "host/titles.h"
#include "options/attributes.h"

/* Points around a cluster's contents, and around its title, as dot leaves them. */
#define CLUSTER_MARGIN 8
#define TITLE_MARGIN 8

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
  ap_arena *arena = &source->drawing.arena;
  ap_body *bodies = ap_arena_new(arena, scene->node_count, sizeof *bodies);
  ap_spring *springs = ap_arena_new(arena, scene->edge_count, sizeof *springs);
  ap_group *groups = ap_arena_new(arena, scene->cluster_count, sizeof *groups);
  if (!bodies || !springs || !groups) {
    return false;
  }
  *layout = (ap_layout){bodies, scene->node_count,   springs, scene->edge_count,
                        groups, scene->cluster_count};
  for (size_t i = 0; i < scene->node_count; i++) {
    bodies[i] = (ap_body){scene->nodes[i].centre, ap_box_size(source->drawing.nodes[i].box), false,
                          source->drawing.nodes[i].cluster};
  }
  attribute_t length = stock_attribute(source->graph, AGEDGE, "len");
  for (size_t i = 0; i < scene->edge_count; i++) {
    double points = POINTS_PER_INCH * stock_number(&length, source->edges[i], 0);
    springs[i] = (ap_spring){scene->edges[i].tail, scene->edges[i].head,
                             points < AP_MAX_COORDINATE / 100 ? points : 0};
  }
  for (size_t i = 0; i < scene->cluster_count; i++) {
    groups[i] = group_of(source->clusters[i], &scene->clusters[i]);
  }
  return true;
}

void seat_title(source_t *source, size_t label) {
  const ap_scene *scene = &source->drawing.scene;
  ap_label *title = &scene->labels[label];
  ap_box box = title->owner == AP_NONE ? scene->frame : scene->clusters[title->owner].box;
  ap_point position = title_position(source->labels[label].owner, box);
  title->box =
      ap_box_around(ap_add(position, source->labels[label].ink_offset), ap_box_size(title->box));
}
