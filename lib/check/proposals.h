/* The judge of one proposed route. It looks only at the stretch that differs from the edge's
 * present line, and refuses the proposal at the first defect or harm that it would add.
 * docs/mending.md lists the harms, and check/thresholds.h their measures. */
#ifndef AP_CHECK_PROPOSALS_H
#define AP_CHECK_PROPOSALS_H

#include "check/judge_state.h"

typedef enum {
  AP_HARMLESS,
  AP_HARM_SHAPE,    /* a hook, a kink or a detour; it runs against the flow, or out of the frame */
  AP_HARM_CROSSING, /* of another edge, or of a cluster's border */
  AP_HARM_LABEL,    /* it comes onto another's label, or near enough to pass for its owner */
  AP_HARM_OVERLAP,  /* an arrowhead of it or of another edge comes onto the other */
  AP_HARM_DEFECT    /* any other new defect; or it parts an edge with two heads */
} ap_harm;

/* The drawing needs its details, and its arrowheads must be seated. False if memory ran out; close
 * the judge even then. */
bool ap_open_judge(ap_judge *judge, ap_drawing *drawing);
void ap_close_judge(ap_judge *judge);

/* Traces the curve just as ap_set_curves would. False if memory ran out. */
bool ap_propose(ap_judge *judge, ap_proposal *proposal, size_t edge, size_t piece,
                const ap_curve *curve);
void ap_proposal_free(ap_proposal *proposal);

/* The degrees by which a line turns more than that piece did before any proposal was accepted;
 * INFINITY if its shape is a harm. */
double ap_added_turning(ap_judge *judge, size_t edge, size_t piece, ap_path line);

/* Whether a route of the second length is a detour from one of the first. */
bool ap_is_detour(double was, double now);

/* The first and cheapest of the tests in ap_judge_proposal: whether it has AP_HARM_SHAPE. */
bool ap_is_misshapen(ap_judge *judge, const ap_proposal *proposal);

ap_harm ap_judge_proposal(ap_judge *judge, const ap_proposal *proposal);

/* What a proposal does to another edge, which has the proposal `beside`, or none. */
ap_harm ap_judge_pair(ap_judge *judge, const ap_proposal *proposal, size_t other,
                      const ap_proposal *beside);

/* Gives the edge the curve, and brings its arrowheads, its labels and the ink along. False if
 * memory ran out. */
bool ap_accept(ap_judge *judge, const ap_proposal *proposal);

#endif
