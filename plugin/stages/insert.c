#include "stages/insert.h"

#include "check/route_ends.h"
#include "drawing/shift.h"
#include "edit/stage.h"
#include "host/titles.h"
#include "options/attributes.h"
#include "room/frame.h"
#include "stages/bodies.h"
#include "stages/pages.h"
#include "stored/changes.h"
#include "stored/edits.h"
#include "stored/positions.h"

#include <string.h>

/* Points. Graphviz's own frame may be this much too tight, and is then left so. */
#define FRAME_TOLERANCE 1.0
/* A side of the frame is drawn in where deletions leave more room than this. */
#define FRAME_SLACK 24.0

static bool is_edited(const ap_drawing *drawing, const ap_edits *edits) {
  bool edited = edits->lost_nodes > 0 || edits->new_node_gap || edits->new_rank_gap;
  for (size_t i = 0; i < drawing->scene.node_count; i++) {
    edited |= edits->nodes[i].changed || edits->nodes[i].placement != AP_PLACED;
  }
  for (size_t i = 0; i < drawing->scene.edge_count; i++) {
    edited |= drawing->edges[i].needs_route || edits->edges[i].added || edits->edges[i].relabelled;
  }
  for (size_t i = 0; i < drawing->scene.cluster_count; i++) {
    edited |= edits->clusters[i].changed || edits->clusters[i].lost_member;
  }
  return edited;
}

/* A label that has its former position moves only if it collides. */
static void trust_kept_labels(const kept_t *kept, source_t *source) {
  for (size_t i = 0; i < source->drawing.scene.label_count; i++) {
    ap_label *label = &source->drawing.scene.labels[i];
    ap_point position;
    label->chosen = kept_label_position(kept, source->labels[i].owner, label->kind, &position);
  }
}

static bool runs_alone(const ap_drawing *drawing, size_t edge) {
  const ap_edge_detail *detail = &drawing->edges[edge];
  return detail->curve_count == 0 ||
         (detail->curve_count == 1 &&
          ap_reaches_end(drawing, edge, AP_TAIL, detail->curves[0].tips[AP_TAIL]) &&
          ap_reaches_end(drawing, edge, AP_HEAD, detail->curves[0].tips[AP_HEAD]));
}

/* Concentrated edges end on each other, so none can keep its route once an old one has changed. */
static void release_concentrated_edges(const kept_t *kept, source_t *source) {
  ap_drawing *drawing = &source->drawing;
  bool changed = kept->lost_edges;
  for (size_t i = 0; i < source->edge_count; i++) {
    changed |= kept_edge(kept, source->edges[i])->former &&
               (drawing->edges[i].needs_route || drawing->edges[i].changed);
  }
  for (size_t i = 0; changed && i < source->edge_count; i++) {
    drawing->edges[i].needs_route |= !runs_alone(drawing, i);
  }
}

/* With `splines` unset, new edges bend round nodes. In a drawing without ranks the old ones are
 * taken for straight lines, as the engines that make such drawings leave them. */
static void choose_routing(run_t *run) {
  ap_drawing *drawing = &run->source.drawing;
  bool curves = ap_length(drawing->flow) > 0;
  for (size_t i = 0; i < drawing->scene.edge_count; i++) {
    curves |= drawing->edges[i].needs_route;
  }
  if (curves && !agget(run->graph, "splines")) {
    drawing->routing = AP_SPLINES;
  }
}

static double fitted_side(double side, double content, double outward, bool may_shrink) {
  double slack = outward * (side - content);
  return slack < -FRAME_TOLERANCE || (may_shrink && slack > FRAME_SLACK) ? content : side;
}

/* The former frame is kept as far as it fits. */
static void fit_frame(const kept_t *kept, source_t *source, bool edited) {
  graph_t *graph = kept->graph;
  ap_drawing *drawing = &source->drawing;
  ap_box content = edited ? ap_content_bounds(drawing) : ap_box_empty();
  for (size_t i = 0; i < drawing->scene.node_count; i++) {
    content = ap_box_union(content, drawing->nodes[i].box);
  }
  ap_box frame;
  ap_point title;
  if (!kept_box(kept, graph, &frame) || !label_holds(graph, kept->former, AP_LABEL_TITLE) ||
      (GD_label(graph) && !kept_label_position(kept, graph, AP_LABEL_TITLE, &title))) {
    ap_box background = GD_drawing(graph)->xdots ? box_from_gv(xdotBB(graph)) : ap_box_empty();
    drawing->scene.frame =
        ap_box_union(background, frame_around(graph, ap_content_bounds(drawing)));
    return;
  }
  bool may_shrink = edited && kept->makes_room && has_earlier_file(kept);
  ap_box old = frame_inside(graph, frame);
  ap_box inner = {{fitted_side(old.min.x, content.min.x, -1, may_shrink),
                   fitted_side(old.min.y, content.min.y, -1, may_shrink)},
                  {fitted_side(old.max.x, content.max.x, 1, may_shrink),
                   fitted_side(old.max.y, content.max.y, 1, may_shrink)}};
  if (!ap_box_holds(old, inner) || !ap_box_holds(inner, old)) {
    drawing->scene.frame = frame_around(graph, inner);
  }
}

/* A title has gone along with its box, but is set anew in one that has changed its size. */
static void move_titles(source_t *source) {
  ap_scene *scene = &source->drawing.scene;
  for (size_t i = 0; i < scene->label_count; i++) {
    ap_label *label = &scene->labels[i];
    if (label->kind != AP_LABEL_TITLE) {
      continue;
    }
    ap_box old = box_from_gv(GD_bb((graph_t *)source->labels[i].owner));
    ap_box box = label->owner == AP_NONE ? scene->frame : scene->clusters[label->owner].box;
    if (!ap_are_alike(ap_box_size(old), ap_box_size(box))) {
      seat_title(source, i);
    } else if (label->owner == AP_NONE) {
      ap_carry_title(label, old, box);
    }
  }
}

static size_t count_new_nodes(const kept_t *kept) {
  size_t count = 0;
  for (node_t *node = agfstnode(kept->graph); node; node = agnxtnode(kept->graph, node)) {
    node_t *former = kept_node(kept, node)->former;
    count += !former || (former != node && !agnode(kept->former, agnameof(node), false));
  }
  return count;
}

void insert_nodes(run_t *run) {
  const kept_t *kept = &run->kept_layout;
  source_t *source = &run->source;
  ap_drawing *drawing = &source->drawing;
  if (!kept->graph) {
    return;
  }
  trust_kept_labels(kept, source);
  ap_edits edits = {.progress = progress_of(&run->meter, "inserting")};
  ap_status status = AP_NO_MEMORY;
  bool edited = true;
  if (read_layout(source, &edits.layout) && read_edits(kept, source, &edits)) {
    edited = is_edited(drawing, &edits) || kept->lost_edges;
    status = ap_find_flow(drawing, &edits);
  }
  choose_routing(run);
  if (status == AP_OK && edited) {
    status = ap_update_drawing(drawing, &edits);
  }
  progress_clear(&run->meter);
  stage_succeeded(run->graph, "placing new nodes", status);
  if (Concentrate && has_earlier_file(kept)) {
    release_concentrated_edges(kept, source);
  }
  choose_routing(run);
  fit_frame(kept, source, edited);
  if (kept->in_ranks || !has_earlier_file(kept)) {
    restore_page_size(kept, drawing->scene.frame);
    store_page_size(run->graph);
  }
  move_titles(source);
  run->ranked &= ap_length(drawing->flow) > 0;
  run->results.inserted = count_new_nodes(kept);
}
