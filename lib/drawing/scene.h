/* Checks that stages make on their input. */
#ifndef AP_DRAWING_SCENE_H
#define AP_DRAWING_SCENE_H

#include "arrowplace.h"

/* Whether `value` is a number no larger in magnitude than AP_MAX_COORDINATE. */
static inline bool ap_in_range(double value) {
  return value >= -AP_MAX_COORDINATE && value <= AP_MAX_COORDINATE;
}

static inline bool ap_point_in_range(ap_point point) {
  return ap_in_range(point.x) && ap_in_range(point.y);
}

static inline bool ap_box_in_range(ap_box box) {
  return ap_point_in_range(box.min) && ap_point_in_range(box.max);
}

static inline bool ap_width_in_range(double width) {
  return width >= 0 && ap_in_range(width);
}

bool ap_path_in_range(ap_path path);

/* Whether `index` names one of `count` things, or none. */
static inline bool ap_is_optional(size_t index, size_t count) {
  return index == AP_NONE || index < count;
}

bool ap_is_valid_label(const ap_scene *scene, const ap_label *label);

/* AP_OK if every count, index and coordinate in the scene is in range. O(n). */
ap_status ap_scene_check(const ap_scene *scene);

ap_status ap_layout_check(const ap_layout *layout);

static inline void ap_progress_report(ap_progress progress, double fraction) {
  if (progress.report) {
    progress.report(progress.context, fraction);
  }
}

#endif
