#include "labels/candidates.h"

/* Positions round a node or along a cluster's side lie about this many points apart. */
#define STRIDE 4.0
/* A node's label takes at most so many steps each way from the middle of a side. */
#define MAX_STEPS_PER_SIDE 6
/* A title takes at most so many steps each way from the middle of its cluster. */
#define MAX_TITLE_STEPS 100
/* A label that keeps its distance from an end takes so many steps through a right angle. */
#define ORBIT_STEPS 18
/* About so many anchors of a short edge get a ring of positions all round them. */
#define RADIAL_ANCHORS 4
/* A title keeps this many points from the side of its cluster, as with labeljust. */
#define TITLE_MARGIN 4.0

/* A label that leaves the middle of its node's side looks loose, unless it goes on to the corner.
 * That costs up to this much. */
#define ASKEW (16 * AP_MOVE_COST)
/* This is spread over the sides that the user allows, in their order. */
#define LAST_SIDE 0.25

static void keep_out_of(const ap_node *node, ap_point size, ap_keep_out *zone) {
  ap_shape shape;
  ap_box bounds = ap_path_bounds(ap_outline_of(node));
  ap_shape_init(&shape, ap_outline_of(node));
  zone->centre = ap_box_centre(bounds);
  zone->extent = ap_scale(ap_add(ap_box_size(ap_box_grown(bounds, node->pen / 2)), size), 0.5);
  zone->slant_count = 0;
  for (size_t k = 0; k < shape.face_count; k++) {
    ap_face face = shape.faces[k];
    face.offset +=
        (ap_extent(size, face.normal) + node->pen) / 2 - ap_dot(face.normal, zone->centre);
    zone->slants[zone->slant_count] = face;
    zone->slant_count += fabs(face.normal.x * face.normal.y) > 1e-9;
  }
}

/* An edge's label that moves up or down pays double, as the eye follows baselines. */
static void offer(ap_position_source *source, ap_point centre, double gap, double cost) {
  if (!ap_box_is_empty(source->home)) {
    ap_point move = ap_sub(centre, ap_box_centre(source->home));
    move.y *= ap_is_edge_label(source->label) ? 2 : 1;
    cost += AP_MOVE_COST * ap_length(move);
  }
  if (cost < source->ceiling) {
    ap_label_position position = {ap_box_around(centre, ap_box_size(source->label->box)), gap,
                                  cost};
    source->visit(source->context, &position);
  }
}

/* Slides the label out from the zone until it is `gap` clear. `aim` is on the unit square. */
static void offer_toward(ap_position_source *source, const ap_keep_out *zone, ap_point aim,
                         double gap, double cost) {
  if (cost >= source->ceiling) {
    return;
  }
  ap_point ray = {aim.x * (zone->extent.x + gap), aim.y * (zone->extent.y + gap)};
  const ap_face *faces = zone->slants;
  double reach = 1;
  for (size_t i = 0; i < zone->slant_count; i++) {
    double rate = ap_dot(faces[i].normal, ray);
    reach = rate * reach > faces[i].offset + gap ? (faces[i].offset + gap) / rate : reach;
  }
  offer(source, ap_add(zone->centre, ap_scale(ray, reach)), gap, cost);
}

static double cost_of_aim(ap_point aim) {
  double askew = ap_min(fabs(aim.x), fabs(aim.y));
  return ASKEW * ap_min(askew, 1.2 - askew);
}

/* From the middles of the four sides to the corners, so that the first few lie far apart. */
static void visit_all_sides(ap_position_source *source, const ap_keep_out *zone, ap_ring ring) {
  static const ap_point sides[] = {{1, 0}, {0, 1}, {0, -1}, {-1, 0}};
  int steps[2] = {2, 2};
  if (!ring.coarse) {
    steps[0] = (int)ap_clamp(ceil(zone->extent.y / STRIDE), 2, MAX_STEPS_PER_SIDE);
    steps[1] = (int)ap_clamp(ceil(zone->extent.x / STRIDE), 2, MAX_STEPS_PER_SIDE);
  }
  for (int turn = 0; turn < 2 * steps[0] || turn < 2 * steps[1]; turn++) {
    int step = turn % 2 ? (turn + 1) / 2 : -turn / 2;
    for (size_t i = 0; i < 4; i++) {
      int count = steps[sides[i].x == 0];
      if (turn < 2 * count) {
        ap_point aim = ap_rotate((ap_point){1, (double)step / count}, sides[i]);
        offer_toward(source, zone, aim, ring.gap, cost_of_aim(aim));
      }
    }
  }
}

