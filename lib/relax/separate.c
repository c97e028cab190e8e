/* Removing the overlaps that the forces leave. */
#include "core/sort.h"
#include "relax/field.h"

/* Rounds of pushing before the units still in trouble are simply moved to free places. */
#define MAX_PUSHES 60
/* Every few rounds without success, the layout swells by this share. */
#define PATIENCE 6
#define SWELLING 0.02
#define MAX_PUSHERS 32
/* Overlaps up to this many points only eat into the gap. */
#define SLACK 0.5

bool ap_index_units(ap_field *field, double scale) {
  ap_index_clear(&field->index);
  bool ok = true;
  for (uint32_t i = 0; ok && i < field->count; i++) {
    const ap_unit_box *unit = &field->units[i];
    ok = ap_index_add(&field->index, ap_box_around(unit->at, ap_scale(unit->size, scale)), i);
  }
  return ok && ap_index_pack(&field->index);
}

/* Parts two units along the axis that needs less; the smaller moves more. False if apart. */
static bool push_pair(ap_unit_box *a, ap_unit_box *b) {
  ap_point away = ap_sub(b->at, a->at);
  ap_point depth = {(a->size.x + b->size.x) / 2 - fabs(away.x),
                    (a->size.y + b->size.y) / 2 - fabs(away.y)};
  if (ap_min(depth.x, depth.y) <= SLACK || (a->fixed && b->fixed)) {
    return false;
  }
  ap_point push = depth.x < depth.y ? (ap_point){copysign(depth.x, away.x), 0}
                                    : (ap_point){0, copysign(depth.y, away.y)};
  double weight_a = a->size.x * a->size.y;
  double share_b = a->fixed ? 1 : b->fixed ? 0 : weight_a / (weight_a + b->size.x * b->size.y);
  a->at = ap_sub(a->at, ap_scale(push, 1 - share_b));
  b->at = ap_add(b->at, ap_scale(push, share_b));
  return true;
}

bool ap_push_apart(ap_field *field, size_t *overlaps) {
  bool ok = ap_index_units(field, 1);
  *overlaps = 0;
  for (size_t i = 0; ok && i < field->count; i++) {
    ap_unit_box *unit = &field->units[i];
    ok = ap_index_find_some(&field->index, ap_box_of_unit(unit), MAX_PUSHERS, &field->found);
    for (size_t k = 0; ok && k < field->found.count; k++) {
      *overlaps +=
          field->found.items[k] > i && push_pair(unit, &field->units[field->found.items[k]]);
    }
  }
  return ok;
}

static ap_point middle_of(const ap_field *field) {
  ap_point sum = {0, 0};
  for (size_t i = 0; i < field->count; i++) {
    sum = ap_add(sum, field->units[i].at);
  }
  return ap_scale(sum, 1 / (double)field->count);
}

/* Moves the unit along `way` past the indexed units until it is free, or has gone `limit`. */
static bool slide_free(ap_field *field, ap_unit_box *unit, ap_point way, double limit) {
  ap_point start = unit->at;
  for (double hop = 1; hop > 0 && ap_distance(start, unit->at) < limit;) {
    ap_box box = ap_box_of_unit(unit);
    if (!ap_index_find(&field->index, box, &field->found)) {
      return false;
    }
    hop = 0;
    for (size_t k = 0; k < field->found.count; k++) {
      ap_box other = ap_box_of_unit(&field->units[field->found.items[k]]);
      if (ap_box_depth(box, other) > SLACK) {
        hop = ap_max(hop, ap_max(ap_dot(way, ap_sub(other.max, box.min)),
                                 ap_dot(way, ap_sub(other.min, box.max))));
      }
    }
    unit->at = ap_add(unit->at, ap_scale(way, hop));
  }
  return true;
}

/* Moves the unit to the nearest free place straight left, right, above or below. */
static bool find_vacancy(ap_field *field, ap_unit_box *unit) {
  ap_unit_box best = *unit;
  double least = INFINITY;
  ap_point way = {1, 0};
  for (int turn = 0; turn < 4 && least > 0; turn++, way = (ap_point){-way.y, way.x}) {
    ap_unit_box tried = *unit;
    if (!slide_free(field, &tried, way, least)) {
      return false;
    }
    best = ap_distance(tried.at, unit->at) < least ? tried : best;
    least = ap_distance(best.at, unit->at);
  }
  *unit = best;
  return true;
}

