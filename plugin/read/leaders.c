#include "read/leaders.h"

#include "core/overlap.h"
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

static bool read_list(source_t *source, bool layered, ap_row_result *counts) {
  ap_drawing *drawing = &source->drawing;
  const char *text = text_named(source->graph, layered ? LAYERED_LEADERS : PLAIN_LEADERS);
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
    bool in_row = styles < STYLES_BEFORE_SINGLES;
    *(line.count == 2 ? &counts->straight : &counts->bent) += in_row;
    size_t label = layered ? label_at(&drawing->scene, line.points[line.count - 1]) : AP_NONE;
    ok = ap_add_row_leader(drawing, label, &line, in_row);
  }
  if (parsed) {
    freeXDot(parsed);
  }
  return ok;
}

bool read_leaders(source_t *source, ap_row_result *counts) {
  return read_list(source, false, counts) && read_list(source, true, counts);
}