static void visit_named_sides(ap_position_source *source, ap_ring ring) {
  const ap_sides *sides = &source->label->sides;
  for (size_t i = 0; i < sides->count; i++) {
    ap_point aim = ap_compass_step(sides->best_first[i] % AP_COMPASS_POINTS);
    double cost = LAST_SIDE * (double)i / (double)sides->count;
    for (int nudge = -1; nudge <= 1; nudge++) {
      offer_toward(source, &source->zone, ap_rotate(aim, (ap_point){1, 0.15 * nudge}), ring.gap,
                   cost + AP_MOVE_COST * abs(nudge));
    }
  }
}

/* The positions on both sides of the edge at an anchor. */
static void visit_anchor(ap_position_source *source, const ap_edge_anchor *anchor, ap_ring ring) {
  const ap_label *label = source->label;
  if (ring.gap < 0) {
    offer(source, anchor->point, 0, 0);
    return;
  }
  ap_point size = ap_box_size(label->box);
  ap_point normal = ap_left_of(anchor->course);
  bool behind =
      !label->hidden && ap_dot(normal, ap_sub(ap_box_centre(label->box), anchor->point)) < 0;
  if (behind) {
    normal = ap_scale(normal, -1);
  }
  ap_point lean = ap_lean(size, normal);
  double gap = ring.gap + source->scene->edges[label->owner].pen / 2;
  double half = ap_extent(size, normal) / 2;
  ap_point away = ap_add(lean, ap_scale(normal, half - ap_dot(lean, normal) + gap));
  offer(source, ap_add(anchor->point, away), gap, 0);
  offer(source, ap_sub(anchor->point, away), gap, 0);
}

static void visit_radial(ap_position_source *source, ap_ring ring) {
  const ap_edge_anchors *anchors = &source->anchors;
  ap_node dot = {.pen = source->scene->edges[source->label->owner].pen};
  ap_keep_out zone;
  keep_out_of(&dot, ap_box_size(source->label->box), &zone);
  for (size_t i = 0; i < anchors->count; i += 1 + anchors->count / RADIAL_ANCHORS) {
    zone.centre = anchors->items[i].point;
    visit_all_sides(source, &zone, (ap_ring){ring.gap, .coarse = true});
  }
}

/* Positions on the circle that the user's distance gives, to either side of the edge. */
static void visit_orbit(ap_position_source *source) {
  const ap_label *label = source->label;
  ap_path path = ap_piece_of(source->scene, label);
  double radius = ap_distance(ap_box_centre(label->box), label->pivot);
  double along = label->kind == AP_LABEL_HEAD ? ap_path_length(path) - radius : radius;
  ap_point course;
  ap_point ray = ap_scale(ap_unit(ap_sub(ap_path_at(path, along, &course), label->pivot)), radius);
  const ap_point step = {cos(AP_PI / 2 / ORBIT_STEPS), sin(AP_PI / 2 / ORBIT_STEPS)};
  ap_point turn = {1, 0};
  for (int i = 0; i <= ORBIT_STEPS; i++, turn = ap_rotate(turn, step)) {
    offer(source, ap_add(label->pivot, ap_rotate(ray, turn)), 0, 0);
    offer(source, ap_add(label->pivot, ap_unrotate(ray, turn)), 0, i > 0 ? 0 : INFINITY);
  }
}

/* Positions along the title's own side of its cluster, from the middle outward. */
static void visit_side_of_cluster(ap_position_source *source) {
  const ap_label *title = source->label;
  ap_box cluster = ap_owner_bounds(source->scene, title);
  ap_point middle = {ap_box_centre(cluster).x, ap_box_centre(title->box).y};
  double room = (ap_box_size(cluster).x - ap_box_size(title->box).x) / 2 - TITLE_MARGIN;
  int steps = (int)ap_clamp(ceil(room / STRIDE), 0, MAX_TITLE_STEPS);
  for (int i = 1; i <= steps; i++) {
    double share = (double)i / steps;
    offer(source, (ap_point){middle.x - share * room, middle.y}, 0, 0);
    offer(source, (ap_point){middle.x + share * room, middle.y}, 0, 0);
  }
}

