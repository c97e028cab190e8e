#include "labels/candidates.h"

#include "core/overlap.h"

/* Points between a label and its owner's ink, for each ring of places. */
static const double node_gaps[AP_RINGS] = {2, 6, 11, 15};
static const double edge_gaps[AP_RINGS] = {2, 6, 11, 17};

/* Neighbouring places are about this many points apart. */
#define STRIDE 4.0
#define MAX_STEPS_PER_SIDE 6 /* each way from the middle of a side of the node */
#define EDGE_STATIONS 12     /* each way along an edge */
#define ORBIT_STEPS 12       /* each way from the edge, to a right angle */
#define RING_PENALTY 1.5
/* An allowed side is this much worse than the one before it. */
#define SIDE_PENALTY 20.0

static ap_path outline_of(const ap_node *node) {
  return node->outline.count > 0 ? node->outline : (ap_path){&node->centre, 1};
}

/* Where the label's centre cannot be: the node's outline widened by the label's half size. */
typedef struct {
  ap_point centre, size;
  ap_point extent; /* half the size of its box */
  size_t count;
  ap_face faces[AP_SHAPE_FACES + 4];
} keep_out_t;

static void keep_out_of(const ap_node *node, ap_point size, keep_out_t *zone) {
  ap_shape shapes[2];
  ap_box bounds = ap_path_bounds(outline_of(node));
  ap_shape_init(&shapes[0], outline_of(node));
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

/* Slides the label out from the node until it is `gap` clear. `aim` is on the unit square. */
static bool add_around(const keep_out_t *zone, ap_point aim, size_t ring, double penalty,
                       ap_spots *spots) {
  double gap = node_gaps[ring];
  ap_point ray = {aim.x * (zone->extent.x + gap), aim.y * (zone->extent.y + gap)};
  double reach = 1;
  double speed = 0;
  for (size_t i = 0; i < zone->count; i++) { /* the least (offset + gap) / rate, without dividing */
    double rate = ap_dot(zone->faces[i].normal, ray);
    if (rate * reach > speed * (zone->faces[i].offset + gap)) {
      reach = zone->faces[i].offset + gap;
      speed = rate;
    }
  }
  ap_point centre = ap_add(zone->centre, ap_scale(ray, speed > 0 ? reach / speed : 0));
  /* Corner to corner, the true distance is longer than the gap across a side. */
  double distance = gap * (1 + 0.42 * ap_min(fabs(aim.x), fabs(aim.y)));
  return AP_PUSH(spots, (ap_spot){ap_box_around(centre, zone->size), distance,
                                  penalty + RING_PENALTY * (double)ring, ring});
}

/* Map makers' order: right before left, above before below, and squarely rather than askew. */
static double penalty_of_aim(ap_point aim) {
  double askew = ap_min(fabs(aim.x), fabs(aim.y));
  return 0.3 * (1 - aim.x) + 0.1 * (1 - aim.y) + 1.2 * ap_min(askew, 1.2 - askew);
}

static bool add_ring(const keep_out_t *zone, size_t ring, ap_spots *spots) {
  bool ok = true;
  ap_point side = {1, 0};
  for (int turn = 0; turn < 4; turn++, side = (ap_point){-side.y, side.x}) {
    double half = turn % 2 ? zone->extent.x : zone->extent.y;
    int steps = (int)ap_clamp(ceil(half / STRIDE), 2, MAX_STEPS_PER_SIDE);
    for (int i = 1 - steps; ok && i <= steps; i++) {
      ap_point aim = ap_rotate((ap_point){1, (double)i / steps}, side);
      ok = add_around(zone, aim, ring, penalty_of_aim(aim), spots);
    }
  }
  return ok;
}

static bool add_side(const keep_out_t *zone, ap_compass side, double penalty, ap_spots *spots) {
  static const ap_point aims[AP_COMPASS_POINTS] = {{1, 0},  {1, 1},   {0, 1},  {-1, 1},
                                                   {-1, 0}, {-1, -1}, {0, -1}, {1, -1}};
  ap_point aim = aims[side % AP_COMPASS_POINTS];
  bool ok = true;
  for (size_t ring = 0; ring < AP_RINGS; ring++) {
    for (int nudge = -1; ok && nudge <= 1; nudge++) {
      ok = add_around(zone, ap_rotate(aim, (ap_point){1, 0.15 * nudge}), ring, penalty + abs(nudge),
                      spots);
    }
  }
  return ok;
}

static bool list_around_node(const ap_node *node, const ap_label *label, ap_spots *spots) {
  keep_out_t zone;
  keep_out_of(node, ap_box_size(label->box), &zone);
  bool ok = true;
  for (size_t i = 0; ok && i < label->sides.count; i++) {
    ok = add_side(&zone, label->sides.best_first[i], SIDE_PENALTY * (double)i, spots);
  }
  for (size_t ring = 0; ok && label->sides.count == 0 && ring < AP_RINGS; ring++) {
    ok = add_ring(&zone, ring, spots);
  }
  return ok;
}

static bool is_end_label(const ap_label *label) {
  return label->kind == AP_LABEL_HEAD || label->kind == AP_LABEL_TAIL;
}

static const ap_node *end_node(const ap_scene *scene, const ap_label *label) {
  const ap_edge *edge = &scene->edges[label->owner];
  size_t node = label->kind == AP_LABEL_HEAD ? edge->head : edge->tail;
  return is_end_label(label) && node != AP_NONE ? &scene->nodes[node] : NULL;
}

/* The piece of its edge that a label belongs by, and its home as a distance along that. */
typedef struct {
  ap_path path;
  double length, home;
} track_t;

static track_t track_of(const ap_scene *scene, const ap_label *label) {
  const ap_edge *edge = &scene->edges[label->owner];
  const ap_node *node = end_node(scene, label);
  ap_point target = node ? node->centre : ap_box_centre(label->box);
  track_t best = {0};
  double least = INFINITY;
  for (size_t i = 0; i < edge->piece_count; i++) {
    track_t here = {edge->pieces[i], ap_path_length(edge->pieces[i]), 0};
    double distance = ap_path_distance(here.path, target, &here.home);
    if (is_end_label(label)) {
      bool head = label->kind == AP_LABEL_HEAD;
      here.home = head ? here.length : 0;
      distance = ap_distance(here.path.points[head ? here.path.count - 1 : 0], target);
    } else if (label->hidden) {
      here.home = here.length / 2;
    }
    best = distance < least ? here : best;
    least = ap_min(distance, least);
  }
  return best;
}

/* Adds the places on both sides of the edge at one distance along it. */
static bool add_station(const ap_edge *edge, const ap_label *label, track_t track, double along,
                        double penalty, ap_spots *spots) {
  ap_point size = ap_box_size(label->box);
  ap_point course;
  ap_point point = ap_path_at(track.path, along, &course);
  ap_point normal = {-course.y, course.x};
  /* The side that the label is on comes first. */
  if (!label->hidden && ap_dot(normal, ap_sub(ap_box_centre(label->box), point)) < 0) {
    normal = ap_scale(normal, -1);
  }
  /* Beside a level or upright edge the label is centred; by a slanted one its corner is nearest. */
  ap_point lean = {ap_clamp(4 * normal.x, -1, 1) * size.x / 2,
                   ap_clamp(4 * normal.y, -1, 1) * size.y / 2};
  double half = (fabs(normal.x) * size.x + fabs(normal.y) * size.y + edge->pen) / 2;
  double push = half - ap_dot(lean, normal);
  bool ok = true;
  for (size_t ring = 0; ring < AP_RINGS && push + edge_gaps[ring] < AP_LABEL_RANGE; ring++) {
    ap_point away = ap_add(lean, ap_scale(normal, push + edge_gaps[ring]));
    for (int flip = 0; ok && flip < 2; flip++) {
      ap_box box = ap_box_around(flip ? ap_sub(point, away) : ap_add(point, away), size);
      ok = AP_PUSH(spots, (ap_spot){box, edge_gaps[ring],
                                    penalty + RING_PENALTY * (double)ring + 0.5 * flip, ring});
    }
  }
  return ok;
}

static bool list_along_edge(const ap_scene *scene, const ap_label *label, ap_spots *spots) {
  track_t track = track_of(scene, label);
  /* Too near an end, it would pass for a head or tail label. */
  double verge = ap_min(track.length / 6, 18);
  double home = ap_clamp(track.home, verge, track.length - verge);
  double far = ap_max(home - verge, track.length - verge - home);
  bool ok = true;
  for (int i = -EDGE_STATIONS; ok && i <= EDGE_STATIONS; i++) {
    /* Strides lengthen away from home, so that a long edge is covered too. */
    double share = (double)i / EDGE_STATIONS;
    double shift = i * STRIDE + ap_max(far - EDGE_STATIONS * STRIDE, 0) * share * fabs(share);
    if (home + shift >= verge - 1e-6 && home + shift <= track.length - verge + 1e-6) {
      ok = add_station(&scene->edges[label->owner], label, track, home + shift, 4 * fabs(share),
                       spots);
    }
  }
  return ok;
}

static double distance_from_line(ap_box box, ap_path line) {
  double least = AP_LABEL_RANGE;
  for (size_t i = 0; i + 1 < line.count; i++) {
    ap_path segment = {line.points + i, 2};
    if (-ap_box_depth(box, ap_path_bounds(segment)) < least) {
      least = ap_min(least, ap_box_distance(box, segment));
    }
  }
  return least;
}

/* Adds places on the circle that the user's distance gives, to either side of the edge. */
static bool add_orbit(const ap_label *label, track_t track, ap_spots *spots) {
  double radius = ap_distance(ap_box_centre(label->box), label->pivot);
  ap_point course;
  ap_point on_edge =
      ap_path_at(track.path, track.home > 0 ? track.length - radius : radius, &course);
  ap_point ray = ap_scale(ap_unit(ap_sub(on_edge, label->pivot)), radius);
  bool ok = true;
  for (int i = -ORBIT_STEPS; ok && i <= ORBIT_STEPS; i++) {
    double angle = AP_PI / 2 * i / ORBIT_STEPS;
    ap_point centre = ap_add(label->pivot, ap_rotate(ray, (ap_point){cos(angle), sin(angle)}));
    ap_box box = ap_box_around(centre, ap_box_size(label->box));
    ok = AP_PUSH(spots, (ap_spot){box, distance_from_line(box, track.path), 0.3 * abs(i), 0});
  }
  return ok;
}

static bool list_at_end(const ap_scene *scene, const ap_label *label, ap_spots *spots) {
  track_t track = track_of(scene, label);
  bool ok = !label->orbits || add_orbit(label, track, spots);
  for (int i = 0; ok && !label->orbits && i <= EDGE_STATIONS && i * STRIDE <= track.length / 2;
       i++) {
    double along = track.home > 0 ? track.length - i * STRIDE : i * STRIDE;
    ok = add_station(&scene->edges[label->owner], label, track, along, 0.4 * i, spots);
  }
  /* It stays within range of the node, or as near it as it was if the edge stops short. */
  const ap_node *node = end_node(scene, label);
  const ap_point *end = &track.path.points[track.home > 0 ? track.path.count - 1 : 0];
  ap_path target = node ? outline_of(node) : (ap_path){end, 1};
  double was = ap_box_distance(label->hidden ? (ap_box){*end, *end} : label->box, target);
  double range = ap_max(AP_LABEL_RANGE, was + STRIDE);
  size_t kept = 0;
  for (size_t i = 0; i < spots->count; i++) {
    if (ap_box_distance(spots->items[i].box, target) <= range) {
      spots->items[kept++] = spots->items[i];
    }
  }
  spots->count = kept;
  return ok;
}

bool ap_list_spots(const ap_scene *scene, const ap_label *label, ap_spots *spots) {
  spots->count = 0;
  if (label->kind == AP_LABEL_NODE) {
    return list_around_node(&scene->nodes[label->owner], label, spots);
  }
  if (label->kind == AP_LABEL_TITLE || scene->edges[label->owner].piece_count == 0) {
    return true;
  }
  return is_end_label(label) ? list_at_end(scene, label, spots)
                             : list_along_edge(scene, label, spots);
}

double ap_owner_distance(const ap_scene *scene, const ap_label *label) {
  if (label->kind == AP_LABEL_NODE) {
    return ap_box_distance(label->box, outline_of(&scene->nodes[label->owner]));
  }
  return label->kind == AP_LABEL_TITLE
             ? 0
             : distance_from_line(label->box, track_of(scene, label).path);
}

ap_point ap_label_anchor(const ap_scene *scene, const ap_label *label) {
  if (label->kind == AP_LABEL_NODE) {
    return scene->nodes[label->owner].centre;
  }
  if (label->kind == AP_LABEL_TITLE || scene->edges[label->owner].piece_count == 0) {
    return ap_box_centre(label->box);
  }
  track_t track = track_of(scene, label);
  ap_point course;
  return ap_path_at(track.path, track.home, &course);
}
