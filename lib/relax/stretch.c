/* Scaling a crowded level up. It adds no crossing, so it goes before any other move. */
#include "geometry/sort.h"
#include "relax/level.h"

/* A node with this share of all the area would set the scale alone, and leave the rest far apart.
 */
#define DOMINANT 0.2
/* Ranks that need a frame this many times as wide are stretched. */
#define MUCH_WIDER 1.15
/* This many of a node's neighbours are enough to estimate the scale that it needs. */
#define MAX_NEIGHBOURS 32

static ap_box bounds_of_centres(const ap_level *level) {
  ap_box bounds = ap_box_empty();
  for (size_t i = 0; i < level->count; i++) {
    bounds = ap_box_with(bounds, level->nodes[i].at);
  }
  return bounds;
}

static ap_point mean_size(const ap_level *level) {
  ap_point sum = {0, 0};
  for (size_t i = 0; i < level->count; i++) {
    sum = ap_add(sum, level->nodes[i].size);
  }
  return ap_scale(sum, 1 / (double)level->count);
}

/* Nodes on one point have no direction to part in, so they start on an evenly spaced spiral. Nodes
 * that were written together are often joined, and stay neighbours on it. */
static bool part_coincident(ap_level *level) {
  ap_keyed *order = ap_arena_new(&level->arena, level->count, sizeof *order);
  if (!order) {
    return false;
  }
  for (size_t i = 0; i < level->count; i++) {
    order[i] = (ap_keyed){level->nodes[i].at.x + AP_PI * level->nodes[i].at.y, i};
  }
  ap_sort_keyed(order, level->count);
  for (size_t i = 1, first = 0; i < level->count; i++) {
    first = order[i].key - order[first].key < 1e-3 ? first : i;
    ap_level_node *node = &level->nodes[order[i].id];
    const ap_level_node *lead = &level->nodes[order[first].id];
    if (!node->fixed && fabs(node->at.y - lead->at.y) < 1e-3) {
      double radius = sqrt((double)(i - first));
      double angle = 2 * sqrt(AP_PI) * radius;
      node->at.x += 0.5 * node->size.x * radius * cos(angle);
      node->at.y += 0.5 * node->size.y * radius * sin(angle);
    }
  }
  return true;
}

/* The scale that would part a node from the nearest other, for the typical node. */
static bool typical_need(ap_level *level, double *need) {
  double *needs = ap_arena_new(&level->arena, level->count, sizeof *needs);
  bool ok = needs && ap_index_level(level, 1);
  for (size_t i = 0; ok && i < level->count; i++) {
    const ap_level_node *node = &level->nodes[i];
    ok = ap_index_find_some(&level->index, ap_level_box(node), MAX_NEIGHBOURS, &level->found);
    needs[i] = 1;
    for (size_t k = 0; ok && k < level->found.count; k++) {
      const ap_level_node *other = &level->nodes[level->found.items[k]];
      ap_point apart = ap_sub(other->at, node->at);
      ap_point wanted = ap_scale(ap_add(other->size, node->size), 0.5);
      double have = ap_max(fabs(apart.x) / wanted.x, fabs(apart.y) / wanted.y);
      needs[i] = other == node ? needs[i] : ap_max(needs[i], 1 / ap_max(have, 1e-9));
    }
  }
  *need = ok ? ap_quantile(needs, level->count, 0.5) : 1;
  return ok;
}

/* The scale at which the nodes would cover this share of their frame. */
static double roomy_scale(const ap_level *level, double density) {
  double area = 0;
  for (size_t i = 0; i < level->count; i++) {
    area += level->nodes[i].size.x * level->nodes[i].size.y;
  }
  /* Solves (s * width + size.x) * (s * height + size.y) = area / density. */
  ap_point extent = ap_box_size(bounds_of_centres(level));
  ap_point size = mean_size(level);
  double b = extent.x * size.y + extent.y * size.x;
  double c = area / density - size.x * size.y;
  return 2 * c / ap_max(b + sqrt(b * b + 4 * extent.x * extent.y * c), 1e-9);
}

static bool has_dominant_node(const ap_level *level) {
  double total = 0;
  double largest = 0;
  for (size_t i = 0; i < level->count; i++) {
    double area = level->nodes[i].size.x * level->nodes[i].size.y;
    total += area;
    largest = ap_max(largest, area);
  }
  return largest > DOMINANT * total;
}

bool ap_stretch(ap_level *level, double density) {
  double need = 1;
  if (!part_coincident(level) || !typical_need(level, &need)) {
    return false;
  }
  ap_box pins = ap_box_empty();
  for (size_t i = 0; i < level->count; i++) {
    pins = level->nodes[i].fixed ? ap_box_with(pins, level->nodes[i].at) : pins;
  }
  double scale = ap_clamp(ap_min(need, roomy_scale(level, density)), 1, 1e6);
  /* Two pins fix the scale: a stretch would carry free nodes away from the pins that they join. */
  bool pinned = pins.min.x < pins.max.x || pins.min.y < pins.max.y;
  if (scale == 1 || pinned || has_dominant_node(level)) {
    return true;
  }
  /* Stretching along the nodes' longer side parts them soonest. */
  double bias = pow(ap_clamp(level->aspect, 1 / (scale * scale), scale * scale), 1.0 / 3);
  ap_point middle = ap_box_centre(ap_box_is_empty(pins) ? bounds_of_centres(level) : pins);
  for (ap_level_node *node = level->nodes; node < level->nodes + level->count; node++) {
    ap_point away = ap_sub(node->at, middle);
    node->at = ap_add(middle, (ap_point){away.x * scale * bias, away.y * scale / bias});
    ap_set_margin(node, level->margin); /* it has moved anyway */
  }
  return true;
}

void ap_gather(ap_level *level, double density) {
  double scale = roomy_scale(level, density);
  for (size_t i = 0; i < level->count; i++) {
    scale = level->nodes[i].fixed ? 1 : scale;
  }
  ap_point middle = ap_box_centre(bounds_of_centres(level));
  for (size_t i = 0; scale < 1 && i < level->count; i++) {
    level->nodes[i].at = ap_lerp(middle, level->nodes[i].at, scale);
  }
}

bool ap_stretch_ranks(ap_level *level) {
  ap_box before = bounds_of_centres(level);
  if (!ap_legalize_ranks(level)) {
    return false;
  }
  double width = ap_box_size(before).x;
  double scale = width > 1 ? ap_box_size(bounds_of_centres(level)).x / width : 1;
  for (size_t i = 0; scale > MUCH_WIDER && i < level->count; i++) {
    ap_level_node *node = &level->nodes[i];
    node->at.x = ap_lerp(ap_box_centre(before), node->start, scale).x;
  }
  return true;
}
