#include "labels/stage.h"

#include "labels/fan.h"
#include "labels/leaders.h"
#include "labels/rows.h"
#include "labels/shortlist.h"

#include <string.h>

/* Sends back each label whose first position has become sound, as what it made way for has gone
 * elsewhere in a later round. */
static ap_status send_labels_back(ap_label_stage *stage) {
  ap_label_index *nearby = &stage->nearby;
  for (size_t i = 0; i < stage->drawing->scene.label_count; i++) {
    ap_label *label = &stage->drawing->scene.labels[i];
    ap_box home = stage->given[i].box;
    if (ap_distance(label->box.min, home.min) == 0 || ap_is_unplaced(&stage->given[i]) ||
        ap_has_leader(nearby, i)) {
      continue;
    }
    ap_label_measure measure = ap_measure_label(nearby, i, home, 0);
    if (!ap_defects_of(nearby, i, &measure, false) &&
        measure.aligned_gap >= AP_READS_TOGETHER + AP_RULE_MARGIN) {
      label->box = home;
      stage->defects[i] = 0;
      ap_set_down_label(nearby, i);
    }
  }
  return ap_label_index_status(nearby);
}

ap_status ap_arrange_labels(ap_label_stage *stage) {
  ap_scene *scene = &stage->drawing->scene;
  bool any = false;
  for (size_t i = 0; i < scene->label_count; i++) {
    any |= ap_should_move(&scene->labels[i], stage->defects[i]);
  }
  if (!any) {
    return AP_OK;
  }
  ap_status status = ap_find_level_siblings(scene, stage->in_row) ? AP_OK : AP_NO_MEMORY;
  status = status == AP_OK ? ap_run_label_round(stage, AP_QUICK_ROUND) : status;
  status = status == AP_OK ? ap_run_label_round(stage, AP_THOROUGH_ROUND) : status;
  status = status == AP_OK ? send_labels_back(stage) : status;
  if (status != AP_OK) {
    memcpy(scene->labels, stage->given, scene->label_count * sizeof(ap_label));
  }
  return status;
}

ap_status ap_lead_labels(ap_label_stage *stage) {
  ap_status status = ap_lead_fixed_labels(stage->drawing, &stage->nearby, stage->defects);
  status = status == AP_OK ? ap_fan_out_clumps(stage) : status;
  status = status == AP_OK ? ap_run_label_round(stage, AP_LEADER_ROUND) : status;
  return status == AP_OK ? send_labels_back(stage) : status;
}

bool ap_any_label_has(const ap_label_stage *stage, ap_label_defects defects) {
  ap_label_defects all = 0;
  for (size_t i = 0; i < stage->drawing->scene.label_count; i++) {
    all |= stage->defects[i];
  }
  return all & defects;
}

ap_status ap_refresh_label_stage(ap_label_stage *stage) {
  ap_label_index *nearby = &stage->nearby;
  for (size_t i = 0;
       i < stage->drawing->scene.label_count && ap_label_index_status(nearby) == AP_OK; i++) {
    stage->given_defects[i] = stage->defects[i] = ap_present_defects(nearby, i, NULL);
  }
  return ap_label_index_status(nearby);
}

static void free_angled_labels(const ap_label_stage *stage) {
  const ap_drawing *drawing = stage->drawing;
  for (size_t i = 0; drawing->labels && i < drawing->scene.label_count; i++) {
    ap_label *label = &drawing->scene.labels[i];
    if (drawing->labels[i].angled && ap_has_route(&drawing->scene, label) &&
        (stage->defects[i] & (AP_COLLIDES | AP_ON_BORDER))) {
      label->movable = true;
      label->orbits = false;
    }
  }
}

ap_status ap_label_stage_init(ap_label_stage *stage, ap_drawing *drawing,
                              const ap_label_options *options, ap_padding padding,
                              bool makes_room) {
  size_t count = drawing->scene.label_count;
  *stage = (ap_label_stage){.drawing = drawing,
                            .options = *options,
                            .makes_room = makes_room,
                            .defects = ap_new(count, sizeof(ap_label_defects)),
                            .given_defects = ap_new(count, sizeof(ap_label_defects)),
                            .in_row = ap_new(count, sizeof(bool))};
  if (!stage->defects || !stage->given_defects || !stage->in_row) {
    return AP_NO_MEMORY;
  }
  ap_status status =
      ap_label_index_init(&stage->nearby, drawing, padding, options->objective == AP_LEAST_AREA);
  status = status == AP_OK ? ap_refresh_label_stage(stage) : status;
  if (status == AP_OK && makes_room) {
    free_angled_labels(stage);
  }
  status = status == AP_OK && !ap_begin_change(&stage->change, drawing) ? AP_NO_MEMORY : status;
  stage->given = stage->change.before.scene.labels;
  return status;
}

void ap_label_stage_free(ap_label_stage *stage) {
  ap_label_index_free(&stage->nearby);
  ap_end_change(&stage->change);
  free(stage->defects);
  free(stage->given_defects);
  free(stage->in_row);
}