/* Sets the units down one by one, fixed ones first and then from the middle outward. */
static bool settle(ap_field *field, ap_keyed *order) {
  ap_point middle = middle_of(field);
  for (size_t i = 0; i < field->count; i++) {
    order[i] = (ap_keyed){field->units[i].fixed ? -1 : ap_distance(field->units[i].at, middle), i};
  }
  ap_sort_keyed(order, field->count);
  ap_index_clear(&field->index);
  bool ok = true;
  for (size_t i = 0; ok && i < field->count; i++) {
    ap_unit_box *unit = &field->units[order[i].id];
    ok = (unit->fixed || find_vacancy(field, unit)) &&
         ap_index_add(&field->index, ap_box_of_unit(unit), (uint32_t)order[i].id) &&
         ap_index_pack(&field->index);
  }
  return ok;
}

static bool separate_freely(ap_field *field, ap_keyed *order) {
  size_t overlaps = 1;
  for (int round = 1; round <= MAX_PUSHES && overlaps > 0; round++) {
    if (!ap_push_apart(field, &overlaps)) {
      return false;
    }
    ap_point middle = middle_of(field);
    for (size_t i = 0; round % PATIENCE == 0 && overlaps > 0 && i < field->count; i++) {
      ap_unit_box *unit = &field->units[i];
      unit->at = unit->fixed ? unit->at : ap_lerp(middle, unit->at, 1 + SWELLING);
    }
  }
  return settle(field, order);
}

/* Takes the units in their order at home, left to right if `sign` is 1, and pushes each on past
 * those before it that share its height. Adds half of the resulting x to `means`. */
static bool sweep(ap_field *field, const ap_keyed *order, double sign, double *means) {
  /* For each band between the units' tops and bottoms, how far it is taken up. */
  double *edges = ap_new(4 * field->count, sizeof *edges);
  if (!edges) {
    return false;
  }
  double *taken = edges + 2 * field->count;
  for (size_t i = 0; i < 2 * field->count; i++) {
    ap_box box = ap_box_of_unit(&field->units[i / 2]);
    edges[i] = i % 2 ? box.max.y - SLACK : box.min.y + SLACK;
    taken[i] = -INFINITY;
  }
  size_t bands = ap_sort_distinct(edges, 2 * field->count);
  for (size_t i = 0; i < field->count; i++) {
    size_t id = order[sign > 0 ? i : field->count - 1 - i].id;
    const ap_unit_box *unit = &field->units[id];
    ap_box box = ap_box_of_unit(unit);
    size_t first = ap_count_up_to(edges, bands, box.min.y + SLACK) - 1;
    size_t end = ap_count_up_to(edges, bands, box.max.y - SLACK) - 1;
    double x = sign * unit->at.x;
    for (size_t band = first; band < end; band++) {
      x = ap_max(x, taken[band] + unit->size.x / 2);
    }
    for (size_t band = first; band < end; band++) {
      taken[band] = x + unit->size.x / 2;
    }
    means[id] += sign * x / 2;
  }
  free(edges);
  return true;
}

/* Both sweeps keep the order and leave no overlap, so their mean does too. */
static bool separate_in_ranks(ap_field *field, ap_keyed *order) {
  double *means = ap_new(field->count, sizeof *means);
  for (size_t i = 0; i < field->count; i++) {
    order[i] = (ap_keyed){field->units[i].home.x, i};
  }
  ap_sort_keyed(order, field->count);
  bool ok = means && sweep(field, order, 1, means) && sweep(field, order, -1, means);
  for (size_t i = 0; ok && i < field->count; i++) {
    field->units[i].at.x = means[i];
  }
  free(means);
  return ok;
}

ap_status ap_separate(ap_field *field) {
  ap_keyed *order = ap_new(field->count, sizeof *order);
  bool ok = order && (field->ranked ? separate_in_ranks : separate_freely)(field, order);
  free(order);
  return ok ? AP_OK : AP_NO_MEMORY;
}
