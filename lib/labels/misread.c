#include "labels/misread.h"

#include "core/scene.h"
#include "labels/measure.h"

static ap_misreading describe(const ap_scene *scene, size_t index,
                              const ap_label_measure *measure) {
  const ap_label *label = &scene->labels[index];
  ap_misreading misreading = {index, AP_NONE, measure->owner_distance, INFINITY};
  if (isinf(misreading.distance)) {
    ap_point foot = ap_nearest_on_owner(scene, label, ap_box_centre(label->box));
    misreading.distance = ap_distance(foot, ap_nearest_in_box(label->box, foot));
  }
  if (measure->rival_distance < misreading.distance - AP_PLAINLY_NEARER) {
    misreading.rival = measure->rival;
    misreading.rival_distance = measure->rival_distance;
  }
  return misreading;
}

ap_status ap_list_misread_labels(const ap_drawing *drawing, size_t *count,
                                 ap_misreading_visitor *visit, void *context) {
  const ap_scene *scene = &drawing->scene;
  ap_label_index nearby = {0};
  ap_status status = ap_scene_check(scene);
  if (status == AP_OK && scene->label_count > 0) {
    status = ap_label_index_init(&nearby, drawing, (ap_padding){0}, false);
  }
  size_t found = 0;
  for (size_t i = 0; status == AP_OK && i < scene->label_count; i++) {
    if (scene->labels[i].hidden) {
      continue;
    }
    ap_label_measure measure = ap_measure_label(&nearby, i, scene->labels[i].box, 1);
    bool misread = ap_misleads(&measure, AP_PLAINLY_NEARER) && !ap_has_leader(&nearby, i);
    status = ap_label_index_status(&nearby);
    found += misread;
    if (misread && visit && status == AP_OK) {
      visit(context, describe(scene, i, &measure));
    }
  }
  if (status == AP_OK) {
    *count = found;
  }
  ap_label_index_free(&nearby);
  return status;
}
