#include "ends/mover.h"

/* The judge may work for about half a second on any drawing. */
#define WORK_BASE 150000000
/* It may do this much more work for each edge. */
#define WORK_PER_EDGE 1000000

bool ap_mover_is_exhausted(const ap_mover *mover) {
  return (double)mover->judge.work >
         WORK_BASE + WORK_PER_EDGE * (double)mover->drawing->scene.edge_count;
}

bool ap_open_mover(ap_mover *mover) {
  return mover->edges ||
         ((mover->edges = ap_new(mover->drawing->scene.edge_count, sizeof *mover->edges)) &&
          ap_begin_change(&mover->change, mover->drawing) &&
          ap_open_judge(&mover->judge, mover->drawing));
}

const ap_label *ap_label_at(const ap_mover *mover, const ap_end *end) {
  const ap_label *labels = mover->drawing->scene.labels;
  size_t i = ap_first_label_of(&mover->judge, end->edge);
  while (i != AP_NONE && labels[i].kind != (end->side == AP_HEAD ? AP_LABEL_HEAD : AP_LABEL_TAIL)) {
    i = ap_next_label_of(&mover->judge, i);
  }
  return i == AP_NONE ? NULL : &labels[i];
}

void ap_batch_ends(ap_mover *mover, const ap_end *ends, size_t count) {
  ap_start_batch(&mover->judge);
  for (size_t i = 0; i < count; i++) {
    ap_add_to_batch(&mover->judge, ends[i].edge);
  }
}

bool ap_propose_bend(ap_mover *mover, const ap_end *end, ap_proposal *proposal) {
  return ap_propose(&mover->judge, proposal, end->edge, end->piece, &mover->bend.curve) &&
         !mover->judge.out_of_memory && !ap_mover_is_exhausted(mover);
}

bool ap_draw_bend(ap_mover *mover, const ap_curve *curve, const ap_end *end, ap_end_move *to,
                  ap_proposal *proposal, bool *misshapen) {
  for (; to->length < AP_BEND_LENGTHS; to->length++) {
    if (end->motion == AP_END_BENDS ? ap_bend_deviation(end, *to) >= AP_END_MAX_MOVE
                                    : to->length != AP_BEND_USUAL) {
      continue;
    }
    if (!ap_bend_end(&mover->bend, mover->drawing, curve, end, *to) ||
        !ap_propose_bend(mover, end, proposal)) {
      return false;
    }
    if (!ap_is_misshapen(&mover->judge, proposal)) {
      break;
    }
    *misshapen = true;
  }
  return true;
}

bool ap_move_end(ap_mover *mover, const ap_end *end, const ap_proposal *proposal) {
  mover->edges[end->edge].moved[AP_TAIL] |= end->side != AP_HEAD;
  mover->edges[end->edge].moved[AP_HEAD] |= end->side != AP_TAIL;
  return ap_accept(&mover->judge, proposal);
}

void ap_join_trunk(ap_mover *mover, const ap_end *end) {
  ap_edge_end *own = &mover->drawing->edges[end->edge].ends[end->side];
  own->group = mover->trunk_count << 2 | 3; /* the user's groups end in 1 or 2 */
  own->slides = mover->drawing->scene.arrows[own->arrow].movable = false;
  mover->edges[end->edge].merged[end->side] = true;
}

void ap_close_mover(ap_mover *mover, bool keep) {
  for (size_t i = 0; mover->change.drawing && i < AP_ENDS * mover->drawing->scene.edge_count; i++) {
    mover->drawing->edges[i / AP_ENDS].ends[i % AP_ENDS].group =
        mover->change.before.edges[i / AP_ENDS].ends[i % AP_ENDS].group;
  }
  if (!keep) {
    ap_undo_change(&mover->change);
  }
  ap_end_change(&mover->change);
  ap_close_judge(&mover->judge);
  ap_end_bend_free(&mover->bend);
  ap_proposal_free(&mover->proposal);
  free(mover->edges);
}
