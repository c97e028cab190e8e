/* The filter on mended routes: a candidate must remove its defect and do no harm.
 *
 * A trial puts a candidate line, and positions for the edge's labels, into the scene. The guard
 * compares them with what the edge had when ap_guard_edge was called. */
#ifndef AP_MEND_HARM_H
#define AP_MEND_HARM_H

#include "check/route_inspector.h"
#include "geometry/turning.h"

/* How far a candidate stays from having a defect. */
typedef enum { AP_ROOMY, AP_TIGHT, AP_BARELY, AP_ROUTE_CLEARANCES } ap_route_clearance;

typedef enum {
  AP_LINE_HARMLESS,
  AP_LINE_DEFECTIVE, /* it keeps the target or lies on something, which going further may clear */
  AP_LINE_HARMFUL    /* it has gone too far: across an edge, into a label or out of the frame */
} ap_line_verdict;

typedef struct {
  size_t label;
  ap_box box; /* before the trial */
} ap_guarded_label;

typedef struct {
  ap_drawing *drawing;
  ap_route_inspector *inspector;
  ap_index marks; /* ids count the labels, then two for each edge: its arrowheads */
  size_t *first_label, *next_label; /* chains of each edge's labels */
  ap_turning *base_turning;         /* of each edge, as the base layout drew it */

  ap_route_defect target; /* the defect to be removed, which names the edge */
  ap_path line;
  AP_LIST(ap_guarded_label) labels;
  ap_route_defects defects[AP_ROUTE_CLEARANCES]; /* each is listed when it is first needed */
  bool listed[AP_ROUTE_CLEARANCES];
  ap_crossings crossed;

  ap_route_defects new_defects; /* these three are scratch */
  ap_crossings new_crossed;
  ap_ids found;
  bool failed; /* memory ran out, and the candidate was then refused */
} ap_route_guard;

/* False if memory ran out. Free the guard even then. */
bool ap_route_guard_init(ap_route_guard *guard, ap_drawing *drawing, ap_route_inspector *inspector);
void ap_route_guard_free(ap_route_guard *guard);

/* Starts the trials for a defect of an edge that is drawn in one piece. False if the edge no longer
 * has that defect, or lies in such a heap that harm cannot be ruled out. */
bool ap_guard_edge(ap_route_guard *guard, size_t edge, ap_route_defect_kind kind, size_t other);

/* By how many degrees a line turns more than the edge first did; INFINITY if that is a harm. */
double ap_added_turning(const ap_route_guard *guard, ap_path line);

/* A quick test for many candidates at once: the best verdict that a line can get if this stretch
 * is a part of it. */
ap_line_verdict ap_judge_stretch(ap_route_guard *guard, ap_path stretch);

/* Whether the line on trial removes the target, and harms no other object. */
ap_line_verdict ap_judge_line(ap_route_guard *guard);

/* Whether it does so with room to spare. */
bool ap_is_roomy_line(ap_route_guard *guard);

/* Whether one of the guard's `labels` reads as well at `box`, by the line on trial, as it did. */
bool ap_is_harmless_position(ap_route_guard *guard, const ap_guarded_label *label, ap_box box);

/* Tells the guard, and its inspector, that an edge has a new line for good. */
void ap_guard_accept(ap_route_guard *guard, size_t edge);

#endif
