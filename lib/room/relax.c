/* Relaxing as a cure: nodes part, and step off the edges that pass under them. */
#include "relax/stage.h"
#include "room/cures.h"
#include "room/ranks.h"

/* The points of white between nodes that part. A later trial makes more room if that is needed. */
#define GAP 12.0
/* The points that dot leaves round the contents of a cluster, and round its title. */
#define CLUSTER_MARGIN 8.0

/* The room that each cluster keeps round its contents if it has none now. */
static void pad_groups(const ap_scene *scene, ap_group *groups) {
  const ap_point margin = {CLUSTER_MARGIN, CLUSTER_MARGIN};
  for (size_t i = 0; i < scene->cluster_count; i++) {
    groups[i] = (ap_group){scene->clusters[i].box, scene->clusters[i].parent, {margin, margin}, 0};
  }
  for (const ap_label *label = scene->labels; label < scene->labels + scene->label_count; label++) {
    if (label->kind == AP_LABEL_TITLE && label->owner != AP_NONE) {
      ap_group *group = &groups[label->owner];
      bool at_top = ap_box_centre(label->box).y > ap_box_centre(group->box).y;
      ap_point size = ap_box_size(label->box);
      *(at_top ? &group->padding.max.y : &group->padding.min.y) += size.y + CLUSTER_MARGIN;
      group->least_width = size.x + 2 * CLUSTER_MARGIN;
    }
  }
}

static bool make_layout(const ap_drawing *drawing, ap_arena *arena, ap_layout *layout) {
  const ap_scene *scene = &drawing->scene;
  ap_body *bodies = ap_arena_new(arena, scene->node_count, sizeof *bodies);
  ap_spring *springs = ap_arena_new(arena, scene->edge_count, sizeof *springs);
  ap_group *groups = ap_arena_new(arena, scene->cluster_count, sizeof *groups);
  if (!bodies || !springs || !groups) {
    return false;
  }
  for (size_t i = 0; i < scene->node_count; i++) {
    bodies[i] = (ap_body){.fixed = drawing->nodes[i].pinned, .group = drawing->nodes[i].cluster};
  }
  for (size_t i = 0; i < scene->edge_count; i++) {
    springs[i] = (ap_spring){scene->edges[i].tail, scene->edges[i].head, 0};
    if (drawing->edges[i].route_mode == AP_ROUTE_KEEP) {
      bodies[springs[i].tail].fixed = bodies[springs[i].head].fixed = true;
    }
  }
  pad_groups(scene, groups);
  *layout = (ap_layout){bodies, scene->node_count,   springs, scene->edge_count,
                        groups, scene->cluster_count};
  return true;
}

bool ap_relax_nodes(ap_trial *trial) {
  ap_drawing *drawing = trial->drawing;
  ap_relax_request request = {.options = ap_relax_defaults(),
                              .only_overlaps = true,
                              .clears_edges = !ap_has_ranks(drawing)};
  request.options.gap = GAP;
  if (ap_has_ranks(drawing)) {
    request.options.ranks =
        ap_flow_axis(drawing) == AP_X ? AP_RANKS_ARE_COLUMNS : AP_RANKS_ARE_ROWS;
  }
  ap_arena arena = {0};
  ap_layout layout;
  bool ok = make_layout(drawing, &arena, &layout) &&
            ap_relax_drawing(drawing, &layout, request, trial->options->in_a_row,
                             &trial->proposed) != AP_NO_MEMORY;
  ap_arena_free(&arena);
  return ok;
}
