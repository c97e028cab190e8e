/* The white space that labels keep around their letters. */
#ifndef AP_CHECK_LABELS_PADDING_H
#define AP_CHECK_LABELS_PADDING_H

#include "arrowplace.h"

#define AP_DEFAULT_PADDING 2.0
#define AP_MAX_PADDING 100.0

typedef struct {
  double points; /* of white to seek between a label's letters and any line */
  bool strict;   /* a label moves to get it. Else only one that is moving anyway seeks it */
} ap_padding;

static inline ap_padding ap_default_padding(void) {
  return (ap_padding){AP_DEFAULT_PADDING, false};
}

#endif
