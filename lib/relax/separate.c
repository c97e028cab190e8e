/* Overlap removal that keeps neighbours together, in the manner of Gansner and Hu's proximity
 * stress model.
 *
 * Each round asks that overlapping boxes part, and that boxes which are near or joined keep their
 * offsets, and solves for all moves at once. So a crowd swells as a whole. A node takes part only
 * once it has been in an overlap, so the rest of the drawing stays exactly where it is. */
#include "drawing/scene.h"
#include "relax/level.h"
#include "solve/least_squares.h"

/* What still overlaps after this many rounds is left to ap_legalize. */
#define MAX_ROUNDS 120
/* Labels are a wish, and a dense graph may have no room for them at any size. */
#define LABEL_ROUNDS 40
/* A rough solution will do, since the next round corrects it. */
#define SOLVER_STEPS 30
/* A box that is near to more than this many is in a heap. */
#define MAX_NEIGHBOURS 24
/* Boxes are near if they meet when one is this many times its size. */
#define NEAR 2.0
/* In a heap, the window in which to look shrinks by this factor at a time, down to this size. */
#define NARROWING 0.7
#define LEAST_WINDOW 1e-5
/* Weights, where an overlap has 1: of a near pair, of an edge, and of all nodes staying put. */
#define NEAR_WEIGHT 0.1
#define EDGE_WEIGHT 0.3
#define DAMPING 3.0
/* This share of a pair's move is along the line of its centres, and the rest along an axis. */
#define ALONG 0.5
/* A pair aims this many points further apart than it must. */
#define OVERSHOOT 2.0
/* The distance between a pair grows by at most this share in a round. */
#define MAX_GROWTH 0.5
/* It is done when no overlap takes more than this share of the margins. */
#define TOLERANCE 0.2

/* A box midway between two nodes: the label of their edge, or a node itself if both are that one.
 */
typedef struct {
  uint32_t ends[2];
  ap_point at, size;
  double margin; /* a part of the size */
  double window; /* in a heap: the multiple of its size that last held few enough centres */
} site_t;

typedef struct {
  ap_level *level;
  site_t *sites; /* the nodes, then the labels */
  size_t site_count;
  bool *active;
  ap_point *moves;
  ap_index centres; /* of the sites; filled when it is first needed in a round */
  AP_LIST(ap_equation) equations;
  size_t overlaps;
} separator_t;

static bool is_fixed(const ap_level *level, const site_t *site) {
  return level->nodes[site->ends[0]].fixed && level->nodes[site->ends[1]].fixed;
}

/* Whether it has been in an overlap, or is a pin, which holds its neighbours back. */
static bool is_active(const separator_t *separator, const site_t *site) {
  return separator->active[site->ends[0]] || separator->active[site->ends[1]] ||
         is_fixed(separator->level, site);
}

static void activate(separator_t *separator, const site_t *site) {
  for (int k = 0; k < 2; k++) {
    separator->active[site->ends[k]] = !separator->level->nodes[site->ends[k]].fixed;
  }
}

/* How the offset `apart` should change to part two boxes that overlap by `depth`. Along the line
 * of their centres keeps their bearing, and along the cheaper axis is the least move. */
static ap_point parting(ap_point apart, ap_point depth) {
  depth = ap_add(depth, (ap_point){OVERSHOOT, OVERSHOOT});
  ap_point least = depth.x < depth.y ? (ap_point){copysign(depth.x, apart.x), 0}
                                     : (ap_point){0, copysign(depth.y, apart.y)};
  double growth =
      ap_min(depth.x / ap_max(fabs(apart.x), 1e-9), depth.y / ap_max(fabs(apart.y), 1e-9));
  double share = growth > MAX_GROWTH ? MAX_GROWTH / growth : 1;
  return ap_scale(ap_lerp(least, ap_scale(apart, growth), ALONG), share);
}

