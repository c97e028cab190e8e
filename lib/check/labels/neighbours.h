/* The ink near a label. A label's positions are measured one after another, so the ink round it is
 * looked up once for many of them. */
#ifndef AP_CHECK_LABELS_NEIGHBOURS_H
#define AP_CHECK_LABELS_NEIGHBOURS_H

#include "check/labels/gaps.h"
#include "check/labels/owners.h"
#include "check/labels/padding.h"

#include <string.h>

typedef struct {
  ap_drawing *drawing;
  ap_padding padding; /* clearances are measured up to this */
  bool *lifted;       /* by label: it is out of the drawing for now */
  double overhang;    /* how far, in points, the lines of decorated labels reach beyond their ink */
  double *areas;      /* by thing: scratch for its overlap. NULL unless areas are measured */
  ap_ids found;

  size_t label;  /* the last that was asked about; AP_NONE once the ink has changed */
  ap_box window; /* the region for which `near` lists what that label may meet */
  AP_LIST(const ap_ink_part *) near;

  size_t work; /* parts looked at */
  bool failed; /* memory ran out, and lists since are incomplete */
} ap_label_index;

/* The scene must be checked. This brings the drawing's ink up to date. Free the index even if it
 * fails. */
ap_status ap_label_index_init(ap_label_index *nearby, ap_drawing *drawing, ap_padding padding,
                              bool areas);
void ap_label_index_free(ap_label_index *nearby);

/* Whether memory ran out, or the work has passed a limit that grows with the number of labels. */
ap_status ap_label_index_status(const ap_label_index *nearby);

/* Takes a label out of the drawing, or puts it back where the scene now has it. */
void ap_lift_label(ap_label_index *nearby, size_t label);
void ap_set_down_label(ap_label_index *nearby, size_t label);

/* Call this when others have moved anything, or have updated the ink. It sets all labels down. */
void ap_notice_moves(ap_label_index *nearby);

/* Replaces `found` with the labels, lifted or not, that may meet the region, in order. */
void ap_find_labels(ap_label_index *nearby, ap_box region);

/* Makes `near` hold all parts that meet the region and share a layer with the label, but for the
 * label itself. It holds others too. Their order is the caller's to change. */
void ap_look_near(ap_label_index *nearby, size_t label, ap_box region);

/* What rules one position out will likely rule the next out too, so it is asked first. */
static inline void ap_ask_first(ap_label_index *nearby, size_t index) {
  const ap_ink_part *part = nearby->near.items[index];
  memmove((void *)(nearby->near.items + 1), (void *)nearby->near.items, index * sizeof(void *));
  nearby->near.items[0] = part;
}

#endif
