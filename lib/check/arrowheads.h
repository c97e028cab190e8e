/* Finds the arrowheads that have a defect. Only these are a reason to change anything. */
#ifndef AP_CHECK_ARROWHEADS_H
#define AP_CHECK_ARROWHEADS_H

#include "check/thresholds.h"
#include "drawing/drawing.h"

/* By default only an overlap is a defect. A user who widens the margin wants that space kept. */
static inline bool ap_crowding_is_defect(double margin) {
  return margin > AP_DEFAULT_MARGIN;
}

/* An arrowhead has a defect if the gap to something else, drawn with these pens, is below this. */
double ap_defect_gap(double margin, double pen, double other_pen);

/* Whether the arrowhead at this end may not slide, since it points at a field or a cell. */
static inline bool ap_stays_at_cell(const ap_edge_detail *edge, int end) {
  return edge->stays_near && edge->ends[end].port && edge->ends[end].port->has_cell;
}

typedef enum {
  AP_ARROW_SOUND,
  AP_ARROW_OVERLAPS,
  /* It lies in line with another. If it slid, its edge would seem to have both arrowheads. */
  AP_ARROW_IN_LINE
} ap_arrow_defect;

/* Writes the defect of each arrowhead that lies on another edge, node or arrowhead, or on one of
 * the labels that `labels` flags, which may be NULL. Returns AP_TOO_LARGE if thousands of
 * arrowheads lie in one heap. It brings the drawing's ink up to date. */
ap_status ap_find_arrow_defects(ap_drawing *drawing, double margin, const bool *labels,
                                ap_arrow_defect *defects);

#endif
