/* What a proposed route does to labels. A label is loose if it collides or is misread already, and
 * the stage for labels may move it. A loose label goes along with its edge, and only must not
 * meet anything new. Any other must read as well as it did. */
#ifndef AP_CHECK_LABEL_HARMS_H
#define AP_CHECK_LABEL_HARMS_H

#include "check/judge_state.h"

bool ap_is_loose_label(ap_judge *judge, size_t label);

/* Whether the part goes with another edge of the batch, which is about to make way for this one. */
bool ap_moves_aside(const ap_judge *judge, size_t edge, const ap_ink_part *part);

/* Whether the line comes onto a label of something else, or near enough to pass for its owner. */
bool ap_claims_label(ap_judge *judge, const ap_stroke *was, const ap_stroke *now, size_t label);

/* Sets `placed` to one of the edge's own labels as it is to lie by the proposed line. False if it
 * has no harmless position. */
bool ap_bring_label_along(ap_judge *judge, const ap_proposal *proposal, size_t label,
                          ap_label *placed);

#endif
