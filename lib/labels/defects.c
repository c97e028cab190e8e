#include "labels/defects.h"

/* Coordinates are rounded, so a clearance may fall short by this many points. */
#define SHORTFALL 0.1

ap_defect ap_defect_of(ap_surveyor *surveyor, size_t label) {
  const ap_label *placed = &surveyor->drawing->scene.labels[label];
  ap_padding padding = surveyor->padding;
  if (placed->hidden) {
    return AP_SOUND;
  }
  ap_survey survey = ap_survey_box(surveyor, label, placed->box, padding.points);
  if (ap_hit_count(&survey) > 0) {
    return AP_COLLIDING;
  }
  bool doubted = ap_misleads(&survey, -AP_PLAINLY_NEARER) && !ap_is_tethered(surveyor, label);
  if (doubted && ap_misleads(&survey, AP_MISLEADING)) {
    return AP_MISREAD;
  }
  if (survey.straddles || (doubted && ap_misleads(&survey, -AP_EVEN))) {
    return AP_AMBIGUOUS;
  }
  if (doubted || survey.wrong_side) {
    return AP_DOUBTFUL;
  }
  if (padding.strict) {
    return padding.points > 0 && survey.clearance < padding.points - SHORTFALL ? AP_CROWDED
                                                                               : AP_SOUND;
  }
  if (survey.edge_clearance < padding.points / 2) {
    return AP_CROWDED;
  }
  return ap_is_edge_label(placed) && survey.clearance < padding.points / 2 ? AP_CLOSE : AP_SOUND;
}

ap_status ap_find_defects(ap_surveyor *surveyor, ap_defect *defects) {
  for (size_t i = 0;
       i < surveyor->drawing->scene.label_count && ap_surveyor_status(surveyor) == AP_OK; i++) {
    defects[i] = ap_defect_of(surveyor, i);
  }
  return ap_surveyor_status(surveyor);
}

ap_tally ap_tally_defects(ap_surveyor *surveyor, const ap_defect *defects) {
  const ap_scene *scene = &surveyor->drawing->scene;
  ap_tally tally = {0};
  for (size_t i = 0; i < scene->label_count; i++) {
    tally.unclear += defects[i] >= AP_AMBIGUOUS;
    if (defects[i] == AP_COLLIDING) {
      ap_survey survey = ap_survey_box(surveyor, i, scene->labels[i].box, 0);
      tally.on_arrows += survey.yielding > 0;
      tally.hits += (double)ap_hit_count(&survey) - (double)survey.hits[AP_OF_LABEL] / 2;
    }
  }
  return tally;
}
