/* The point with the least sum of weight * |d^2 - distance^2|.
 *
 * The anchors' circles cut the plane into faces, and on each face the sum is one quadratic. Along
 * a circle that quadratic is linear, so a walk round each circle finds the least value on every
 * arc. Every face's quadratic is at most the sum everywhere, so of the convex ones only that with
 * the greatest minimum can have the optimum inside its face; the walks find that one too. */
#include "solve/best_point.h"

#include "geometry/geometry.h"
#include "geometry/sort.h"

/* A rank weighs this much for each neighbour. */
#define RANK_WEIGHT 2.0
/* A circle this large, in points, stands for a straight line. */
#define LINE_RADIUS 1e6

/* square * |q|^2 - 2 * dot(linear, q) + constant */
typedef struct {
  double square, constant;
  ap_point linear;
} quadratic_t;

/* Where the walk enters or leaves another anchor's circle. */
typedef struct {
  ap_point ray; /* unit vector from the walked circle's centre */
  size_t anchor;
  double sign; /* of that anchor's term from here on */
} crossing_t;

typedef struct {
  ap_anchor *anchors; /* moved so that their weighted mean is the origin */
  size_t count;
  double total_weight;
  crossing_t *crossings;
  ap_keyed *order;
  ap_point on_arc, in_face; /* the two candidates */
  double least_on_arc, greatest_minimum;
} walker_t;

/* Adds the anchor's term, weight * (d^2 - distance^2), `times` times. */
static void add_term(quadratic_t *sum, const ap_anchor *anchor, double times) {
  double weight = times * anchor->weight;
  sum->square += weight;
  sum->linear = ap_add(sum->linear, ap_scale(anchor->point, weight));
  sum->constant +=
      weight * (ap_dot(anchor->point, anchor->point) - anchor->distance * anchor->distance);
}

static void consider_face(walker_t *walker, quadratic_t face) {
  if (face.square > 1e-12 * walker->total_weight) {
    double minimum = face.constant - ap_dot(face.linear, face.linear) / face.square;
    if (minimum > walker->greatest_minimum) {
      walker->greatest_minimum = minimum;
      walker->in_face = ap_scale(face.linear, 1 / face.square);
    }
  }
}

/* Grows with the angle of a unit vector, from 0 at +x to 4. */
static double bearing(ap_point ray) {
  double slope = ray.x / (fabs(ray.x) + fabs(ray.y));
  return ray.y >= 0 ? 1 - slope : 3 + slope;
}

static void consider_place(walker_t *walker, const ap_anchor *circle, quadratic_t sum,
                           ap_point ray) {
  ap_point place = ap_add(circle->point, ap_scale(ray, circle->distance));
  double value = sum.square * ap_dot(place, place) - 2 * ap_dot(sum.linear, place) + sum.constant;
  if (value < walker->least_on_arc) {
    walker->least_on_arc = value;
    walker->on_arc = place;
  }
}

/* The arc starts at `ray` and has bearings `from` to `to`. `circle` carries the weight of all the
 * anchors that share it, and `sum` the terms of all the others. */
static void consider_arc(walker_t *walker, const ap_anchor *circle, quadratic_t sum, ap_point ray,
                         double from, double to) {
  consider_place(walker, circle, sum, ray);
  ap_point downhill = ap_unit(ap_sub(sum.linear, ap_scale(circle->point, sum.square)));
  if (from <= bearing(downhill) && bearing(downhill) <= to) {
    consider_place(walker, circle, sum, downhill);
  }
  for (int side = -1; side <= 1; side += 2) {
    quadratic_t face = sum;
    add_term(&face, circle, side);
    consider_face(walker, face);
  }
}

/* Lists where other circles cross this one, and sums their terms as they are at bearing 0. */
static size_t find_crossings(walker_t *walker, ap_anchor *circle, quadratic_t *sum) {
  size_t count = 0;
  double radius = circle->distance;
  circle->weight = 0;
  for (size_t k = 0; k < walker->count; k++) {
    const ap_anchor *other = &walker->anchors[k];
    /* At `ray` the other's term is level + swing * dot(away, ray). */
    ap_point apart = ap_sub(circle->point, other->point);
    double level = ap_dot(apart, apart) + (radius - other->distance) * (radius + other->distance);
    double swing = 2 * radius * ap_length(apart);
    if (level == 0 && swing == 0) {
      circle->weight += other->weight;
    } else if (fabs(level) >= swing) { /* tangent, nested or apart */
      add_term(sum, other, copysign(1, level));
    } else {
      ap_point turn = {-level / swing, sqrt((1 - level / swing) * (1 + level / swing))};
      ap_point enters = ap_rotate(ap_unit(apart), turn);
      ap_point leaves = ap_rotate(ap_unit(apart), (ap_point){turn.x, -turn.y});
      /* Rounding may tie the two bearings, and the sort then keeps the order they are listed in. */
      bool outside_first =
          bearing(enters) != bearing(leaves) ? bearing(enters) < bearing(leaves) : level > 0;
      add_term(sum, other, outside_first ? 1 : -1);
      walker->crossings[count + !outside_first] = (crossing_t){enters, k, -1};
      walker->crossings[count + outside_first] = (crossing_t){leaves, k, 1};
      count += 2;
    }
  }
  return count;
}

