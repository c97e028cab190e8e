#include "labels/candidates.h"

#include "core/overlap.h"

/* Neighbouring places round a node or along a cluster's side are about this many points apart. */
#define STRIDE 4.0
#define MAX_STEPS_PER_SIDE 6 /* each way from the middle of a side of the node */
#define MAX_TITLE_STEPS 100  /* each way */
#define ORBIT_STEPS 18       /* each way from the edge, to a right angle */
#define RADIAL_STATIONS 4
#define TITLE_MARGIN 4.0     /* points between a title and the side of its cluster */

/* Penalties. */
#define STEP 0.002     /* for the least noticeable difference between two places */
#define NEXT_SIDE 0.25 /* an allowed side is this much worse than the one before it */

/* Where the label's centre cannot be: the node's outline widened by the label's half size. */
typedef struct {
  ap_point centre, size;
  ap_point extent; /* half the size of its box */
  size_t count;
  ap_face faces[AP_SHAPE_FACES + 4];
} keep_out_t;

static void keep_out_of(const ap_node *node, ap_point size, keep_out_t *zone) {
  ap_shape shapes[2];
  ap_box bounds = ap_path_bounds(ap_outline_of(node));
  ap_shape_init(&shapes[0], ap_outline_of(node));
  ap_shape_of_box(&shapes[1], bounds);
  zone->centre = ap_box_centre(bounds);
  zone->size = size;
  zone->extent = ap_scale(ap_add(ap_box_size(bounds), size), 0.5);
  zone->count = 0;
  for (size_t i = 0; i < 2; i++) {
    for (size_t k = 0; k < shapes[i].face_count; k++) {
      ap_face face = shapes[i].faces[k];
      face.offset += (fabs(face.normal.x) * size.x + fabs(face.normal.y) * size.y + node->pen) / 2 -
                     ap_dot(face.normal, zone->centre);
      zone->faces[zone->count++] = face;
    }
  }
}

/* Slides the label out from the node until it is clear by the ring's gap. `aim` is on the unit
 * square. */
static bool add_around(const keep_out_t *zone, ap_point aim, ap_ring ring, double penalty,
                       ap_spots *spots) {
  ap_point ray = {aim.x * (zone->extent.x + ring.gap), aim.y * (zone->extent.y + ring.gap)};
  double reach = 1;
  double speed = 0;
  for (size_t i = 0; i < zone->count; i++) { /* the least (offset + gap) / rate, without dividing */
    double rate = ap_dot(zone->faces[i].normal, ray);
    if (rate * reach > speed * (zone->faces[i].offset + ring.gap)) {
      reach = zone->faces[i].offset + ring.gap;
      speed = rate;
    }
  }
  ap_point centre = ap_add(zone->centre, ap_scale(ray, speed > 0 ? reach / speed : 0));
  /* Corner to corner, the true distance is longer than the gap across a side. */
  double gap = ring.gap * (1 + 0.42 * ap_min(fabs(aim.x), fabs(aim.y)));
  return AP_PUSH(spots, (ap_spot){ap_box_around(centre, zone->size), gap, ring.penalty + penalty});
}

/* Map makers' order: right before left, above before below, and squarely rather than askew. */
static double penalty_of_aim(ap_point aim) {
  double askew = ap_min(fabs(aim.x), fabs(aim.y));
  return STEP * (0.3 * (1 - aim.x) + 0.1 * (1 - aim.y) + 1.2 * ap_min(askew, 1.2 - askew));
}

static bool add_all_sides(const keep_out_t *zone, ap_ring ring, ap_spots *spots) {
  bool ok = true;
  ap_point side = {1, 0};
  for (int turn = 0; turn < 4; turn++, side = (ap_point){-side.y, side.x}) {
    double half = turn % 2 ? zone->extent.x : zone->extent.y;
    int steps = ring.coarse ? 2 : (int)ap_clamp(ceil(half / STRIDE), 2, MAX_STEPS_PER_SIDE);
    for (int i = 1 - steps; ok && i <= steps; i++) {
      ap_point aim = ap_rotate((ap_point){1, (double)i / steps}, side);
      ok = add_around(zone, aim, ring, penalty_of_aim(aim), spots);
    }
  }
  return ok;
}

static bool list_around_node(const ap_node *node, const ap_label *label, ap_ring ring,
                             ap_spots *spots) {
  static const ap_point aims[AP_COMPASS_POINTS] = {{1, 0},  {1, 1},   {0, 1},  {-1, 1},
                                                   {-1, 0}, {-1, -1}, {0, -1}, {1, -1}};
  keep_out_t zone;
  keep_out_of(node, ap_box_size(label->box), &zone);
  bool ok = label->sides.count > 0 || add_all_sides(&zone, ring, spots);
  for (size_t i = 0; i < label->sides.count; i++) {
    ap_point aim = aims[label->sides.best_first[i] % AP_COMPASS_POINTS];
    for (int nudge = -1; ok && nudge <= 1; nudge++) {
      ok =
          add_around(&zone, ap_rotate(aim, (ap_point){1, 0.15 * nudge}), ring,
                     NEXT_SIDE * (double)i / (double)label->sides.count + STEP * abs(nudge), spots);
    }
  }
  return ok;
}

