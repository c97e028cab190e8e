/* Tells a collision that was left on purpose from one that the author has to mend.
 *
 * The stages clear every collision that they can clear without harm. So if one of the two things
 * was free to move, and there is a free place for it all the same, then only a harm stood in the
 * way. An arrowhead has places along its whole edge and beside its end, and a label wherever a
 * leader could reach. */
#ifndef PLUGIN_REPORT_NOTES_H
#define PLUGIN_REPORT_NOTES_H

#include "check/defects.h"
#include "run.h"

/* Zero it, but for the first two fields. */
typedef struct {
  const ap_drawing *drawing;
  const run_t *run; /* NULL if another engine made the drawing */
  ap_drawing inked; /* a copy that shares its ink, or has ink of its own */
  ap_ids found;
  AP_LIST(ap_shape) taken; /* the places on rims that were found for earlier arrowheads */
  uint8_t *answers; /* for each arrowhead and then each label; NULL until the first question */
  ap_status status;
} place_search_t;

bool is_left_on_purpose(place_search_t *search, const ap_defect *collision);
void place_search_free(place_search_t *search);

#endif
