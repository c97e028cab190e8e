#include "ends/hub.h"

#include "check/thresholds.h"
#include "drawing/merged.h"
#include "ends/parallel.h"
#include "ends/plan.h"

/* Candidates are so many points apart. Where few ends collide there is space to spare, and the
 * coarser step saves time. */
#define FINE_STEP 1.25
#define COARSE_STEP 1.75
#define FEW_CROWDED 4
/* An end may move this many points to get from under a passing edge. */
#define DODGE 16.0

/* Edges arrive in the order that they have this many points from the rim's bounds. That is past
 * the twists that dot makes within the length of an arrowhead. */
#define ARRIVAL 12.0
/* Only tips within this many points of each other can be twisted. */
#define TWIST 14.0

static int by_position(const void *left, const void *right) {
  const ap_end *a = left;
  const ap_end *b = right;
  if (a->position != b->position) {
    return a->position < b->position ? -1 : 1;
  }
  return a->edge != b->edge ? (a->edge > b->edge) - (a->edge < b->edge) : a->side - b->side;
}

/* Sorts the ends counter-clockwise, starting after the widest gap between them. */
static void put_in_order(ap_hub *hub) {
  ap_end *ends = hub->ends;
  qsort(ends, hub->count, sizeof *ends, by_position);
  size_t first = 0;
  double widest = ends[0].position + hub->rim.length - ends[hub->count - 1].position;
  for (size_t i = 1; i < hub->count; i++) {
    if (ends[i].position - ends[i - 1].position > widest) {
      widest = ends[i].position - ends[i - 1].position;
      first = i;
    }
  }
  for (size_t i = 0; i < first; i++) {
    ends[i].position += hub->rim.length;
  }
  if (first > 0) {
    qsort(ends, hub->count, sizeof *ends, by_position);
  }
  for (size_t i = 1; i < hub->count; i++) {
    ends[i].position = ap_max(ends[i].position, ends[i - 1].position + 1e-7);
  }
}

/* Where the end's edge leaves the box, or its far end if it never does. */
static ap_point exit_from(const ap_drawing *drawing, const ap_end *end, ap_box box) {
  ap_path line = drawing->scene.edges[end->edge].pieces[end->piece];
  ap_point from = end->tip;
  for (size_t i = 1; i < line.count; i++) {
    ap_point to = line.points[end->side == AP_HEAD ? line.count - 1 - i : i];
    if (!ap_box_holds(box, (ap_box){to, to})) {
      ap_interval inside = {0, 1};
      ap_keep_closer(&inside, from.x, to.x - from.x, box.max.x);
      ap_keep_closer(&inside, -from.x, from.x - to.x, -box.min.x);
      ap_keep_closer(&inside, from.y, to.y - from.y, box.max.y);
      ap_keep_closer(&inside, -from.y, from.y - to.y, -box.min.y);
      return ap_lerp(from, to, ap_clamp(inside.to, 0, 1));
    }
    from = to;
  }
  return from;
}

/* dot often twists a bundle just before the node, so that the tips are in the opposite order from
 * the lines. Spreading them in that order would open the twist into plain crossings. So ends that
 * lie close together take the order in which they arrive, and trade positions to match. */
static void untwist(ap_hub *hub) {
  ap_end *ends = hub->ends;
  ap_point centre = ap_box_centre(hub->rim.bounds);
  ap_box near = ap_box_grown(hub->rim.bounds, ARRIVAL);
  for (size_t i = 0; i < hub->count; i++) {
    ends[i].arrival = ap_sub(exit_from(hub->drawing, &ends[i], near), centre);
    for (ap_end *b = &ends[i]; b > ends && ap_cross(b[-1].arrival, b->arrival) < 0 &&
                               ap_distance(b[-1].tip, b->tip) < TWIST;
         b--) {
      ap_end held = *b;
      double position = b[-1].position;
      *b = b[-1];
      b->position = held.position;
      b[-1] = held;
      b[-1].position = position;
    }
  }
}

/* Marks the ends that collide with the one before. Returns how many ends have a defect. */
static size_t find_defects(ap_hub *hub) {
  size_t count = hub->ends[0].crossed;
  for (size_t i = 1; i < hub->count; i++) {
    ap_end *pair = &hub->ends[i - 1];
    pair[1].hits_previous = !ap_ends_are_tied(hub->drawing, &pair[0], &pair[1]) &&
                            !ap_are_two_way(hub->drawing, pair[0].edge, pair[1].edge) &&
                            (ap_ends_collide(hub->drawing, &pair[0], &pair[1], hub->margin) ||
                             ap_edges_coincide(hub->drawing, pair[0].edge, pair[1].edge));
    ap_end_candidate rest[2] = {ap_candidate_at_rest(&pair[0]), ap_candidate_at_rest(&pair[1])};
    pair[1].rest_gap = ap_end_gap(&pair[0], &pair[1], &rest[0], &rest[1]);
    pair[1].pile_gap = pair[1].least_gap = -INFINITY;
    count += pair[1].hits_previous || pair[1].crossed;
  }
  return count;
}

