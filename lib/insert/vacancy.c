#include "insert/vacancy.h"

/* Penalties, in the anchors' measure: a neighbour's distance out by one typical edge. */
#define ON_EDGE 1.5 /* that edge must be routed again */
#define ON_LABEL 0.5
#define THROUGH_BODY 0.4 /* a new edge would pass through another body */
#define ACROSS_EDGE 0.05 /* or cross an edge */
#define GROWTH 0.1       /* of the drawing, for each typical edge of it */
#define GROUP_GROWTH 1.0
#define TRESPASS 1000.0 /* in a strange group, or drawing its own group around a stranger */

/* Places are tried on rings about the ideal one; the first are this many points apart. */
#define RING_STEP 6.0
#define RAYS 32
#define CIRCLE_PLACES 72
#define CIRCLES 3

typedef struct {
  ap_ground *ground;
  const ap_body *body;
  const ap_anchors *anchors;
  ap_point best;
  double least;
} hunt_t;

static const ap_ids *find(ap_ground *ground, const ap_index *index, ap_box box) {
  if (!ap_index_find(index, box, &ground->found)) {
    ground->out_of_memory = true;
    ground->found.count = 0;
  }
  ground->work += ground->found.count + 1;
  return &ground->found;
}

static bool is_taken(ap_ground *ground, ap_box box) {
  const ap_ids *found = find(ground, &ground->bodies, box);
  for (size_t i = 0; i < found->count; i++) {
    if (ap_box_depth(box, ap_body_box(&ground->hood->layout.bodies[found->items[i]])) > 1e-6) {
      return true;
    }
  }
  return false;
}

static bool is_within(const ap_layout *layout, size_t inner, size_t group) {
  while (inner != AP_NONE && inner != group) {
    inner = layout->groups[inner].parent;
  }
  return inner == group;
}

static double growth(ap_box old, ap_box added) {
  ap_point more = ap_sub(ap_box_size(ap_box_union(old, added)), ap_box_size(old));
  return ap_box_is_empty(old) ? 0 : more.x + more.y;
}

/* How many strangers to `group` the box `now` runs into that the box `before` did not. */
static size_t count_trespasses(ap_ground *ground, size_t group, ap_box before, ap_box now) {
  const ap_layout *layout = &ground->hood->layout;
  const ap_ids *found = find(ground, &ground->bodies, now);
  size_t count = 0;
  for (size_t i = 0; i < found->count; i++) {
    const ap_body *other = &layout->bodies[found->items[i]];
    count += !is_within(layout, other->group, group) && ap_box_depth(now, ap_body_box(other)) > 0 &&
             !(ap_box_depth(before, ap_body_box(other)) > 0);
  }
  for (size_t i = 0; i < layout->group_count; i++) {
    ap_box other = layout->groups[i].box;
    count += ap_box_depth(now, other) > 0 && !(ap_box_depth(before, other) > 0) &&
             !is_within(layout, i, group) && !is_within(layout, group, i);
  }
  return count;
}

static double group_penalty(const hunt_t *hunt, ap_box box) {
  const ap_neighbourhood *hood = hunt->ground->hood;
  const ap_layout *layout = &hood->layout;
  double penalty = 0;
  hunt->ground->work += layout->group_count;
  for (size_t i = 0; i < layout->group_count; i++) {
    bool touches = ap_box_depth(box, layout->groups[i].box) > -hunt->ground->gap / 2;
    penalty += touches && !is_within(layout, hunt->body->group, i) ? TRESPASS : 0;
  }
  for (size_t i = hunt->body->group; i != AP_NONE; i = layout->groups[i].parent) {
    ap_box old = layout->groups[i].box;
    box = ap_box_union(old, ap_group_box(&layout->groups[i], box));
    if (!ap_box_holds(old, box)) {
      penalty += GROUP_GROWTH * growth(old, box) / hood->typical +
                 TRESPASS * (double)count_trespasses(hunt->ground, i, old, box);
    }
  }
  return penalty;
}

