#include "ends/ports.h"

/* The cosine of the widest angle by which an arrowhead is turned. */
#define LEAST_COSINE 0.6
/* Points. Arrowheads whose tips and bases are nearer than this are one already. */
#define ALIGNED 0.1
/* A node with more ports that hold arrowheads has only so many tidied. */
#define MAX_PORTS 256

static bool is_at_port(const ap_drawing *drawing, const ap_end *end) {
  const ap_edge_end *detail = ap_end_detail(drawing, end);
  return detail->port && detail->group == 0 && end->glyph.count > 0;
}

static bool have_one_glyph(const ap_end *a, const ap_end *b) {
  bool same = a->glyph.count == b->glyph.count;
  for (size_t i = 0; same && i < a->glyph.count; i++) {
    same = ap_distance(a->glyph.points[i], b->glyph.points[i]) < ALIGNED;
  }
  return same;
}

/* Brings the ends that are merged with the first to the front, and counts them. */
static size_t gather(const ap_drawing *drawing, ap_end *ends, size_t count) {
  size_t size = 1;
  for (size_t i = 1; i < count; i++) {
    if (is_at_port(drawing, &ends[i]) && have_one_glyph(&ends[0], &ends[i]) &&
        ap_ends_are_tied(drawing, &ends[0], &ends[i])) {
      ap_end held = ends[size];
      ends[size++] = ends[i];
      ends[i] = held;
    }
  }
  return size;
}

static bool is_aligned(const ap_end *ends, size_t count) {
  for (size_t i = 1; i < count; i++) {
    if (ap_distance(ends[i].tip, ends[0].tip) +
            ends[0].reach * ap_distance(ends[i].outward, ends[0].outward) >
        ALIGNED) {
      return false;
    }
  }
  return true;
}

/* Tries the turn, which is left in `turn`. The end may join if that is harmless. False if memory
 * ran out. */
static bool try_turn(ap_mover *mover, ap_end *end, ap_end_move to, ap_proposal *turn) {
  end->may_join = false;
  if (!ap_study_end(mover->drawing, end, &mover->bend.part)) {
    return false;
  }
  const ap_label *label = ap_label_at(mover, end);
  if (end->motion != AP_END_BENDS || ap_dot(end->outward, to.outward) < LEAST_COSINE ||
      (label && !label->movable)) {
    return true;
  }
  const ap_curve *curve = &mover->drawing->edges[end->edge].curves[end->piece];
  bool ok = true;
  bool misshapen = false;
  for (; ok && !end->may_join && to.length < AP_BEND_LENGTHS; to.length++) {
    ok = ap_draw_bend(mover, curve, end, &to, turn, &misshapen);
    end->may_join =
        ok && to.length < AP_BEND_LENGTHS && ap_judge_proposal(&mover->judge, turn) == AP_HARMLESS;
  }
  /* A bend makes a short S-curve steeper, which counts as a hook. Tighter corners undo that. */
  static const double shares[] = {0.85, 0.7, 0.55};
  for (size_t i = 0; ok && misshapen && !end->may_join && i < sizeof shares / sizeof *shares; i++) {
    ok = ap_tighten_end(&mover->bend, curve, end, to, shares[i]) &&
         ap_propose_bend(mover, end, turn);
    end->may_join = ok && ap_judge_proposal(&mover->judge, turn) == AP_HARMLESS;
  }
  return ok;
}

static ap_point mean_direction(const ap_end *ends, size_t count) {
  ap_point sum = {0, 0};
  for (size_t i = 0; i < count; i++) {
    sum = ap_add(sum, ends[i].outward);
  }
  return ap_unit(sum);
}

/* An end may not turn if that harms one which stays. Returns how many may still turn. */
static size_t hold_back(ap_mover *mover, ap_end *ends, const ap_proposal *turns, size_t count) {
  size_t able = 0;
  for (bool again = true; again;) {
    again = false;
    able = 0;
    for (size_t i = 0; i < count; i++) {
      for (size_t k = 0; ends[i].may_join && k < count; k++) {
        if (!ends[k].may_join && ends[k].edge != ends[i].edge &&
            ap_judge_pair(&mover->judge, &turns[i], ends[k].edge, NULL) != AP_HARMLESS) {
          ends[i].may_join = false;
          again = true;
        }
      }
      able += ends[i].may_join;
    }
  }
  return able;
}

/* At least two must be able to turn, since one that turned alone would only lie on the others. */
static bool align(ap_mover *mover, ap_end *ends, size_t count) {
  ap_end_move to = {ends[0].tip, mean_direction(ends, count), AP_BEND_USUAL};
  ap_proposal *turns = ap_new(count, sizeof *turns);
  bool ok = turns && ap_open_mover(mover);
  if (ok) {
    ap_batch_ends(mover, ends, count);
  }
  for (size_t i = 0; ok && i < count; i++) {
    ok = try_turn(mover, &ends[i], to, &turns[i]);
    /* One curve cannot take the turns of both its ends. */
    ends[i].may_join &= !(i > 0 && ends[i - 1].edge == ends[i].edge);
  }
  size_t able = ok ? hold_back(mover, ends, turns, count) : 0;
  mover->trunk_count++;
  for (size_t i = 0; turns && i < count; i++) {
    if (ok && able > 1 && ends[i].may_join && (ok = ap_move_end(mover, &ends[i], &turns[i]))) {
      ap_join_trunk(mover, &ends[i]);
    }
    ap_proposal_free(&turns[i]);
  }
  free(turns);
  for (ap_end *end = ends; ok && end < ends + count; end++) {
    bool crossed = end->crossed;
    *end = ap_end_of(mover->drawing, end->edge, end->side);
    end->crossed = crossed;
  }
  return ok;
}

bool ap_align_at_ports(ap_mover *mover, ap_end *ends, size_t count, bool *found) {
  bool ok = true;
  for (size_t first = 0, ports = 0, size = 1; ok && first < count && ports < MAX_PORTS;
       first += size) {
    size = 1;
    if (is_at_port(mover->drawing, &ends[first])) {
      size = gather(mover->drawing, ends + first, count - first);
      ports++;
    }
    if (!is_aligned(ends + first, size)) {
      *found = true;
      ok = align(mover, ends + first, size);
    }
  }
  return ok;
}