static bool is_pinned(const ap_mover *mover, const ap_hub *hub, size_t index) {
  const ap_end *end = &hub->ends[index];
  const ap_edge_end *detail = ap_end_detail(hub->drawing, end);
  const ap_label *label = ap_label_at(mover, end);
  return end->low == end->high || detail->group != 0 || !detail->clipped ||
         (detail->port && detail->port->has_compass && hub->node != AP_NONE) ||
         (label && !label->movable) ||
         (index > 0 && ap_ends_are_tied(hub->drawing, end, end - 1)) ||
         (index + 1 < hub->count && ap_ends_are_tied(hub->drawing, end, end + 1));
}

/* The stretch of rim that would surely part the end from the one before it. */
static double spacing_before(const ap_hub *hub, size_t index) {
  const ap_end *pair = &hub->ends[index - 1];
  double width = pair[0].flank[0].out + pair[1].flank[0].out + (pair[0].pen + pair[1].pen) / 2;
  double squareness = ap_max(ap_min(pair[0].squareness, pair[1].squareness), 0.5);
  double wanted = (width + hub->margin) / squareness + 2 * FINE_STEP;
  return pair[1].hits_previous ? ap_max(wanted, pair[1].position - pair[0].position + width / 2)
                               : ap_min(wanted, pair[1].position - pair[0].position);
}

/* Each end of a loop stays on its own side of the loop's middle, or the loop would lean over. */
static void keep_loop_upright(const ap_hub *hub, ap_end *end) {
  const ap_edge *edge = &hub->drawing->scene.edges[end->edge];
  for (ap_end *other = end + 1; edge->tail == edge->head && other < hub->ends + hub->count;
       other++) {
    if (other->edge == end->edge) {
      double middle = (end->position + other->position) / 2;
      end->high = ap_min(end->high, middle);
      other->low = ap_max(other->low, middle);
    }
  }
}

/* An end may go back as far as those after it could push it, and forward likewise. */
static void set_ranges(ap_hub *hub, size_t crowded) {
  ap_end *ends = hub->ends;
  ap_end *last = &ends[hub->count - 1];
  double radius = ap_min(1.3 * AP_END_MAX_MOVE, hub->rim.length / 3);
  double step = crowded > FEW_CROWDED ? FINE_STEP : COARSE_STEP;
  hub->step = ap_max(ap_min(step, step * hub->rim.length / 125), radius / 40);
  hub->axis = (ends[0].position + last->position) / 2;
  double width = ends[0].flank[0].out + last->flank[0].out + last->pen + hub->margin;
  double slack = ap_max(0, ends[0].position + hub->rim.length - last->position - width) / 2;
  for (ap_end *end = ends; end <= last; end++) {
    end->low = end->position - (end->crossed ? DODGE : 0);
    end->high = end->position + (end->crossed ? DODGE : 0);
  }
  for (size_t i = 1, k = hub->count - 1; i < hub->count; i++, k--) {
    ends[i].high = ap_max(ends[i].high, ends[i - 1].high + spacing_before(hub, i));
    ends[k - 1].low = ap_min(ends[k - 1].low, ends[k].low - spacing_before(hub, k));
  }
  for (ap_end *end = ends; end <= last; end++) {
    keep_loop_upright(hub, end);
    end->low = ap_max(end->low, ap_max(end->position - radius, ends[0].position - slack));
    end->high = ap_min(end->high, ap_min(end->position + radius, last->position + slack));
    if (end->high - end->low < 1e-6) {
      end->low = end->high = end->position;
    }
  }
}

/* Where nodes lie on each other, moving an end that is under one of them clears nothing. False if
 * memory ran out. */
static bool find_cover(ap_mover *mover, const ap_end *end, bool *covered) {
  const ap_drawing *drawing = mover->drawing;
  ap_ids *found = &mover->judge.found;
  ap_box tip = {end->tip, end->tip};
  bool ok = ap_find_ink(drawing, tip, drawing->edges[end->edge].layers, SIZE_MAX, found);
  for (size_t i = 0; i < found->count; i++) {
    const ap_ink_part *part = ap_ink_at(drawing, found->items[i]);
    *covered |= part->kind == AP_OF_NODE && part->path.count > 0 &&
                !ap_ends_at(&drawing->scene.edges[end->edge], part->owner) &&
                ap_box_gap(tip, part->path, 0) < -AP_NODE_TOUCH;
  }
  return ok;
}

static bool study_ends(ap_mover *mover, ap_hub *hub) {
  bool ok = true;
  for (size_t i = 0; ok && i < hub->count; i++) {
    ap_end *end = &hub->ends[i];
    bool stays = is_pinned(mover, hub, i);
    ok = stays || find_cover(mover, end, &stays);
    if (stays || !ok) {
      end->motion = AP_END_STAYS;
      continue;
    }
    ok = ap_study_end(hub->drawing, end, &mover->bend.part);
    end->may_join = end->motion == AP_END_BENDS && end->glyph.count > 0 &&
                    !ap_label_at(mover, end) && !ap_end_detail(hub->drawing, end)->port;
  }
  return ok;
}

bool ap_spread_hub(ap_mover *mover, ap_hub *hub, bool *crowded) {
  put_in_order(hub);
  untwist(hub);
  size_t count = find_defects(hub);
  if (count == 0) {
    return true;
  }
  *crowded = true;
  set_ranges(hub, count);
  return ap_open_mover(mover) && study_ends(mover, hub) && ap_plan_and_move(mover, hub);
}
