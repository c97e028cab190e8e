#include "ends/ports.h"

#include "drawing/merged.h"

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

/* Tries the turn, which is left in the mover's proposal. False if memory ran out. */
static bool try_turn(ap_mover *mover, ap_end *end, ap_end_move to, ap_harm *harm) {
  *harm = AP_HARM_DEFECT;
  if (!ap_study_end(mover->drawing, end, &mover->bend.part)) {
    return false;
  }
  const ap_label *label = ap_label_at(mover, end);
  if (end->motion != AP_END_BENDS || ap_dot(end->outward, to.outward) < LEAST_COSINE ||
      (label && !label->movable)) {
    return true;
  }
  const ap_curve *curve = &mover->drawing->edges[end->edge].curves[end->piece];
  bool ok = ap_find_harmless_bend(mover, curve, end, &to, &mover->proposal, harm);
  /* A bend makes a short S-curve steeper, which counts as a hook. Tighter corners undo that. */
  static const double shares[] = {0.85, 0.7, 0.55};
  for (size_t i = 0; ok && *harm == AP_HARM_SHAPE && i < sizeof shares / sizeof *shares; i++) {
    ok = ap_tighten_end(&mover->bend, curve, end, to, shares[i]) &&
         ap_judge_bend(mover, end, &mover->proposal, harm);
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

/* Whether the end's arrowhead is already one with that of an end which cannot turn. */
static bool is_held_back(const ap_end *end, const ap_end *ends, size_t count) {
  for (const ap_end *other = ends; other < ends + count; other++) {
    if (!other->may_join && ap_distance(other->tip, end->tip) <= AP_COINCIDENT &&
        end->reach * ap_distance(other->outward, end->outward) <= 2 * AP_COINCIDENT) {
      return true;
    }
  }
  return false;
}

/* At least two must be able to turn, since one that turned alone would only lie on the others. */
static bool align(ap_mover *mover, ap_end *ends, size_t count) {
  ap_end_move to = {ends[0].tip, mean_direction(ends, count), AP_BEND_USUAL};
  ap_harm harm;
  size_t able = 0;
  bool ok = ap_open_mover(mover);
  if (ok) {
    ap_batch_ends(mover, ends, count);
  }
  for (size_t i = 0; ok && i < count; i++) {
    ok = try_turn(mover, &ends[i], to, &harm);
    able += ends[i].may_join = harm == AP_HARMLESS;
  }
  mover->trunk_count++;
  for (ap_end *end = ends; ok && able > 1 && end < ends + count; end++) {
    harm = AP_HARM_DEFECT;
    ok = is_held_back(end, ends, count) || try_turn(mover, end, to, &harm);
    if (ok && harm == AP_HARMLESS && (ok = ap_move_end(mover, end, &mover->proposal))) {
      ap_join_trunk(mover, end);
    }
  }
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
