#include "edit/free/position.h"

#include "geometry/overlap.h"

/* Costs, where 1 is a neighbour that is one typical edge too near or too far. */
#define ON_EDGE 1.5 /* that edge must be routed again */
#define ON_LABEL 0.5
#define THROUGH_BODY 0.4 /* a new edge would pass through another body */
#define ACROSS_EDGE 0.05 /* or cross an edge */
#define GROWTH 0.1       /* of the drawing, for each typical edge of it */
#define GROUP_GROWTH 1.0
#define INTRUSION 1000.0 /* in a strange group, or drawing its own group around a stranger */

/* Candidates are tried on rings about the ideal one; the first are this many points apart. */
#define RING_STEP 6.0
/* Each ring has this many candidates. */
#define RAYS 32
/* The circles of the first CIRCLES anchors are tried too, each at this many points. */
#define CIRCLE_CANDIDATES 72
#define CIRCLES 3

typedef struct {
  ap_insertion *insertion;
  const ap_body *body;
  const ap_anchors *anchors;
  ap_point best;
  double least;
} free_search_t;

static const ap_ids *find(ap_insertion *insertion, ap_box box) {
  if (!ap_index_find(&insertion->bodies, box, &insertion->found)) {
    insertion->out_of_memory = true;
    insertion->found.count = 0;
  }
  insertion->work += insertion->found.count + 1;
  return &insertion->found;
}

static bool is_taken(ap_insertion *insertion, ap_box box) {
  const ap_ids *found = find(insertion, box);
  for (size_t i = 0; i < found->count; i++) {
    if (ap_box_depth(box, ap_body_box(&insertion->layout.bodies[found->items[i]])) > 1e-6) {
      return true;
    }
  }
  return false;
}

static double growth(ap_box old, ap_box added) {
  ap_point more = ap_sub(ap_box_size(ap_box_union(old, added)), ap_box_size(old));
  return ap_box_is_empty(old) ? 0 : more.x + more.y;
}

/* How many strangers to `group` the box `now` runs into that the box `before` did not. */
static size_t count_intrusions(ap_insertion *insertion, size_t group, ap_box before, ap_box now) {
  const ap_layout *layout = &insertion->layout;
  const ap_ids *found = find(insertion, now);
  size_t count = 0;
  for (size_t i = 0; i < found->count; i++) {
    const ap_body *other = &layout->bodies[found->items[i]];
    count += !ap_group_is_within(layout, other->group, group) &&
             ap_box_depth(now, ap_body_box(other)) > 0 &&
             !(ap_box_depth(before, ap_body_box(other)) > 0);
  }
  for (size_t i = 0; i < layout->group_count; i++) {
    ap_box other = layout->groups[i].box;
    count += ap_box_depth(now, other) > 0 && !(ap_box_depth(before, other) > 0) &&
             !ap_group_is_within(layout, i, group) && !ap_group_is_within(layout, group, i);
  }
  return count;
}

static double group_cost(const free_search_t *search, ap_box box) {
  ap_insertion *insertion = search->insertion;
  const ap_layout *layout = &insertion->layout;
  double cost = 0;
  insertion->work += layout->group_count;
  for (size_t i = 0; i < layout->group_count; i++) {
    bool touches = ap_box_depth(box, layout->groups[i].box) > -insertion->gap / 2;
    cost += touches && !ap_group_is_within(layout, search->body->group, i) ? INTRUSION : 0;
  }
  for (size_t i = search->body->group; i != AP_NONE; i = layout->groups[i].parent) {
    ap_box old = layout->groups[i].box;
    box = ap_box_union(old, ap_group_box(&layout->groups[i], box));
    if (!ap_box_holds(old, box)) {
      cost += GROUP_GROWTH * growth(old, box) / insertion->typical +
              INTRUSION * (double)count_intrusions(insertion, i, old, box);
    }
  }
  return cost;
}

/* The layout speaks for nodes and clusters. */
static bool will_stay(const ap_insertion *insertion, const ap_ink_part *part) {
  const ap_drawing *drawn = insertion->drawn;
  if (part->kind == AP_OF_NODE || part->kind == AP_OF_CLUSTER) {
    return false;
  }
  const ap_label *label = part->kind == AP_OF_LABEL ? &drawn->scene.labels[part->owner] : NULL;
  size_t owner = label ? label->owner : ap_edge_behind(&drawn->scene, part->kind, part->owner);
  if (!drawn->edges || !label || ap_is_edge_label(label)) {
    return !drawn->edges || !drawn->edges[owner].needs_route;
  }
  return label->kind == AP_LABEL_NODE
             ? insertion->layout.bodies[owner].fixed
             : owner != AP_NONE && !ap_box_is_empty(insertion->layout.groups[owner].box);
}

