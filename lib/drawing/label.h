/* What the stages know of labels beyond the released ap_label. */
#ifndef AP_DRAWING_LABEL_H
#define AP_DRAWING_LABEL_H

#include "drawing/node.h"

typedef struct {
  ap_layers layers;
  uint32_t look;  /* of a head or tail label: equal where the text, font and colour are */
  double indent;  /* the width of the blanks with which all its lines begin */
  bool decorated; /* the renderer underlines it, and joins it to its edge (decorate) */
  bool waits; /* it becomes movable later: a title after the ends, else once its edge has a route */
  bool angled;       /* the user set its angle or distance (labelangle, labeldistance) */
  bool takes_leader; /* it may be given one as a last resort */
} ap_label_detail;

static inline bool ap_is_end_label(const ap_label *label) {
  return label->kind == AP_LABEL_HEAD || label->kind == AP_LABEL_TAIL;
}

static inline bool ap_is_edge_label(const ap_label *label) {
  return label->kind != AP_LABEL_NODE && label->kind != AP_LABEL_TITLE;
}

#endif
