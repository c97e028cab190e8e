#include "labels/survey.h"

/* A leader's ends are within these many points of its label and of its owner. */
#define LEADER_TO_LABEL 8.0
#define LEADER_TO_OWNER 2.0
/* A point of an edge is in a cluster if it is this deep. The end that lhead cuts short is not. */
#define CLUSTER_DEPTH 1.0

/* From a box with these half sides about the origin. */
static double squared_distance(ap_point half, ap_point point) {
  ap_point away = {ap_max(fabs(point.x) - half.x, 0), ap_max(fabs(point.y) - half.y, 0)};
  return ap_dot(away, away);
}

/* Most of the stage's time goes here. Of the box's corners, only the one that is nearest to the
 * segment's line can be nearer than the segment's ends. */
static double segment_separation(ap_box box, ap_point from, ap_point to, double enough) {
  double gap = -ap_box_depth(box, ap_box_with((ap_box){from, from}, to));
  if (gap >= enough) {
    return gap;
  }
  ap_point centre = ap_box_centre(box);
  ap_point half = ap_sub(box.max, centre);
  ap_point along = ap_sub(to, from);
  from = ap_sub(from, centre);
  double length = ap_length(along);
  double offset = ap_cross(along, from);
  if (length > 1e-9) {
    double beyond = (fabs(offset) - half.x * fabs(along.y) - half.y * fabs(along.x)) / length;
    ap_point corner = {copysign(half.x, -along.y * offset), copysign(half.y, along.x * offset)};
    double passed = ap_dot(ap_sub(corner, from), along);
    if (beyond > 0 && passed >= 0 && passed <= length * length) {
      return beyond;
    }
    gap = ap_max(gap, beyond);
  }
  return gap <= 0 ? gap
                  : sqrt(ap_min(squared_distance(half, from),
                                squared_distance(half, ap_add(from, along))));
}

double ap_separation(ap_box box, ap_path convex, double enough) {
  if (convex.count <= 2) {
    return segment_separation(box, convex.points[0], convex.points[convex.count - 1], enough);
  }
  double gap = ap_box_gap(box, convex, enough);
  if (gap <= 0 || gap >= enough) {
    return gap;
  }
  double least = enough;
  for (size_t i = 0, before = convex.count - 1; i < convex.count; before = i++) {
    least = ap_min(least, segment_separation(box, convex.points[before], convex.points[i], least));
  }
  return least;
}

typedef struct {
  ap_surveyor *surveyor;
  const ap_label *label;
  ap_box box;
  double radius;       /* of the search for the owner and its rivals */
  ap_owner_kind rival; /* the kind of the owner; AP_OWNER_KINDS if it is not drawn */
  ap_point tie[2];     /* the nearest segment of its edge, or the way to its node */
  ap_survey found;
} measure_t;

static void count_hit(measure_t *measure, const ap_obstacle *part) {
  ap_surveyor *surveyor = measure->surveyor;
  bool first = surveyor->seen[part->key] != surveyor->round;
  surveyor->seen[part->key] = surveyor->round;
  measure->found.hits[part->kind] += first;
  measure->found.yielding +=
      first && part->kind == AP_OF_ARROW && surveyor->drawing->scene.arrows[part->owner].movable;
  if (surveyor->areas) {
    double was = first ? 0 : surveyor->areas[part->key];
    double width = part->convex.count == 2 ? ap_max(part->pen, 1) : 1;
    double now = was + width * ap_share_in_box(measure->box, part->convex);
    surveyor->areas[part->key] = now;
    measure->found.squared_areas += now * now - was * was;
  }
}

static void meet_label(measure_t *measure, const ap_obstacle *part) {
  const ap_drawing *drawing = measure->surveyor->drawing;
  const ap_label *other = &drawing->scene.labels[part->owner];
  double depth = ap_box_depth(measure->box, other->box);
  measure->found.label_clearance = ap_min(measure->found.label_clearance, -depth);
  if (depth > AP_LABEL_TOUCH) {
    count_hit(measure, part);
  }
  if (ap_is_decorated(drawing, part->owner)) {
    ap_point ends[2];
    ap_decoration(&drawing->scene, other, other->box, ends);
    measure->found.crossed |= ap_separation(measure->box, (ap_path){ends, 2}, 0) < -AP_LABEL_TOUCH;
  }
}

static void meet_part(void *context, const ap_obstacle *part) {
  measure_t *measure = context;
  ap_survey *found = &measure->found;
  if (part->kind == AP_OF_LABEL) {
    meet_label(measure, part);
    return;
  }
  bool peer = part->kind == measure->rival &&
              !(part->kind == AP_OF_EDGE && ap_is_leader(measure->surveyor->drawing, part->owner));
  bool own = peer && part->owner == measure->label->owner;
  double *distance = own ? &found->owner_distance : &found->rival_distance;
  double enough = measure->surveyor->options.padding + part->pen / 2;
  enough = peer ? ap_max(enough, ap_min(*distance, measure->radius)) : enough;
  double gap = ap_separation(measure->box, part->convex, enough);
  if (part->kind == AP_OF_EDGE && measure->rival == AP_OF_NODE) {
    found->cut_off |= ap_segments_cross(measure->tie, part->convex.points);
  }
  if (gap >= enough) {
    return;
  }
  found->clearance = ap_min(found->clearance, gap - part->pen / 2);
  if (part->kind == AP_OF_EDGE && !own) {
    found->edge_clearance = ap_min(found->edge_clearance, gap - part->pen / 2);
  }
  if (gap < ap_ink(part->pen) - AP_LABEL_TOUCH) {
    count_hit(measure, part);
  }
  if (peer && ap_max(gap, 0) < *distance) {
    *distance = ap_max(gap, 0);
    found->rival = own ? found->rival : part->owner;
    if (own && part->kind == AP_OF_EDGE) {
      measure->tie[0] = part->convex.points[0];
      measure->tie[1] = part->convex.points[1];
    }
  }
}