static double ink_penalty(ap_ground *ground, ap_box box) {
  const double clearance = ground->gap / 3;
  const ap_ids *found = find(ground, &ground->drawn.index, ap_box_grown(box, clearance));
  double penalties[AP_OWNER_KINDS] = {0};
  for (size_t i = 0; i < found->count; i++) {
    const ap_obstacle *part = &ground->drawn.parts.items[found->items[i]];
    if (part->kind != AP_OF_NODE && ap_box_gap(box, part->convex, clearance) < clearance) {
      penalties[part->kind] = part->kind == AP_OF_EDGE ? ON_EDGE : ON_LABEL;
    }
  }
  return penalties[AP_OF_EDGE] + penalties[AP_OF_ARROW] + penalties[AP_OF_LABEL];
}

/* For what lies between the body and a neighbour. */
static double view_penalty(ap_ground *ground, ap_point from, ap_point to) {
  const ap_point ends[2] = {from, to};
  const ap_path line = {ends, 2};
  double penalty = 0;
  const ap_ids *found = find(ground, &ground->bodies, ap_path_bounds(line));
  for (size_t i = 0; i < found->count; i++) {
    const ap_body *other = &ground->hood->layout.bodies[found->items[i]];
    bool between =
        ap_distance(other->centre, to) > 0 && ap_box_gap(ap_body_box(other), line, 0) < 0;
    penalty += between ? THROUGH_BODY : 0;
  }
  found = find(ground, &ground->drawn.index, ap_path_bounds(line));
  for (size_t i = 0; i < found->count; i++) {
    const ap_obstacle *part = &ground->drawn.parts.items[found->items[i]];
    penalty +=
        part->kind == AP_OF_EDGE && ap_segments_cross(ends, part->convex.points) ? ACROSS_EDGE : 0;
  }
  return penalty;
}

/* Weighs a place, cheapest tests first. Returns its distance error. */
static double try_place(hunt_t *hunt, ap_point place) {
  ap_ground *ground = hunt->ground;
  const ap_anchors *anchors = hunt->anchors;
  ap_box box = ap_box_around(place, hunt->body->size);
  double error = ap_distance_error(anchors->items, anchors->count, place);
  ground->work += 1 + anchors->count / 8;
  /* A length that the user gave is not traded for looks. */
  double score =
      error +
      (anchors->measured ? 0 : GROWTH * growth(ground->bounds, box) / ground->hood->typical);
  if (score >= hunt->least || is_taken(ground, ap_box_grown(box, ground->gap))) {
    return error;
  }
  score += ink_penalty(ground, box);
  score += score < hunt->least ? group_penalty(hunt, box) : 0;
  for (size_t i = 0; !anchors->measured && i < anchors->neighbour_count && score < hunt->least;
       i++) {
    score += view_penalty(ground, place, anchors->items[i].point);
  }
  if (score < hunt->least - 1e-9) {
    hunt->least = score;
    hunt->best = place;
  }
  return error;
}

/* Tries places round a circle, and returns the least distance error among them. */
static double try_circle(hunt_t *hunt, ap_point centre, double radius, int count) {
  ap_point turn = {cos(2 * AP_PI / count), sin(2 * AP_PI / count)};
  ap_point ray = {radius, 0};
  double least = INFINITY;
  for (int i = 0; i < count; i++, ray = ap_rotate(ray, turn)) {
    least = ap_min(least, try_place(hunt, ap_add(centre, ray)));
  }
  return least;
}

ap_point ap_find_vacancy(ap_ground *ground, size_t body, const ap_anchors *anchors,
                         ap_point ideal) {
  hunt_t hunt = {ground, &ground->hood->layout.bodies[body], anchors, ideal, INFINITY};
  try_place(&hunt, ideal);
  for (size_t i = 0; i < anchors->neighbour_count && i < CIRCLES; i++) {
    try_circle(&hunt, anchors->items[i].point, anchors->items[i].distance, CIRCLE_PLACES);
  }
  /* Rings widen until one is no better than the best place, or clears the whole drawing. */
  double everything = ap_length(ap_box_size(ap_box_with(ground->bounds, ideal))) +
                      ap_length(hunt.body->size) + 2 * ground->gap;
  double radius = 0;
  double error = 0;
  while (radius <= everything && (error < hunt.least || radius < 2 * ground->hood->typical)) {
    radius += ap_max(RING_STEP, radius / 24);
    error = try_circle(&hunt, ideal, radius, RAYS);
  }
  return hunt.best;
}
