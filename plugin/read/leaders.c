#include "read/leaders.h"

#include "check/labels/measure.h"
#include "geometry/overlap.h"
#include "leaders/stage.h"
#include "options/attributes.h"

/* The label at which a leader ends, or AP_NONE. */
static size_t label_at(const ap_scene *scene, ap_point end) {
  size_t nearest = AP_NONE;
  double least = INFINITY;
  for (size_t i = 0; i < scene->label_count; i++) {
    double distance = ap_box_distance(scene->labels[i].box, (ap_path){&end, 1});
    nearest = distance < least ? i : nearest;
    least = ap_min(distance, least);
  }
  return nearest;
}

typedef bool leader_reader_t(source_t *source, const ap_row_leader *line, bool in_row, bool layered,
                             void *context);

static bool read_list(source_t *source, graph_t *graph, bool layered, leader_reader_t *take,
                      void *context) {
  ap_drawing *drawing = &source->drawing;
  const char *text = text_named(graph, layered ? LAYERED_LEADERS : PLAIN_LEADERS);
  xdot *parsed = text[0] ? parseXDot((char *)text) : NULL;
  size_t styles = 0;
  bool ok = true;
  for (size_t i = 0; ok && parsed && i < GV_COUNT(parsed->cnt); i++) {
    const xdot_op *op = &parsed->ops[i];
    styles += op->kind == xd_style;
    ap_row_leader line = {.count = op->kind == xd_polyline ? GV_COUNT(op->u.polyline.cnt) : 0};
    if (line.count < 2 || line.count > AP_ROW_LEADER_POINTS ||
        drawing->leaders.count >= drawing->scene.node_count + drawing->scene.label_count) {
      continue;
    }
    for (size_t k = 0; k < line.count; k++) {
      line.points[k] = (ap_point){op->u.polyline.pts[k].x, op->u.polyline.pts[k].y};
    }
    ok = take(source, &line, styles < STYLES_BEFORE_SINGLES, layered, context);
  }
  if (parsed) {
    freeXDot(parsed);
  }
  return ok;
}

static bool add_as_drawn(source_t *source, const ap_row_leader *line, bool in_row, bool layered,
                         void *context) {
  ap_row_result *counts = context;
  *(line->count == 2 ? &counts->straight : &counts->bent) += in_row;
  size_t label =
      layered ? label_at(&source->drawing.scene, line->points[line->count - 1]) : AP_NONE;
  return ap_add_row_leader(&source->drawing, label, line, in_row);
}

bool read_leaders(source_t *source, ap_row_result *counts) {
  return read_list(source, source->graph, false, add_as_drawn, counts) &&
         read_list(source, source->graph, true, add_as_drawn, counts);
}

static bool give_back(source_t *source, const ap_row_leader *line, bool in_row, bool layered,
                      void *context) {
  (void)layered;
  ap_drawing *drawing = &source->drawing;
  bool *all_found = context;
  if (in_row || line->count != 2) {
    return true;
  }
  ap_leader leader = {{line->points[0], line->points[1]}, 2};
  size_t index = label_at(&drawing->scene, line->points[1]);
  ap_label *label = index == AP_NONE ? NULL : &drawing->scene.labels[index];
  if (!label || !label->chosen || !drawing->labels[index].takes_leader ||
      !ap_has_visible_owner(drawing, label) || !ap_leader_joins(&drawing->scene, &leader, label)) {
    *all_found = false;
    return true;
  }
  label->movable = drawing->labels[index].takes_leader = false;
  return ap_add_leader(drawing, index, leader, false);
}

bool restore_leaders(source_t *source, graph_t *earlier) {
  bool all_found = true;
  bool ok = read_list(source, earlier, false, give_back, &all_found) &&
            read_list(source, earlier, true, give_back, &all_found);
  for (size_t i = 0; i < source->drawing.scene.label_count; i++) {
    source->drawing.labels[i].had_no_leader = all_found;
  }
  return ok;
}