static void meet_borders(measure_t *measure) {
  const ap_surveyor *surveyor = measure->surveyor;
  ap_survey *found = &measure->found;
  ap_box box = measure->box;
  ap_point foot = measure->rival == AP_OF_NODE
                      ? measure->tie[1]
                      : ap_nearest_on_segment(measure->tie, ap_box_centre(box));
  bool has_side = measure->rival != AP_OWNER_KINDS && found->owner_distance <= measure->radius;
  for (size_t i = 0; i < surveyor->clusters.count; i++) {
    ap_box cluster = surveyor->drawing->scene.clusters[surveyor->clusters.items[i]].box;
    double depth = ap_box_depth(box, cluster);
    double inset = ap_min(ap_min(box.min.x - cluster.min.x, cluster.max.x - box.max.x),
                          ap_min(box.min.y - cluster.min.y, cluster.max.y - box.max.y));
    bool owner_inside = ap_box_depth((ap_box){foot, foot}, cluster) > CLUSTER_DEPTH;
    found->clearance = ap_min(found->clearance, ap_max(-depth, inset) - 0.5);
    found->straddles |= ap_straddles(box, cluster);
    found->wrong_side |= has_side && owner_inside != (depth > AP_LABEL_TOUCH);
  }
}

static void measure_within(measure_t *measure, size_t label, double radius) {
  ap_surveyor *surveyor = measure->surveyor;
  surveyor->round++;
  measure->radius = radius;
  measure->found = (ap_survey){.owner_distance = INFINITY,
                               .rival_distance = INFINITY,
                               .rival = AP_NONE,
                               .clearance = INFINITY,
                               .edge_clearance = INFINITY,
                               .label_clearance = INFINITY};
  ap_box region = ap_box_grown(measure->box, ap_max(radius, surveyor->options.padding));
  ap_visit_near(surveyor, label, region, meet_part, measure);
}

ap_survey ap_survey_box(ap_surveyor *surveyor, size_t label, ap_box box, double expected) {
  const ap_scene *scene = &surveyor->drawing->scene;
  measure_t measure = {surveyor, &scene->labels[label], box, .rival = AP_OWNER_KINDS};
  if (!ap_has_visible_owner(surveyor->drawing, measure.label)) {
    measure_within(&measure, label, 0);
    measure.found.owner_distance = 0;
  } else {
    measure.rival = ap_is_edge_label(measure.label) ? AP_OF_EDGE : AP_OF_NODE;
    if (measure.rival == AP_OF_NODE) {
      measure.tie[1] = scene->nodes[measure.label->owner].centre;
      measure.tie[0] = ap_nearest_in_box(box, measure.tie[1]);
    }
    measure_within(&measure, label, ap_doubt_radius(expected + 1));
    double radius = ap_doubt_radius(measure.found.owner_distance);
    if (radius > measure.radius) {
      measure_within(&measure, label, radius);
    }
  }
  meet_borders(&measure);
  return measure.found;
}

typedef struct {
  const ap_drawing *drawing;
  size_t label;
  bool found;
} leader_search_t;

static void meet_leader(void *context, const ap_obstacle *part) {
  leader_search_t *search = context;
  const ap_drawing *drawing = search->drawing;
  if (part->kind != AP_OF_EDGE || !ap_is_leader(drawing, part->owner)) {
    return;
  }
  const ap_label *label = &drawing->scene.labels[search->label];
  const ap_leader *line =
      &drawing->leaders.items[part->owner - drawing->leaders.items[0].edge].line;
  ap_point foot = line->points[0];
  ap_path top = {&line->points[line->count - 1], 1};
  double pen = label->kind == AP_LABEL_NODE ? drawing->scene.nodes[label->owner].pen : 0;
  search->found |=
      ap_separation(label->box, top, INFINITY) <= LEADER_TO_LABEL &&
      ap_distance(foot, ap_nearest_on_owner(&drawing->scene, label, foot)) <= LEADER_TO_OWNER + pen;
}

bool ap_is_tethered(ap_surveyor *surveyor, size_t label) {
  const ap_drawing *drawing = surveyor->drawing;
  leader_search_t search = {drawing, label, ap_is_decorated(drawing, label)};
  if (!search.found && drawing->leaders.count > 0) {
    ap_box region = ap_box_grown(drawing->scene.labels[label].box, LEADER_TO_LABEL);
    ap_visit_near(surveyor, label, region, meet_leader, &search);
  }
  return search.found;
}