/* Asks the sites to part if they are less than `gap` apart, and else to keep their offset. */
static bool add_pair(separator_t *separator, const site_t *a, const site_t *b, double gap,
                     double weight) {
  ap_point apart = ap_sub(b->at, a->at);
  ap_point depth = {(a->size.x + b->size.x) / 2 + gap - fabs(apart.x),
                    (a->size.y + b->size.y) / 2 + gap - fabs(apart.y)};
  ap_equation equation = {{a->ends[0], a->ends[1]}, {b->ends[0], b->ends[1]}, .weight = weight};
  if (is_fixed(separator->level, a) && is_fixed(separator->level, b)) {
    return true;
  }
  if (ap_min(depth.x, depth.y) > AP_TOUCH) {
    equation.change = parting(apart, depth);
    equation.weight = 1;
    activate(separator, a);
    activate(separator, b);
    separator->overlaps +=
        ap_min(depth.x, depth.y) > AP_TOUCH + TOLERANCE * (a->margin + b->margin);
  } else if (!is_active(separator, a) || !is_active(separator, b)) {
    return true;
  }
  return AP_PUSH(&separator->equations, equation);
}

/* The smaller of two boxes lists their pair, since a large one may have too many neighbours. */
static bool lists_pair(const site_t *a, const site_t *b) {
  double more = b->size.x * b->size.y - a->size.x * a->size.y;
  return more > 0 || (more == 0 && a < b);
}

static bool index_sites(separator_t *separator) {
  ap_level *level = separator->level;
  ap_index_clear(&level->index);
  bool ok = true;
  for (uint32_t i = 0; ok && i < separator->site_count; i++) {
    site_t *site = &separator->sites[i];
    site->at = ap_lerp(level->nodes[site->ends[0]].at, level->nodes[site->ends[1]].at, 0.5);
    ok = ap_index_add(&level->index, ap_box_around(site->at, site->size), i);
  }
  return ok && ap_index_pack(&level->index);
}

/* In a heap a site meets too many to list, so this finds those whose centres are nearest. */
static bool find_nearest(separator_t *separator, site_t *site) {
  ap_ids *found = &separator->level->found;
  bool ok = true;
  if (separator->centres.entries.count == 0) {
    for (uint32_t i = 0; ok && i < separator->site_count; i++) {
      ap_point at = separator->sites[i].at;
      ok = ap_index_add(&separator->centres, (ap_box){at, at}, i);
    }
    ok = ok && ap_index_pack(&separator->centres);
  }
  site->window = site->window > 0 ? ap_min(NEAR, site->window / (NARROWING * NARROWING)) : NEAR;
  while (ok) {
    ap_box window = ap_box_around(site->at, ap_scale(site->size, site->window));
    ok = ap_index_find_some(&separator->centres, window, MAX_NEIGHBOURS, found);
    if (found->count <= MAX_NEIGHBOURS || site->window < LEAST_WINDOW) {
      break;
    }
    site->window *= NARROWING;
  }
  return ok;
}

static bool add_neighbours(separator_t *separator, site_t *site) {
  ap_level *level = separator->level;
  ap_box near = ap_box_around(site->at, ap_scale(site->size, NEAR));
  bool ok = ap_index_find_some(&level->index, near, MAX_NEIGHBOURS, &level->found);
  bool in_heap = level->found.count > MAX_NEIGHBOURS;
  ok = ok && (!in_heap || find_nearest(separator, site));
  for (size_t k = 0; ok && k < level->found.count; k++) {
    const site_t *other = &separator->sites[level->found.items[k]];
    if (other != site && (in_heap || lists_pair(site, other))) {
      ok = add_pair(separator, site, other, 0, NEAR_WEIGHT);
    }
  }
  return ok;
}

