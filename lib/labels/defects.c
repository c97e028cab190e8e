#include "labels/defects.h"

/* Coordinates are rounded, so a clearance may fall short by this many points. */
#define SHORTFALL 0.1

ap_defect ap_defect_of(ap_label_index *nearby, size_t label) {
  const ap_label *placed = &nearby->drawing->scene.labels[label];
  ap_padding padding = nearby->padding;
  if (placed->hidden) {
    return AP_SOUND;
  }
  ap_label_measure measure = ap_measure_label(nearby, label, placed->box, padding.points);
  if (ap_hit_count(&measure) > 0) {
    return AP_COLLIDING;
  }
  bool doubted = ap_misleads(&measure, -AP_PLAINLY_NEARER) && !ap_has_leader(nearby, label);
  if (doubted && ap_misleads(&measure, AP_MISLEADING)) {
    return AP_MISREAD;
  }
  if (measure.straddles || (doubted && ap_misleads(&measure, -AP_EVEN))) {
    return AP_AMBIGUOUS;
  }
  if (doubted || measure.wrong_side) {
    return AP_DOUBTFUL;
  }
  if (padding.strict) {
    return padding.points > 0 && measure.clearance < padding.points - SHORTFALL ? AP_CROWDED
                                                                                : AP_SOUND;
  }
  if (measure.edge_clearance < padding.points / 2) {
    return AP_CROWDED;
  }
  return ap_is_edge_label(placed) && measure.clearance < padding.points / 2 ? AP_CLOSE : AP_SOUND;
}

ap_status ap_find_defects(ap_label_index *nearby, ap_defect *defects) {
  for (size_t i = 0;
       i < nearby->drawing->scene.label_count && ap_label_index_status(nearby) == AP_OK; i++) {
    defects[i] = ap_defect_of(nearby, i);
  }
  return ap_label_index_status(nearby);
}

ap_label_tally ap_tally_defects(ap_label_index *nearby, const ap_defect *defects) {
  const ap_scene *scene = &nearby->drawing->scene;
  ap_label_tally tally = {0};
  for (size_t i = 0; i < scene->label_count; i++) {
    tally.unclear += defects[i] >= AP_AMBIGUOUS;
    if (defects[i] == AP_COLLIDING) {
      ap_label_measure measure = ap_measure_label(nearby, i, scene->labels[i].box, 0);
      tally.on_arrows += measure.yielding > 0;
      tally.hits += (double)ap_hit_count(&measure) - (double)measure.hits[AP_OF_LABEL] / 2;
    }
  }
  return tally;
}