static void walk(walker_t *walker, ap_anchor circle) {
  quadratic_t sum = {0};
  size_t count = find_crossings(walker, &circle, &sum);
  for (size_t i = 0; i < count; i++) {
    walker->order[i] = (ap_keyed){bearing(walker->crossings[i].ray), i};
  }
  ap_sort_keyed(walker->order, count);
  consider_arc(walker, &circle, sum, (ap_point){1, 0}, 0, count > 0 ? walker->order[0].key : 4);
  for (size_t i = 0; i < count; i++) {
    const crossing_t *passed = &walker->crossings[walker->order[i].id];
    add_term(&sum, &walker->anchors[passed->anchor], 2 * passed->sign);
    consider_arc(walker, &circle, sum, passed->ray, walker->order[i].key,
                 i + 1 < count ? walker->order[i + 1].key : 4);
  }
}

double ap_distance_error(const ap_anchor *anchors, size_t count, ap_point point) {
  double sum = 0;
  for (const ap_anchor *anchor = anchors; anchor < anchors + count; anchor++) {
    ap_point apart = ap_sub(point, anchor->point);
    sum += anchor->weight * fabs(ap_dot(apart, apart) - anchor->distance * anchor->distance);
  }
  return sum;
}

static ap_point search(walker_t *walker, const ap_anchor *anchors) {
  ap_point mean = {0, 0};
  for (size_t i = 0; i < walker->count; i++) {
    walker->total_weight += anchors[i].weight;
    mean = ap_lerp(mean, anchors[i].point, anchors[i].weight / walker->total_weight);
  }
  quadratic_t outside = {0}; /* the only face there is if no circle has a radius */
  for (size_t i = 0; i < walker->count; i++) {
    walker->anchors[i] = anchors[i];
    walker->anchors[i].point = ap_sub(anchors[i].point, mean);
    add_term(&outside, &walker->anchors[i], 1);
  }
  consider_face(walker, outside);
  for (size_t i = 0; i < walker->count; i++) {
    if (anchors[i].distance > 0) {
      walk(walker, walker->anchors[i]);
    }
  }
  bool inside = ap_distance_error(walker->anchors, walker->count, walker->in_face) <
                ap_distance_error(walker->anchors, walker->count, walker->on_arc);
  return ap_add(mean, inside ? walker->in_face : walker->on_arc);
}

ap_status ap_best_point(const ap_anchor *anchors, size_t count, ap_point *point, double *error) {
  bool valid = count > 0;
  for (size_t i = 0; valid && i < count; i++) {
    valid = fabs(anchors[i].point.x) <= AP_MAX_COORDINATE &&
            fabs(anchors[i].point.y) <= AP_MAX_COORDINATE &&
            anchors[i].distance <= AP_MAX_COORDINATE && anchors[i].distance >= 0 &&
            anchors[i].weight <= AP_MAX_COORDINATE && anchors[i].weight > 0;
  }
  if (!valid) {
    return AP_INVALID;
  }
  walker_t walker = {.anchors = ap_new(count, sizeof(ap_anchor)),
                     .count = count,
                     .crossings = ap_new(count, 2 * sizeof(crossing_t)),
                     .order = ap_new(count, 2 * sizeof(ap_keyed)),
                     .least_on_arc = INFINITY,
                     .greatest_minimum = -INFINITY};
  bool ok = walker.anchors && walker.crossings && walker.order;
  if (ok) {
    *point = search(&walker, anchors);
    *error = ap_distance_error(anchors, count, *point);
  }
  free(walker.anchors);
  free(walker.crossings);
  free(walker.order);
  return ok ? AP_OK : AP_NO_MEMORY;
}

void ap_add_anchor(ap_anchors *anchors, ap_point point, double distance, double slope) {
  /* Near its circle, an anchor's term grows by 2 * distance for each point. */
  anchors->items[anchors->count++] =
      (ap_anchor){point, distance, slope / (2 * ap_max(distance, 1))};
}

void ap_add_rank_anchor(ap_anchors *anchors, ap_point flow, double level, double slope) {
  ap_point near = anchors->items[0].point;
  double back = LINE_RADIUS - (level - ap_dot(near, flow));
  ap_add_anchor(anchors, ap_sub(near, ap_scale(flow, back)), LINE_RADIUS,
                RANK_WEIGHT * (double)anchors->count * slope);
}