/* Asks a node that the edge passes through to step to the nearer side, and the edge to give way. */
static bool add_passages(separator_t *separator, const ap_level_edge *edge) {
  ap_level *level = separator->level;
  const ap_point line[2] = {ap_edge_point(level, edge, 0), ap_edge_point(level, edge, 1)};
  const site_t ends = {.ends = {(uint32_t)edge->ends[0], (uint32_t)edge->ends[1]}};
  ap_point normal = ap_rotate(ap_unit(ap_sub(line[1], line[0])), (ap_point){0, 1});
  bool ok = ap_index_find_some(&level->index, ap_segment_box(line[0], line[1]), MAX_NEIGHBOURS,
                               &level->found);
  for (size_t k = 0; ok && k < level->found.count; k++) {
    uint32_t id = level->found.items[k];
    if (id >= level->count || id == ends.ends[0] || id == ends.ends[1] ||
        (level->nodes[id].fixed && is_fixed(level, &ends))) {
      continue;
    }
    ap_box box = ap_box_grown(ap_bare_box(&level->nodes[id]), AP_EDGE_CLEARANCE);
    if (ap_passes_through(line, box)) {
      ap_point size = ap_box_size(box);
      double aside = ap_dot(normal, ap_sub(level->nodes[id].at, line[0]));
      double depth = (fabs(normal.x) * size.x + fabs(normal.y) * size.y) / 2 - fabs(aside);
      activate(separator, &ends);
      activate(separator, &separator->sites[id]);
      separator->overlaps++;
      ok = AP_PUSH(&separator->equations,
                   (ap_equation){{ends.ends[0], ends.ends[1]},
                                 {id, id},
                                 ap_scale(normal, copysign(depth + OVERSHOOT, aside)),
                                 1});
    }
  }
  return ok;
}

static bool list_equations(separator_t *separator, bool clears_edges) {
  ap_level *level = separator->level;
  separator->equations.count = separator->overlaps = 0;
  ap_index_clear(&separator->centres);
  bool ok = index_sites(separator);
  for (size_t i = 0; ok && i < separator->site_count; i++) {
    ok = add_neighbours(separator, &separator->sites[i]);
  }
  /* Joined nodes want more white between them, for the edge and its arrowhead to be seen. */
  for (size_t i = 0; ok && i < level->edge_count; i++) {
    const site_t *tail = &separator->sites[level->edges[i].ends[0]];
    const site_t *head = &separator->sites[level->edges[i].ends[1]];
    ap_spring_room room = level->edges[i].room;
    double needed = room.length - tail->margin - head->margin;
    if (room.too_short || (is_active(separator, tail) && is_active(separator, head))) {
      ok = add_pair(separator, tail, head, ap_max(ap_min(tail->margin, head->margin), needed),
                    EDGE_WEIGHT);
    }
    ok = ok && (!clears_edges || add_passages(separator, &level->edges[i]));
  }
  return ok;
}

static bool iterate(separator_t *separator, int clearing_rounds) {
  ap_level *level = separator->level;
  for (int round = 0; round < MAX_ROUNDS; round++) {
    separator->site_count = round < LABEL_ROUNDS ? separator->site_count : level->count;
    if (!list_equations(separator, round < clearing_rounds)) {
      return false;
    }
    if (separator->overlaps == 0) {
      break;
    }
    if (!ap_least_squares(separator->equations.items, separator->equations.count, separator->active,
                          level->count, DAMPING / (double)level->count, SOLVER_STEPS,
                          separator->moves)) {
      return false;
    }
    for (size_t i = 0; i < level->count; i++) {
      level->nodes[i].at = ap_add(level->nodes[i].at, separator->moves[i]);
    }
    ap_progress_report(level->progress, (double)round / MAX_ROUNDS);
  }
  return true;
}

bool ap_separate(ap_level *level, int clearing_rounds) {
  separator_t separator = {
      .level = level,
      .sites = ap_arena_new(&level->arena, level->count + level->edge_count, sizeof(site_t)),
      .active = ap_arena_new(&level->arena, level->count, sizeof(bool)),
      .moves = ap_arena_new(&level->arena, level->count, sizeof(ap_point))};
  bool ok = !level->arena.failed;
  for (uint32_t i = 0; ok && i < level->count; i++) {
    separator.sites[separator.site_count++] =
        (site_t){{i, i}, .size = level->nodes[i].size, .margin = level->nodes[i].margin};
  }
  for (size_t i = 0; ok && i < level->edge_count; i++) {
    const ap_level_edge *edge = &level->edges[i];
    if (edge->room.label.x > 0) {
      separator.sites[separator.site_count++] =
          (site_t){{(uint32_t)edge->ends[0], (uint32_t)edge->ends[1]},
                   .size = edge->room.label,
                   .margin = AP_LABEL_MARGIN};
    }
  }
  ok = ok && iterate(&separator, clearing_rounds);
  ap_index_free(&separator.centres);
  free(separator.equations.items);
  return ok;
}