/* The edges, arrowheads and labels near a box that stay where they are. */
static const ap_ids *find_ink(ap_insertion *insertion, ap_box box) {
  ap_ids *found = &insertion->found;
  bool ok = !insertion->drawn || ap_find_ink(insertion->drawn, box, AP_ALL_LAYERS, SIZE_MAX, found);
  size_t count = ok && insertion->drawn ? found->count : 0;
  insertion->out_of_memory |= !ok;
  insertion->work += AP_SECTION_SEGMENTS * count + 1;
  found->count = 0;
  for (size_t i = 0; i < count; i++) {
    found->items[found->count] = found->items[i];
    found->count += will_stay(insertion, ap_ink_at(insertion->drawn, found->items[i]));
  }
  return found;
}

static double ink_cost(ap_insertion *insertion, ap_box box) {
  const double clearance = insertion->gap / 3;
  const ap_ids *found = find_ink(insertion, ap_box_grown(box, clearance));
  bool on_edge = false;
  bool on_label = false;
  for (size_t i = 0; i < found->count; i++) {
    const ap_ink_part *part = ap_ink_at(insertion->drawn, found->items[i]);
    on_label |= part->kind != AP_OF_EDGE;
    for (size_t k = 1; part->kind == AP_OF_EDGE && k < part->path.count; k++) {
      on_edge |= ap_box_gap(box, (ap_path){part->path.points + k - 1, 2}, clearance) < clearance;
    }
  }
  return ON_EDGE * on_edge + ON_LABEL * on_label;
}

/* For what lies between the body and a neighbour. */
static double sight_line_cost(ap_insertion *insertion, ap_point from, ap_point to) {
  const ap_point ends[2] = {from, to};
  const ap_path line = {ends, 2};
  double cost = 0;
  const ap_ids *found = find(insertion, ap_path_bounds(line));
  for (size_t i = 0; i < found->count; i++) {
    const ap_body *other = &insertion->layout.bodies[found->items[i]];
    bool between =
        ap_distance(other->centre, to) > 0 && ap_box_gap(ap_body_box(other), line, 0) < 0;
    cost += between ? THROUGH_BODY : 0;
  }
  found = find_ink(insertion, ap_path_bounds(line));
  for (size_t i = 0; i < found->count; i++) {
    const ap_ink_part *part = ap_ink_at(insertion->drawn, found->items[i]);
    for (size_t k = 1; part->kind == AP_OF_EDGE && k < part->path.count; k++) {
      cost += ap_segments_cross(ends, part->path.points + k - 1) ? ACROSS_EDGE : 0;
    }
  }
  return cost;
}

/* Weighs a candidate, cheapest tests first. Returns its distance error. */
static double try_place(free_search_t *search, ap_point place) {
  ap_insertion *insertion = search->insertion;
  const ap_anchors *anchors = search->anchors;
  ap_box box = ap_box_around(place, search->body->size);
  double error = ap_distance_error(anchors->items, anchors->count, place);
  insertion->work += 1 + anchors->count / 8;
  /* A length that the user gave is not traded for looks. */
  double score =
      error +
      (anchors->measured ? 0 : GROWTH * growth(insertion->bounds, box) / insertion->typical);
  if (score >= search->least || is_taken(insertion, ap_box_grown(box, insertion->gap))) {
    return error;
  }
  score += ink_cost(insertion, box);
  score += score < search->least ? group_cost(search, box) : 0;
  for (size_t i = 0; !anchors->measured && i < anchors->neighbour_count && score < search->least;
       i++) {
    score += sight_line_cost(insertion, place, anchors->items[i].point);
  }
  if (score < search->least - 1e-9) {
    search->least = score;
    search->best = place;
  }
  return error;
}

/* Tries candidates round a circle, and returns the least distance error among them. */
static double try_circle(free_search_t *search, ap_point centre, double radius, int count) {
  ap_point turn = {cos(2 * AP_PI / count), sin(2 * AP_PI / count)};
  ap_point ray = {radius, 0};
  double least = INFINITY;
  for (int i = 0; i < count; i++, ray = ap_rotate(ray, turn)) {
    least = ap_min(least, try_place(search, ap_add(centre, ray)));
  }
  return least;
}

ap_point ap_find_free_position(ap_insertion *insertion, size_t body, const ap_anchors *anchors,
                               ap_point ideal) {
  free_search_t search = {insertion, &insertion->layout.bodies[body], anchors, ideal, INFINITY};
  try_place(&search, ideal);
  for (size_t i = 0; i < anchors->neighbour_count && i < CIRCLES; i++) {
    try_circle(&search, anchors->items[i].point, anchors->items[i].distance, CIRCLE_CANDIDATES);
  }
  /* Rings widen until one is no better than the best position, or clears the whole drawing. */
  double everything = ap_length(ap_box_size(ap_box_with(insertion->bounds, ideal))) +
                      ap_length(search.body->size) + 2 * insertion->gap;
  double radius = 0;
  double error = 0;
  while (radius <= everything && (error < search.least || radius < 2 * insertion->typical)) {
    radius += ap_max(RING_STEP, radius / 24);
    error = try_circle(&search, ideal, radius, RAYS);
  }
  return search.best;
}
