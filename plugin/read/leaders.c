#include "read/leaders.h"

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

/* Without `counts`, each leader's label is looked for. With it, only where layers need that. */
static bool add_leader(source_t *source, const ap_row_leader *line, bool in_row, bool layered,
                       ap_row_result *counts) {
  size_t label = layered || !counts
                     ? label_at(&source->drawing.scene, line->points[line->count - 1])
                     : AP_NONE;
  if (counts) {
    *(line->count == 2 ? &counts->straight : &counts->bent) += in_row;
  }
  return (!counts && label == AP_NONE) || ap_add_row_leader(&source->drawing, label, line, in_row);
}

static bool read_list(source_t *source, const char *text, bool layered, ap_row_result *counts) {
  ap_drawing *drawing = &source->drawing;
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
    ok = add_leader(source, &line, styles < STYLES_BEFORE_SINGLES, layered, counts);
  }
  if (parsed) {
    freeXDot(parsed);
  }
  return ok;
}

bool read_leaders(source_t *source, ap_row_result *counts) {
  return read_list(source, text_named(source->graph, PLAIN_LEADERS), false, counts) &&
         read_list(source, text_named(source->graph, LAYERED_LEADERS), true, counts);
}

bool restore_leaders(source_t *source, const char *plain, const char *layered) {
  return read_list(source, plain, false, NULL) && read_list(source, layered, true, NULL);
}
