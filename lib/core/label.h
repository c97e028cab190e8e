/* What the stages know of labels beyond the released ap_label. */
#ifndef AP_LABEL_H
#define AP_LABEL_H

#include "core/node.h"

typedef struct {
  ap_layers layers;
} ap_label_detail;

#endif
