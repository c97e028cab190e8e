#include "labels/stage.h"

#include "drawing/scene.h"
#include "labels/fan.h"
#include "labels/leaders.h"
#include "labels/rows.h"

#include <string.h>

ap_status ap_place_labels(ap_scene *scene, const ap_label_options *options) {
  ap_drawing drawing = ap_drawing_of(scene);
  ap_label_stage stage = {0};
  ap_status status = ap_scene_check(scene);
  status = status == AP_OK ? ap_label_stage_init(&stage, &drawing, options, ap_default_padding())
                           : status;
  status = status == AP_OK ? ap_arrange_labels(&stage) : status;
  ap_label_stage_free(&stage);
  return status;
}

ap_status ap_arrange_labels(ap_label_stage *stage) {
  ap_scene *scene = &stage->drawing->scene;
  ap_status status = ap_find_level_siblings(scene, stage->in_row) ? AP_OK : AP_NO_MEMORY;
  status = status == AP_OK ? ap_run_label_round(stage, AP_QUICK_ROUND) : status;
  status = status == AP_OK ? ap_run_label_round(stage, AP_THOROUGH_ROUND) : status;
  if (status != AP_OK && scene->label_count > 0) {
    memcpy(scene->labels, stage->given, scene->label_count * sizeof(ap_label));
  }
  return status;
}

ap_status ap_lead_labels(ap_label_stage *stage) {
  ap_status status = ap_lead_fixed_labels(stage->drawing, &stage->nearby, stage->defects);
  status = status == AP_OK && !ap_fan_out_clumps(stage) ? AP_NO_MEMORY : status;
  return status == AP_OK ? ap_run_label_round(stage, AP_LEADER_ROUND) : status;
}

static ap_status find_defects(ap_label_stage *stage) {
  ap_status status = ap_find_label_defects(&stage->nearby, stage->defects);
  memcpy(stage->given_defects, stage->defects,
         stage->drawing->scene.label_count * sizeof(ap_label_defects));
  return status;
}

ap_status ap_refresh_label_stage(ap_label_stage *stage) {
  ap_notice_moves(&stage->nearby);
  return find_defects(stage);
}

ap_status ap_label_stage_init(ap_label_stage *stage, ap_drawing *drawing,
                              const ap_label_options *options, ap_padding padding) {
  size_t count = drawing->scene.label_count;
  *stage = (ap_label_stage){.drawing = drawing,
                            .options = *options,
                            .defects = ap_new(count, sizeof(ap_label_defects)),
                            .given = ap_copy(drawing->scene.labels, count, sizeof(ap_label)),
                            .given_defects = ap_new(count, sizeof(ap_label_defects)),
                            .in_row = ap_new(count, sizeof(bool))};
  if (!stage->defects || !stage->given || !stage->given_defects || !stage->in_row) {
    return AP_NO_MEMORY;
  }
  ap_status status =
      ap_label_index_init(&stage->nearby, drawing, padding, options->objective == AP_LEAST_AREA);
  return status == AP_OK ? find_defects(stage) : status;
}

void ap_label_stage_free(ap_label_stage *stage) {
  ap_label_index_free(&stage->nearby);
  free(stage->defects);
  free(stage->given);
  free(stage->given_defects);
  free(stage->in_row);
}
