/* Finds what lies near a label, while labels move and leaders are added. */
#ifndef AP_LABELS_SURVEYOR_H
#define AP_LABELS_SURVEYOR_H

#include "core/obstacles.h"
#include "labels/owners.h"

typedef struct {
  double padding; /* clearances are measured up to this */
  bool areas;     /* overlaps are measured, and not only counted */
  double range;   /* how far from their owners movable labels may be surveyed; 0 for in place */
} ap_survey_options;

typedef struct {
  const ap_drawing *drawing;
  ap_survey_options options;
  const bool *lifted; /* by label: it is out of the drawing for now. May be NULL */
  ap_obstacles ink;   /* nodes, edges and arrowheads */
  ap_index boxes;     /* labels, then clusters, then the leaders added since */
  ap_ids found;
  ap_ids clusters; /* the visible ones near the last region visited */
  uint32_t *seen;  /* by key: the last survey that counted that thing */
  double *areas;   /* by key: its overlap in that survey */
  uint32_t round;
  size_t work; /* things visited */
  bool failed; /* memory ran out, and visits since are incomplete */
} ap_surveyor;

/* The scene must be checked. Free the surveyor even if this fails. */
ap_status ap_surveyor_init(ap_surveyor *surveyor, const ap_drawing *drawing,
                           ap_survey_options options);
void ap_surveyor_free(ap_surveyor *surveyor);

/* Whether memory ran out, or the work has passed a limit that grows with the number of labels. */
ap_status ap_surveyor_status(const ap_surveyor *surveyor);

/* Call these when a label has moved, and when the drawing has gained a straight leader. */
void ap_notice_label(ap_surveyor *surveyor, size_t label);
void ap_notice_leader(ap_surveyor *surveyor);

typedef void ap_part_visitor(void *context, const ap_obstacle *part);

/* Shows `visit` the nodes, edge segments, arrowheads and other labels that may meet the region and
 * share a layer with the label. It may be shown one twice. */
void ap_visit_near(ap_surveyor *surveyor, size_t label, ap_box region, ap_part_visitor *visit,
                   void *context);

#endif
