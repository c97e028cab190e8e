#include "labels/misread.h"

#include "core/scene.h"
#include "labels/survey.h"

static ap_misreading describe(const ap_scene *scene, size_t index, const ap_survey *survey) {
  const ap_label *label = &scene->labels[index];
  ap_misreading misreading = {index, AP_NONE, survey->owner_distance, INFINITY};
  if (isinf(misreading.distance)) {
    ap_point foot = ap_nearest_on_owner(scene, label, ap_box_centre(label->box));
    misreading.distance = ap_distance(foot, ap_nearest_in_box(label->box, foot));
  }
  if (survey->rival_distance < misreading.distance - AP_PLAINLY_NEARER) {
    misreading.rival = survey->rival;
    misreading.rival_distance = survey->rival_distance;
  }
  return misreading;
}

ap_status ap_list_misread_labels(const ap_drawing *drawing, size_t *count,
                                 ap_misreading_visitor *visit, void *context) {
  const ap_scene *scene = &drawing->scene;
  ap_surveyor surveyor = {0};
  ap_status status = ap_scene_check(scene);
  if (status == AP_OK && scene->label_count > 0) {
    status = ap_surveyor_init(&surveyor, drawing, (ap_padding){0}, false);
  }
  size_t found = 0;
  for (size_t i = 0; status == AP_OK && i < scene->label_count; i++) {
    if (scene->labels[i].hidden) {
      continue;
    }
    ap_survey survey = ap_survey_box(&surveyor, i, scene->labels[i].box, 1);
    bool misread = ap_misleads(&survey, AP_PLAINLY_NEARER) && !ap_is_tethered(&surveyor, i);
    status = ap_surveyor_status(&surveyor);
    found += misread;
    if (misread && visit && status == AP_OK) {
      visit(context, describe(scene, i, &survey));
    }
  }
  if (status == AP_OK) {
    *count = found;
  }
  ap_surveyor_free(&surveyor);
  return status;
}
