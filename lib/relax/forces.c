/* The paper's iteration: Hooke and Coulomb forces, blended with a pull toward the centroid of each
 * unit's Voronoi cell. Two more forces are ours: a pull toward home, and a push between boxes. */
#include "core/random.h"
#include "core/scene.h"
#include "core/sort.h"
#include "relax/field.h"

#define MAX_ITERATIONS 40
/* It has converged when no unit moves further than this many points. */
#define AT_REST 0.25
/* The most of the frame that the units may cover. */
#define DENSITY 0.28
/* Strengths: the paper's k and C, for a step of 1, and the pull toward home. */
#define STIFFNESS 1.0
#define CHARGE 0.2
#define HOMING 0.5
/* Units repel each other within this many times their size. */
#define CHARGE_RANGE 2.0
#define MAX_REPELLERS 32

typedef struct {
  ap_point force;
  double stiffness; /* the sum over its ties */
} load_t;

typedef struct {
  ap_field *field;
  ap_box frame;
  ap_point *sites;
  ap_cell *cells;
  load_t *loads;
} iteration_t;

static ap_box bounds_of_centres(const ap_field *field) {
  ap_box bounds = ap_box_empty();
  for (size_t i = 0; i < field->count; i++) {
    bounds = ap_box_with(bounds, field->units[i].at);
  }
  return bounds;
}

static ap_point mean_size(const ap_field *field) {
  ap_point sum = {0, 0};
  for (size_t i = 0; i < field->count; i++) {
    sum = ap_add(sum, field->units[i].size);
  }
  return ap_scale(sum, 1 / (double)field->count);
}

/* Units on one spot have no direction to part in, so they start on a sunflower's spiral. */
static bool part_coincident(ap_field *field) {
  const double golden_angle = AP_PI * (3 - sqrt(5));
  ap_keyed *order = ap_new(field->count, sizeof *order);
  if (!order) {
    return false;
  }
  for (size_t i = 0; i < field->count; i++) {
    order[i] = (ap_keyed){field->units[i].at.x + AP_PI * field->units[i].at.y, i};
  }
  ap_sort_keyed(order, field->count);
  for (size_t i = 1, first = 0; i < field->count; i++) {
    first = order[i].key - order[first].key < 1e-3 ? first : i;
    ap_unit_box *unit = &field->units[order[i].id];
    const ap_unit_box *lead = &field->units[order[first].id];
    if (!unit->fixed && fabs(unit->at.y - lead->at.y) < 1e-3) {
      double turn = (double)(i - first);
      unit->at.x += 0.5 * unit->size.x * sqrt(turn) * cos(turn * golden_angle);
      unit->at.y += 0.5 * unit->size.y * sqrt(turn) * sin(turn * golden_angle);
    }
  }
  free(order);
  return true;
}

static ap_point span_of(const ap_field *field, const ap_tie *tie) {
  return ap_sub(ap_add(field->units[tie->ends[1]].at, tie->offsets[1]),
                ap_add(field->units[tie->ends[0]].at, tie->offsets[0]));
}

/* The scale that would part a unit from the nearest other, for the typical unit. */
static bool typical_need(ap_field *field, double *need) {
  double *needs = ap_new(field->count, sizeof *needs);
  bool ok = needs && ap_index_units(field, 1);
  for (size_t i = 0; ok && i < field->count; i++) {
    const ap_unit_box *unit = &field->units[i];
    ok = ap_index_find_some(&field->index, ap_box_of_unit(unit), MAX_REPELLERS, &field->found);
    needs[i] = 1;
    for (size_t k = 0; ok && k < field->found.count; k++) {
      const ap_unit_box *other = &field->units[field->found.items[k]];
      ap_point apart = ap_sub(other->at, unit->at);
      ap_point wanted = ap_scale(ap_add(other->size, unit->size), 0.5);
      double have = ap_max(fabs(apart.x) / wanted.x, fabs(apart.y) / wanted.y);
      needs[i] = other == unit ? needs[i] : ap_max(needs[i], 1 / ap_max(have, 1e-9));
    }
  }
  *need = ok ? ap_quantile(needs, field->count, 0.5) : 1;
  free(needs);
  return ok;
}

/* Stretches the layout about its fixed units, if it is crowded, until the frame has room. */
static bool make_room(ap_field *field) {
  double need = 1;
  if (!part_coincident(field) || !typical_need(field, &need)) {
    return false;
  }
  ap_box bounds = bounds_of_centres(field);
  ap_box pins = ap_box_empty();
  double area = 0;
  for (size_t i = 0; i < field->count; i++) {
    area += field->units[i].size.x * field->units[i].size.y;
    pins = field->units[i].fixed ? ap_box_with(pins, field->units[i].at) : pins;
  }
  /* The scale s at which (s * width + unit) * (s * height + unit) is the area wanted. */
  ap_point extent = ap_box_size(bounds);
  ap_point unit = mean_size(field);
  double b = extent.x * unit.y + extent.y * unit.x;
  double c = area / DENSITY - unit.x * unit.y;
  double roomy = 2 * c / ap_max(b + sqrt(b * b + 4 * extent.x * extent.y * c), 1e-9);
  double scale = ap_clamp(ap_min(need, roomy), 1, 1e6);
  /* Stretching along the units' longer side parts them soonest. */
  double bias = pow(ap_clamp(field->aspect, 1 / (scale * scale), scale * scale), 1.0 / 3);
  ap_point middle = ap_box_centre(ap_box_is_empty(pins) ? bounds : pins);
  for (ap_unit_box *each = field->units; each < field->units + field->count; each++) {
    ap_point away = ap_sub(each->at, middle);
    away = (ap_point){away.x * scale * bias, away.y * scale / bias};
    each->at = each->fixed ? each->at : ap_add(middle, away);
  }
  return true;
}