void ap_position_source_init(ap_position_source *source, const ap_scene *scene,
                             const ap_label *label, ap_box home) {
  source->scene = scene;
  source->home = label->hidden || label->sides.count > 0 ? ap_box_empty() : home;
  source->label = label;
  source->ceiling = INFINITY;
  ap_list_anchors(scene, label, &source->anchors);
  source->end = ap_end_of_label(scene, label);
  if (label->kind == AP_LABEL_NODE) {
    keep_out_of(&scene->nodes[label->owner], ap_box_size(label->box), &source->zone);
  }
}

/* Offers the label to the left and to the right of each stretch of the path between two heights. */
static void visit_crossings(ap_position_source *source, ap_path path, ap_interval band,
                            double gap) {
  ap_point centre = ap_box_centre(source->home);
  double reach = ap_box_size(source->home).x / 2 + gap;
  ap_interval stretch = {INFINITY, -INFINITY};
  for (size_t i = 0; i + 1 < path.count; i++) {
    ap_point from = path.points[i];
    ap_point along = ap_sub(path.points[i + 1], from);
    ap_interval inside = {0, 1};
    ap_keep_closer(&inside, from.y, along.y, band.to);
    ap_keep_closer(&inside, -from.y, -along.y, -band.from);
    if (inside.from < inside.to) {
      double ends[2] = {from.x + along.x * inside.from, from.x + along.x * inside.to};
      stretch = (ap_interval){ap_min(stretch.from, ap_min(ends[0], ends[1])),
                              ap_max(stretch.to, ap_max(ends[0], ends[1]))};
    }
    if (stretch.from <= stretch.to && (inside.to < 1 || i + 2 == path.count)) {
      offer(source, (ap_point){stretch.to + reach, centre.y}, 0, 0);
      offer(source, (ap_point){stretch.from - reach, centre.y}, 0, 0);
      stretch = (ap_interval){INFINITY, -INFINITY};
    }
  }
}

void ap_visit_baseline(ap_position_source *source, double gap) {
  static const double nudges[] = {1, 2, 3.5, 5.5, 7.5, 11, 16, 22, 30, 40, 52};
  const ap_label *label = source->label;
  if (!ap_has_route(source->scene, label) || !ap_has_rings(label) ||
      ap_box_is_empty(source->home)) {
    return;
  }
  double room = gap + source->scene->edges[label->owner].pen / 2;
  ap_interval band = {source->home.min.y - room / 2, source->home.max.y + room / 2};
  visit_crossings(source, ap_piece_of(source->scene, label), band, room);
  ap_point centre = ap_box_centre(source->home);
  for (size_t i = 0; i < sizeof nudges / sizeof *nudges; i++) {
    offer(source, (ap_point){centre.x + nudges[i], centre.y}, 0, 0);
    offer(source, (ap_point){centre.x - nudges[i], centre.y}, 0, 0);
  }
}

void ap_visit_ring(ap_position_source *source, ap_ring ring) {
  const ap_label *label = source->label;
  if (source->ceiling <= 0 || (label->kind == AP_LABEL_NODE && ring.gap < 0)) {
    return;
  }
  if (label->kind == AP_LABEL_NODE && label->sides.count > 0) {
    visit_named_sides(source, ring);
  } else if (label->kind == AP_LABEL_NODE) {
    visit_all_sides(source, &source->zone, ring);
  } else if (label->kind == AP_LABEL_TITLE) {
    visit_side_of_cluster(source);
  } else if (!ap_has_rings(label) && ap_has_route(source->scene, label)) {
    visit_orbit(source);
  } else if (ring.radial) {
    visit_radial(source, ring);
  } else { /* an odd step takes anchors on both sides of home */
    for (size_t i = 0; i < source->anchors.count; i += ring.coarse && i > 1 ? 3 : 1) {
      visit_anchor(source, &source->anchors.items[i], ring);
    }
  }
}

bool ap_overhangs(const ap_label *label, const ap_edge_anchors *anchors) {
  ap_box stretch = ap_box_empty();
  for (size_t i = 0; i < anchors->count; i++) {
    stretch = ap_box_with(stretch, anchors->items[i].point);
  }
  return anchors->count > 0 && ap_length(ap_box_size(stretch)) < ap_length(ap_box_size(label->box));
}
