#include "check/labels/defects.h"

/* Coordinates are rounded, so a padding may fall short by this many points. */
#define ROUNDING 0.1

static bool is_misread(const ap_label_measure *measure, double margin) {
  return measure->owner_distance > AP_LABEL_REACH - margin ||
         measure->rival.distance < measure->owner_distance - AP_PLAINLY_NEARER + margin;
}

/* A head or tail label belongs at its node. One for the middle of the edge does not. */
static bool reads_as_caption(const ap_label *label, const ap_label_measure *measure,
                             double margin) {
  double own_room =
      ap_clamp(measure->owner_distance - AP_PLAINLY_NEARER, AP_TOUCHING, AP_READS_TOGETHER);
  return measure->stranger_gap < AP_READS_TOGETHER + margin ||
         (!ap_is_end_label(label) && measure->end_gap < own_room + margin);
}

/* A label between a node and a more distant line is taken for the node's. That is no reason to move
 * a label that Graphviz has set there, but none is put there. */
static bool is_nearer_to_node(const ap_label *label, const ap_label_measure *measure) {
  return !ap_is_end_label(label) && ap_min(measure->stranger_gap, measure->end_gap) <
                                        measure->owner_distance - AP_PLAINLY_NEARER;
}

static ap_label_defects judge(const ap_label_index *nearby, size_t index,
                              const ap_label_measure *measure, bool led, double margin) {
  const ap_label *label = &nearby->drawing->scene.labels[index];
  double text_gap = margin > 0 ? measure->aligned_gap : measure->stacked_gap;
  bool tied = !led && measure->rival.distance < measure->owner_distance + AP_TOUCHING + margin;
  bool cramped = nearby->padding.strict && nearby->padding.points > 0 &&
                 measure->clearance < nearby->padding.points - ROUNDING;
  /* A border may cut the rim of a label's box, which holds no ink, but is not made to. */
  bool cut = measure->border.distance < (margin > 0 ? margin : -AP_TOUCHING);
  return (ap_hit_count(measure) > 0 ? AP_COLLIDES : 0U) |
         (!led && is_misread(measure, margin) ? AP_MISREAD : 0U) |
         (cut && label->kind != AP_LABEL_TITLE ? AP_ON_BORDER : 0U) |
         (text_gap < AP_READS_TOGETHER + margin ? AP_STACKED : 0U) |
         (reads_as_caption(label, measure, margin) ? AP_CAPTIONS : 0U) |
         (tied || measure->edge_gap < AP_TOUCHING / 2 + margin ? AP_AMBIGUOUS : 0U) |
         (cramped ? AP_CRAMPED : 0U);
}

ap_label_defects ap_defects_of(const ap_label_index *nearby, size_t label,
                               const ap_label_measure *measure, bool led) {
  return judge(nearby, label, measure, led, 0);
}

ap_label_defects ap_risks_of(const ap_label_index *nearby, size_t label,
                             const ap_label_measure *measure, bool led) {
  bool captions = !led && is_nearer_to_node(&nearby->drawing->scene.labels[label], measure);
  return judge(nearby, label, measure, led, AP_RULE_MARGIN) | (captions ? AP_CAPTIONS : 0U);
}

ap_label_defects ap_present_defects(ap_label_index *nearby, size_t label,
                                    ap_label_measure *measure) {
  const ap_label *placed = &nearby->drawing->scene.labels[label];
  if (placed->hidden) {
    return 0;
  }
  ap_label_measure found = ap_measure_label(nearby, label, placed->box, nearby->padding.points);
  if (measure) {
    *measure = found;
  }
  ap_label_defects defects = ap_defects_of(nearby, label, &found, false);
  bool led = (defects & (AP_MISREAD | AP_AMBIGUOUS)) && ap_has_leader(nearby, label);
  return led ? ap_defects_of(nearby, label, &found, true) : defects;
}