/* Adds the places on both sides of the edge at a station. */
static bool add_station(const ap_edge *edge, const ap_label *label, ap_station station,
                        ap_ring ring, ap_spots *spots) {
  ap_point size = ap_box_size(label->box);
  double penalty = station.penalty + ring.penalty;
  if (ring.gap < 0) {
    return AP_PUSH(spots, (ap_spot){ap_box_around(station.point, size), 0, penalty});
  }
  ap_point normal = {-station.course.y, station.course.x};
  bool behind = !label->hidden && ap_dot(normal, ap_sub(ap_box_centre(label->box), station.point)) < 0;
  if (behind != ring.across) {
    normal = ap_scale(normal, -1);
  }
  /* Beside a level or upright edge the label is centred; by a slanted one its corner is nearest. */
  ap_point lean = {ap_clamp(4 * normal.x, -1, 1) * size.x / 2,
                   ap_clamp(4 * normal.y, -1, 1) * size.y / 2};
  double gap = ring.gap + edge->pen / 2;
  double half = (fabs(normal.x) * size.x + fabs(normal.y) * size.y) / 2;
  ap_point away = ap_add(lean, ap_scale(normal, half - ap_dot(lean, normal) + gap));
  return AP_PUSH(spots,
                 (ap_spot){ap_box_around(ap_add(station.point, away), size), gap, penalty}) &&
         AP_PUSH(spots, (ap_spot){ap_box_around(ap_sub(station.point, away), size), gap,
                                  penalty + 2 * STEP});
}

bool ap_overhangs(const ap_label *label, const ap_stations *stations) {
  ap_box stretch = ap_box_empty();
  for (size_t i = 0; i < stations->count; i++) {
    stretch = ap_box_with(stretch, stations->items[i].point);
  }
  return stations->count > 0 && ap_length(ap_box_size(stretch)) < ap_length(ap_box_size(label->box));
}

static bool list_radial(const ap_edge *edge, const ap_label *label, const ap_stations *stations,
                        ap_ring ring, ap_spots *spots) {
  bool ok = true;
  for (size_t i = 0; ok && i < stations->count; i += 1 + stations->count / RADIAL_STATIONS) {
    keep_out_t zone;
    ap_ring round = {ring.gap, ring.penalty + stations->items[i].penalty, .coarse = true};
    keep_out_of(&(ap_node){.centre = stations->items[i].point, .pen = edge->pen},
                ap_box_size(label->box), &zone);
    ok = add_all_sides(&zone, round, spots);
  }
  return ok;
}

/* Places on the circle that the user's distance gives, to either side of the edge. */
static bool list_orbit(const ap_scene *scene, const ap_label *label, ap_spots *spots) {
  ap_path path = ap_piece_of(scene, label);
  double radius = ap_distance(ap_box_centre(label->box), label->pivot);
  double along = label->kind == AP_LABEL_HEAD ? ap_path_length(path) - radius : radius;
  ap_point course;
  ap_point ray = ap_scale(ap_unit(ap_sub(ap_path_at(path, along, &course), label->pivot)), radius);
  bool ok = true;
  for (int i = -ORBIT_STEPS; ok && i <= ORBIT_STEPS; i++) {
    double angle = AP_PI / 2 * i / ORBIT_STEPS;
    ap_point centre = ap_add(label->pivot, ap_rotate(ray, (ap_point){cos(angle), sin(angle)}));
    ok = AP_PUSH(spots, (ap_spot){ap_box_around(centre, ap_box_size(label->box)),
                                  radius * fabs(sin(angle)), 0.3 * STEP * abs(i)});
  }
  return ok;
}

/* Places along the title's own side of its cluster, from the middle outward. */
static bool list_along_side(ap_box cluster, const ap_label *title, ap_spots *spots) {
  ap_point size = ap_box_size(title->box);
  ap_point middle = {ap_box_centre(cluster).x, ap_box_centre(title->box).y};
  double room = (ap_box_size(cluster).x - size.x) / 2 - TITLE_MARGIN;
  int steps = (int)ap_clamp(ceil(room / STRIDE), 0, MAX_TITLE_STEPS);
  bool ok = true;
  for (int i = 1; ok && i <= steps; i++) {
    double share = (double)i / steps;
    for (int way = -1; ok && way <= 1; way += 2) {
      ap_point centre = {middle.x + way * share * room, middle.y};
      ok = AP_PUSH(spots, (ap_spot){ap_box_around(centre, size), 0, 5 * STEP * share});
    }
  }
  return ok;
}

bool ap_list_spots(const ap_scene *scene, const ap_label *label, const ap_stations *stations,
                   ap_ring ring, ap_spots *spots) {
  spots->count = 0;
  if (label->kind == AP_LABEL_NODE) {
    return ring.gap < 0 || list_around_node(&scene->nodes[label->owner], label, ring, spots);
  }
  if (label->kind == AP_LABEL_TITLE) {
    return list_along_side(ap_owner_bounds(scene, label), label, spots);
  }
  if (!ap_has_rings(label)) {
    return !ap_has_route(scene, label) || list_orbit(scene, label, spots);
  }
  if (ring.radial) {
    return list_radial(&scene->edges[label->owner], label, stations, ring, spots);
  }
  bool ok = true;
  /* An odd step takes stations on both sides of home. */
  for (size_t i = 0; ok && i < stations->count; i += ring.coarse && i > 1 ? 3 : 1) {
    ok = add_station(&scene->edges[label->owner], label, stations->items[i], ring, spots);
  }
  return ok;
}