/* Each tie rests at the length it starts with, or at the least that its units allow. */
static void take_bearings(ap_field *field) {
  for (size_t i = 0; i < field->count; i++) {
    field->units[i].home = field->units[i].at;
  }
  for (ap_tie *tie = field->ties; tie < field->ties + field->tie_count; tie++) {
    ap_point span = span_of(field, tie);
    ap_point sizes = ap_add(field->units[tie->ends[0]].size, field->units[tie->ends[1]].size);
    tie->length = ap_max(ap_length(span), ap_min(sizes.x, sizes.y) / 2);
  }
}

static void add_hooke(iteration_t *state) {
  const ap_field *field = state->field;
  for (const ap_tie *tie = field->ties; tie < field->ties + field->tie_count; tie++) {
    ap_point span = span_of(field, tie);
    ap_point pull = ap_scale(ap_unit(span), STIFFNESS * (ap_length(span) - tie->length));
    for (int end = 0; end < 2; end++) {
      load_t *load = &state->loads[tie->ends[end]];
      load->force = end ? ap_sub(load->force, pull) : ap_add(load->force, pull);
      load->stiffness += STIFFNESS;
    }
  }
}

/* Distances are in units of the pair's size, so that a wide box repels further sideways. */
static bool add_coulomb(iteration_t *state) {
  ap_field *field = state->field;
  bool ok = ap_index_units(field, CHARGE_RANGE);
  for (size_t i = 0; ok && i < field->count; i++) {
    const ap_unit_box *unit = &field->units[i];
    ap_box range = ap_box_around(unit->at, ap_scale(unit->size, CHARGE_RANGE));
    ok = ap_index_find_some(&field->index, range, MAX_REPELLERS, &field->found);
    for (size_t k = 0; ok && k < field->found.count; k++) {
      const ap_unit_box *other = &field->units[field->found.items[k]];
      ap_point size = ap_scale(ap_add(other->size, unit->size), 0.5);
      ap_point away = {(unit->at.x - other->at.x) / size.x, (unit->at.y - other->at.y) / size.y};
      double squared = ap_dot(away, away);
      double strength = 1 / ap_max(squared, 0.25) - 1 / (CHARGE_RANGE * CHARGE_RANGE);
      if (squared > 0 && strength > 0) {
        ap_point push = ap_scale(ap_unit(away), CHARGE * strength);
        state->loads[i].force.x += push.x * ap_min(size.x, unit->size.x);
        state->loads[i].force.y += push.y * ap_min(size.y, unit->size.y);
      }
    }
  }
  return ok;
}

static ap_status find_forces(iteration_t *state) {
  const ap_field *field = state->field;
  for (size_t i = 0; i < field->count; i++) {
    state->sites[i] = field->units[i].at;
    state->loads[i] = (load_t){{0, 0}, 0};
    state->frame = ap_box_with(state->frame, state->sites[i]); /* boxes may have pushed it out */
  }
  add_hooke(state);
  return add_coulomb(state) ? ap_voronoi_cells(state->sites, field->count, state->frame,
                                               field->aspect, state->cells)
                            : AP_NO_MEMORY;
}

static void move_units(iteration_t *state, double heat) {
  const ap_field *field = state->field;
  double share = field->share;
  for (size_t i = 0; i < field->count; i++) {
    ap_unit_box *unit = &field->units[i];
    ap_point pull = ap_sub(state->cells[i].centroid, unit->at);
    ap_point force = ap_add(ap_scale(pull, share), ap_scale(state->loads[i].force, 1 - share));
    force = ap_add(force, ap_scale(ap_sub(unit->home, unit->at), HOMING));
    /* Dividing by the total stiffness keeps a unit with many ties from overshooting. */
    double stiffness = share + (1 - share) * (1 + state->loads[i].stiffness) + HOMING;
    ap_point step = ap_scale(force, unit->fixed ? 0 : heat / stiffness);
    unit->at = ap_add(unit->at, (ap_point){step.x, field->ranked ? 0 : step.y});
  }
}

static ap_status iterate(iteration_t *state) {
  ap_field *field = state->field;
  double moved = INFINITY;
  for (int round = 0; round < MAX_ITERATIONS && moved > AT_REST; round++) {
    ap_status status = find_forces(state);
    if (status != AP_OK) {
      return status;
    }
    double done = (double)round / MAX_ITERATIONS;
    move_units(state, 1 - done);
    size_t overlaps = 0;
    if (!field->ranked && !ap_push_apart(field, &overlaps)) {
      return AP_NO_MEMORY;
    }
    moved = 0;
    for (size_t i = 0; i < field->count; i++) {
      moved = ap_max(moved, ap_distance(field->units[i].at, state->sites[i]));
    }
    ap_progress_report(field->progress, done);
  }
  return AP_OK;
}

ap_status ap_apply_forces(ap_field *field) {
  iteration_t state = {.field = field,
                       .frame = ap_box_empty(),
                       .sites = ap_new(field->count, sizeof(ap_point)),
                       .cells = ap_new(field->count, sizeof(ap_cell)),
                       .loads = ap_new(field->count, sizeof(load_t))};
  ap_status status = AP_NO_MEMORY;
  if (state.sites && state.cells && state.loads && (field->ranked || make_room(field))) {
    take_bearings(field);
    for (size_t i = 0; i < field->count; i++) {
      state.frame = ap_box_union(state.frame, ap_box_of_unit(&field->units[i]));
    }
    status = iterate(&state);
  }
  free(state.sites);
  free(state.cells);
  free(state.loads);
  return status;
}
