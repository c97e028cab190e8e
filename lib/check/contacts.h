/* How the line of one edge meets one other thing. The list of defects and the judge of a proposed
 * route are both made from these tests, so they cannot disagree.
 *
 * With a `margin` above 0, in points, a line that nearly has a defect has it. */
#ifndef AP_CHECK_CONTACTS_H
#define AP_CHECK_CONTACTS_H

#include "check/thresholds.h"
#include "drawing/ink.h"
#include "geometry/overlap.h"

/* An edge as it is drawn, or as it would be. */
typedef struct {
  size_t edge;
  const ap_path *pieces;
  size_t piece_count;
  const ap_ink_part *sections;
  size_t section_count;
  const ap_arrow *arrows[AP_ENDS]; /* or NULL */
} ap_stroke;

/* The edge as the ink has it. Any update of the ink outdates the stroke. */
ap_stroke ap_stroke_of(const ap_drawing *drawing, size_t edge);

/* The edge with another line, and no arrowheads. The stroke refers to `line`, and to `sections`,
 * which it replaces. False if memory ran out. */
bool ap_make_stroke(const ap_drawing *drawing, size_t edge, const ap_path *line,
                    ap_ink_parts *sections, ap_stroke *stroke);

/* The point so far from the stroke's tail. */
ap_point ap_stroke_at(const ap_stroke *stroke, double along);

/* The distance from the box to the stroke, or `enough` if that is less. */
double ap_stroke_distance(const ap_stroke *stroke, ap_box box, double enough);

/* Where a stroke is in or beside something. */
typedef struct {
  ap_interval stretch; /* the distances along it at which that begins and ends */
  double length;       /* of the line that is in contact; 0 if there is no contact */
} ap_line_contact;

/* The part of the stroke that lies deeper than `depth` in a solid; a depth may be negative. */
ap_line_contact ap_contact_with_solid(const ap_stroke *stroke, const ap_ink_part *solid,
                                      double depth);

/* How the stroke runs through a node, which may be its own, or through a foreign cluster. */
ap_line_contact ap_through_node(const ap_drawing *drawing, const ap_stroke *stroke,
                                const ap_ink_part *node, double margin);
ap_line_contact ap_through_cluster(const ap_drawing *drawing, const ap_stroke *stroke,
                                   const ap_ink_part *cluster, double margin);

/* With this margin two lines are never near enough to run together, which saves time. */
#define AP_CROSSINGS_ONLY (0.01 - AP_TOGETHER)

/* What two lines have in common. */
typedef struct {
  ap_line_contact run; /* the longest stretch of the first on which they look like one line */
  size_t crossings;    /* not counting those at a node that they share */
  double clearance;    /* how far from such a node the furthest crossing is; INFINITY if they share
                          none, and 0 if they do not cross */
  size_t work;         /* pairs of boxes that were compared */
} ap_meeting;

ap_meeting ap_meet_cluster(const ap_stroke *stroke, ap_box cluster, double margin);

/* Only what is in `zone` is sure to be found. Edges that are joined on purpose, at a port, a
 * `samehead` or `sametail`, or one arrowhead, neither cross nor run along each other, and nor do
 * the two halves of an edge with two heads. The run is that of the edge with the lower number. */
ap_meeting ap_meet_stroke(const ap_drawing *drawing, const ap_stroke *a, const ap_stroke *b,
                          ap_box zone, double margin);

#endif
