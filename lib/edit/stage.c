#include "edit/stage.h"

#include "drawing/scene.h"
#include "edit/free/anchors.h"
#include "edit/free/stage.h"
#include "edit/ranked/stage.h"
#include "geometry/sort.h"

/* In ranks, at most this share of the nodes reach into the rank before their own. */
#define MISFIT_SHARE 0.2

/* Whether the old nodes lie in rows that do not reach into each other. */
static bool lies_in_rows(const ap_edits *edits, ap_keyed *order) {
  const ap_body *bodies = edits->layout.bodies;
  size_t count = 0;
  for (size_t i = 0; i < edits->layout.body_count; i++) {
    order[count] = (ap_keyed){ap_dot(bodies[i].centre, edits->flow), i};
    count += bodies[i].fixed;
  }
  ap_sort_keyed(order, count);
  size_t misfits = 0;
  for (size_t i = 1; i < count; i++) {
    double step = order[i].key - order[i - 1].key;
    ap_point sizes = ap_add(bodies[order[i].id].size, bodies[order[i - 1].id].size);
    misfits += step > AP_IN_LINE && step < fabs(ap_dot(sizes, edits->flow)) / 2 - AP_ROUNDING &&
               !edits->nodes[order[i].id].changed && !edits->nodes[order[i - 1].id].changed;
  }
  return (double)misfits <= MISFIT_SHARE * (double)count;
}

/* dot turns edges round for cycles and for `rank`, but hardly two for each that it does not. */
static bool may_be_dots(const ap_edits *edits) {
  double balance = 0;
  for (size_t i = 0; i < edits->layout.spring_count; i++) {
    const ap_body *tail = &edits->layout.bodies[edits->layout.springs[i].tail];
    const ap_body *head = &edits->layout.bodies[edits->layout.springs[i].head];
    double step = ap_dot(ap_sub(head->centre, tail->centre), edits->flow);
    if (tail->fixed && head->fixed && !edits->edges[i].added) {
      balance += 2 * (step > AP_ROUNDING) - (step < -AP_ROUNDING);
    }
  }
  return edits->from_ranks && balance >= 0;
}

ap_status ap_find_flow(ap_drawing *drawing, ap_edits *edits) {
  for (size_t i = 0; i < edits->layout.body_count; i++) {
    edits->layout.bodies[i].fixed = edits->nodes[i].placement != AP_UNPLACED;
  }
  ap_insertion old = {.layout = edits->layout, .flow = edits->flow};
  ap_keyed *order = ap_arena_new(&old.arena, edits->layout.body_count, sizeof *order);
  bool ok = ap_measure_layout(&old);
  bool ranked = ok && lies_in_rows(edits, order) && (old.rank_gap > 0 || may_be_dots(edits));
  drawing->flow = ranked ? edits->flow : (ap_point){0, 0};
  ap_arena_free(&old.arena);
  return ok ? AP_OK : AP_NO_MEMORY;
}

ap_status ap_update_drawing(ap_drawing *drawing, ap_edits *edits) {
  ap_status status = ap_layout_check(&edits->layout);
  if (status != AP_OK) {
    return status;
  }
  ap_arena arena = {0};
  ap_simplex problem = {0};
  const ap_sketch blank = {.edits = edits, .arena = &arena, .problem = &problem};
  status = edits->make_room && ap_length(drawing->flow) > 0 ? ap_refit_ranks(blank, drawing, edits)
                                                            : AP_TOO_LARGE;
  status = status == AP_TOO_LARGE ? ap_refit_freely(blank, drawing, edits) : status;
  ap_simplex_free(&problem);
  ap_arena_free(&arena);
  return status;
}
