/* Finds what lies near a label, while labels move and leaders are added. */
#ifndef AP_LABELS_SURVEYOR_H
#define AP_LABELS_SURVEYOR_H

#include "labels/owners.h"
#include "labels/padding.h"
#include "labels/parts.h"

typedef struct {
  const ap_drawing *drawing;
  ap_padding padding;     /* clearances are measured up to this */
  AP_LIST(ap_part) parts; /* the labels come first, by number */
  size_t first_arrow;     /* their parts are in a row too */
  ap_index index;
  ap_point *glyphs; /* the corners of the arrowheads */
  bool *lifted;     /* by label: it is out of the drawing for now */
  ap_ids found;

  size_t label;  /* the last that was asked about, */
  ap_box window; /* and the region for which `near` lists what it may meet */
  AP_LIST(const ap_part *) near;

  uint32_t *seen; /* by key: the last round that counted that thing */
  double *areas;  /* by key: its overlap in that round. NULL unless areas are measured */
  uint32_t round;
  size_t work; /* parts looked at */
  bool failed; /* memory ran out, and lists since are incomplete */
} ap_surveyor;

/* The scene must be checked. Free the surveyor even if this fails. */
ap_status ap_surveyor_init(ap_surveyor *surveyor, const ap_drawing *drawing, ap_padding padding,
                           bool areas);
void ap_surveyor_free(ap_surveyor *surveyor);

/* Whether memory ran out, or the work has passed a limit that grows with the number of labels. */
ap_status ap_surveyor_status(const ap_surveyor *surveyor);

/* Takes a label out of the drawing, or puts it back where the scene now has it. */
void ap_lift_label(ap_surveyor *surveyor, size_t label);
void ap_set_down_label(ap_surveyor *surveyor, size_t label);

/* Call this when arrowheads or labels have been moved by others. */
void ap_notice_moves(ap_surveyor *surveyor);

/* Call this when the drawing has gained a leader. */
void ap_notice_leader(ap_surveyor *surveyor);

/* Replaces `found` with the numbers of the parts, lifted or not, that may meet the region. */
void ap_find_parts(ap_surveyor *surveyor, ap_box region);

void ap_move_window(ap_surveyor *surveyor, size_t label, ap_box region);

/* Makes `near` hold all parts that meet the region and share a layer with the label, but for the
 * label itself. It holds others too, and perhaps one twice. Their order is the caller's to change.
 */
static inline void ap_look_near(ap_surveyor *surveyor, size_t label, ap_box region) {
  if (label != surveyor->label || !ap_box_holds(surveyor->window, region)) {
    ap_move_window(surveyor, label, region);
  }
  surveyor->work += 1 + surveyor->near.count;
}

#endif
