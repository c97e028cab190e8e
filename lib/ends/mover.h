/* Tries bends of edge ends before the judge, and carries out those that it allows. */
#ifndef AP_ENDS_MOVER_H
#define AP_ENDS_MOVER_H

#include "check/proposals.h"
#include "drawing/change.h"
#include "ends/bend.h"

typedef struct {
  ap_drawing *drawing;
  /* These three are made by ap_open_mover, which a drawing with no defect never needs. */
  ap_change change;
  ap_judge judge;
  struct {
    bool moved[AP_ENDS], merged[AP_ENDS];
  } * edges;
  uint32_t trunk_count;
  ap_end_bend bend;     /* the latest that was tried */
  ap_proposal proposal; /* of the latest bow */
} ap_mover;

/* Whether the work has passed a limit that only a heap of edges reaches. */
bool ap_mover_is_exhausted(const ap_mover *mover);

/* Those that return a bool return false if memory ran out, or the mover is exhausted. */

/* Does nothing if it is open already. */
bool ap_open_mover(ap_mover *mover);

/* The head or tail label at an end, or NULL. */
const ap_label *ap_label_at(const ap_mover *mover, const ap_end *end);

/* Makes the edges of these ends the judge's batch. */
void ap_batch_ends(ap_mover *mover, const ap_end *ends, size_t count);

/* Proposes the latest bend for the piece that `end` is on. */
bool ap_propose_bend(ap_mover *mover, const ap_end *end, ap_proposal *proposal);

/* Tries each length of bend from `to->length` on, and stops at the first that is not misshapen.
 * That bend is left in `proposal`, and its length in `to`; which is AP_BEND_LENGTHS if there is
 * none. `misshapen` is set if any was. */
bool ap_draw_bend(ap_mover *mover, const ap_curve *curve, const ap_end *end, ap_end_move *to,
                  ap_proposal *proposal, bool *misshapen);

/* If the end's side is AP_ENDS, the whole piece has moved. */
bool ap_move_end(ap_mover *mover, const ap_end *end, const ap_proposal *proposal);

/* Puts an end that has been moved in the latest trunk, which is a group until the mover closes. */
void ap_join_trunk(ap_mover *mover, const ap_end *end);

/* Undoes every move, unless they are to be kept. */
void ap_close_mover(ap_mover *mover, bool keep);

#endif
