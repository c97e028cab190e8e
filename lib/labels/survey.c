#include "labels/survey.h"

#include "labels/conflicts.h"

#include <string.h>

/* A leader's ends are within these many points of its label and of its owner. */
#define LEADER_TO_LABEL 8.0
#define LEADER_TO_OWNER 2.0
/* A point of an edge is in a cluster if it is this deep. The end that lhead cuts short is not. */
#define CLUSTER_DEPTH 1.0
/* A label leans to a rival if its middle is twice as far from its owner, and this many points more.
 */
#define LEANING 12.0

/* The kind of part that may be the label's owner or a rival; AP_OF_LABEL if there is none. */
static ap_owner_kind peer_kind(const ap_drawing *drawing, const ap_label *label) {
  return !ap_has_visible_owner(drawing, label) ? AP_OF_LABEL
         : ap_is_edge_label(label)             ? AP_OF_EDGE
                                               : AP_OF_NODE;
}

static inline bool is_peer(const ap_drawing *drawing, ap_owner_kind kind, const ap_part *part) {
  return part->kind == kind && kind != AP_OF_LABEL &&
         !(kind == AP_OF_EDGE && ap_is_leader(drawing, part->owner));
}

/* A part that is nearer than this hits the label. */
static inline double hit_distance(const ap_part *part) {
  return ap_ink(part->pen) - AP_LABEL_TOUCH;
}

/* Whether this is the first time in the round that the part's owner is counted. */
static inline bool count_once(ap_surveyor *surveyor, const ap_part *part) {
  bool first = surveyor->seen[part->key] != surveyor->round;
  surveyor->seen[part->key] = surveyor->round;
  return first;
}

bool ap_is_blocked(ap_surveyor *surveyor, size_t label, ap_box box, ap_limits limits) {
  const ap_drawing *drawing = surveyor->drawing;
  size_t owner = drawing->scene.labels[label].owner;
  ap_owner_kind peers = peer_kind(drawing, &drawing->scene.labels[label]);
  ap_box region = ap_box_grown(box, ap_max(limits.rival_room, 0));
  ap_look_near(surveyor, label, region);
  surveyor->round++;
  const ap_part **near = surveyor->near.items;
  size_t hits = 0;
  for (size_t i = 0; i < surveyor->near.count; i++) {
    const ap_part *part = near[i];
    if (!ap_part_may_meet(part, region) || part->kind == AP_OWNER_KINDS) {
      continue;
    }
    bool rival = is_peer(drawing, peers, part) && part->owner != owner && limits.rival_room > 0;
    double enough = rival ? ap_max(limits.rival_room, hit_distance(part)) : hit_distance(part);
    double gap = part->kind == AP_OF_LABEL
                     ? -ap_box_depth(box, drawing->scene.labels[part->owner].box)
                     : ap_part_distance(box, part, enough, enough);
    if (gap < enough) {
      hits += count_once(surveyor, part);
      if (rival || hits > limits.most_hits || (limits.avoids_nodes && part->kind == AP_OF_NODE)) {
        memmove(near + 1, near, i * sizeof *near);
        near[0] = part;
        return true;
      }
    }
  }
  return false;
}

typedef struct {
  ap_surveyor *surveyor;
  const ap_label *label;
  ap_box box;
  double radius; /* of the search for the owner and its rivals */
  ap_owner_kind peers;
  const ap_part *own; /* the nearest part of its owner */
  ap_point tie[2];    /* from a node's label to the node's centre */
  ap_survey found;
} measure_t;

static void count_hit(measure_t *measure, const ap_part *part) {
  ap_surveyor *surveyor = measure->surveyor;
  bool first = count_once(surveyor, part);
  measure->found.hits[part->kind] += first;
  measure->found.yielding +=
      first && part->kind == AP_OF_ARROW && surveyor->drawing->scene.arrows[part->owner].movable;
  if (surveyor->areas && (first || part->kind != AP_OF_LABEL)) {
    double was = first ? 0 : surveyor->areas[part->key];
    double now = was + ap_part_overlap(measure->box, part);
    surveyor->areas[part->key] = now;
    measure->found.squared_areas += now * now - was * was;
  }
}

static void meet_label(measure_t *measure, const ap_part *part) {
  const ap_drawing *drawing = measure->surveyor->drawing;
  const ap_label *other = &drawing->scene.labels[part->owner];
  double depth = ap_box_depth(measure->box, other->box);
  measure->found.near_label |= ap_run_together(measure->box, other->box, AP_LABEL_GAP);
  if (depth > AP_LABEL_TOUCH) {
    count_hit(measure, part);
  }
  if (ap_is_decorated(drawing, part->owner)) {
    ap_point line[2];
    ap_decoration(&drawing->scene, other, other->box, line);
    measure->found.crossed |=
        ap_segment_distance(measure->box, line[0], line[1], 0) < -AP_LABEL_TOUCH;
  }
}

static void meet_ink(measure_t *measure, const ap_part *part) {
  ap_survey *found = &measure->found;
  bool peer = is_peer(measure->surveyor->drawing, measure->peers, part);
  bool own = peer && part->owner == measure->label->owner;
  double *distance = own ? &found->owner_distance : &found->rival_distance;
  double padded = measure->surveyor->padding.points + part->pen / 2;
  double enough = peer ? ap_max(padded, ap_min(*distance, measure->radius)) : padded;
  double exact = ap_max(padded, found->owner_distance + AP_PLAINLY_NEARER);
  double gap = ap_part_distance(measure->box, part, exact, enough);
  if (part->kind == AP_OF_EDGE && measure->peers == AP_OF_NODE) {
    const ap_point chord[2] = {part->path.points[0], part->path.points[part->path.count - 1]};
    found->cut_off |= part->sag < 1 && ap_segments_cross(measure->tie, chord);
  }
  if (gap >= enough) {
    return;
  }
  found->clearance = ap_min(found->clearance, gap - part->pen / 2);
  if (part->kind == AP_OF_EDGE && !own) {
    found->edge_clearance = ap_min(found->edge_clearance, gap - part->pen / 2);
  }
  if (gap < hit_distance(part)) {
    count_hit(measure, part);
  }
  if (peer && ap_max(gap, 0) < *distance) {
    *distance = ap_max(gap, 0);
    measure->own = own ? part : measure->own;
    found->rival = own ? found->rival : part->owner;
  }
}

static void meet_border(measure_t *measure, ap_box cluster) {
  ap_survey *found = &measure->found;
  ap_box box = measure->box;
  double depth = ap_box_depth(box, cluster);
  double inset = ap_min(ap_min(box.min.x - cluster.min.x, cluster.max.x - box.max.x),
                        ap_min(box.min.y - cluster.min.y, cluster.max.y - box.max.y));
  double gap = ap_max(-depth, inset);
  found->clearance = ap_min(found->clearance, gap - 0.5);
  found->straddles |= ap_straddles(box, cluster);
  if (measure->own && gap < measure->radius) {
    ap_point foot = measure->tie[1];
    if (measure->peers == AP_OF_EDGE) {
      double along = 0;
      ap_point course;
      ap_path_distance(measure->own->path, ap_box_centre(box), &along);
      foot = ap_path_at(measure->own->path, along, &course);
    }
    bool owner_inside = ap_box_depth((ap_box){foot, foot}, cluster) > CLUSTER_DEPTH;
    found->wrong_side |= owner_inside != (depth > AP_LABEL_TOUCH);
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
                               .edge_clearance = INFINITY};
  ap_box region = ap_box_grown(measure->box, ap_max(radius, surveyor->padding.points));
  ap_look_near(surveyor, label, region);
  bool borders = false;
  for (size_t i = 0; i < surveyor->near.count; i++) {
    const ap_part *part = surveyor->near.items[i];
    if (!ap_part_may_meet(part, region)) {
      continue;
    }
    if (part->kind == AP_OWNER_KINDS) {
      borders = true;
    } else if (part->kind == AP_OF_LABEL) {
      meet_label(measure, part);
    } else {
      meet_ink(measure, part);
    }
  }
  for (size_t i = 0; borders && i < surveyor->near.count; i++) { /* now that the owner is found */
    if (surveyor->near.items[i]->kind == AP_OWNER_KINDS) {
      meet_border(measure, surveyor->near.items[i]->bounds);
    }
  }
}

/* A long label may touch its owner with one corner, and lie along a rival with all its length. */
static bool leans_to_rival(const measure_t *measure) {
  const ap_surveyor *surveyor = measure->surveyor;
  double tie = measure->found.owner_distance + AP_PLAINLY_NEARER;
  ap_box middle =
      ap_box_around(ap_box_centre(measure->box), (ap_point){0, ap_box_size(measure->box).y});
  double own = INFINITY;
  double rival = INFINITY;
  for (size_t i = 0; i < surveyor->near.count; i++) {
    const ap_part *part = surveyor->near.items[i];
    if (is_peer(surveyor->drawing, measure->peers, part) &&
        ap_part_distance(measure->box, part, tie, tie) < tie) {
      double *least = part->owner == measure->label->owner ? &own : &rival;
      *least = ap_min(*least, ap_part_distance(middle, part, INFINITY, INFINITY));
    }
  }
  return own > 2 * ap_max(rival, 0) + LEANING;
}

ap_survey ap_survey_box(ap_surveyor *surveyor, size_t label, ap_box box, double expected) {
  const ap_scene *scene = &surveyor->drawing->scene;
  measure_t measure = {surveyor, &scene->labels[label], box,
                       .peers = peer_kind(surveyor->drawing, &scene->labels[label])};
  if (measure.peers == AP_OF_LABEL) {
    measure_within(&measure, label, 0);
    measure.found.owner_distance = 0;
    return measure.found;
  }
  if (measure.peers == AP_OF_NODE) {
    measure.tie[1] = scene->nodes[measure.label->owner].centre;
    measure.tie[0] = ap_nearest_in_box(box, measure.tie[1]);
  }
  measure_within(&measure, label, ap_doubt_radius(expected + 1));
  double radius = ap_doubt_radius(measure.found.owner_distance);
  if (radius > measure.radius) {
    measure_within(&measure, label, radius);
  }
  measure.found.leans =
      measure.found.rival_distance < measure.found.owner_distance + AP_PLAINLY_NEARER &&
      measure.peers == AP_OF_NODE && leans_to_rival(&measure);
  return measure.found;
}

static bool joins(const ap_scene *scene, const ap_leader *line, const ap_label *label) {
  ap_point foot = line->points[0];
  ap_point top = line->points[line->count - 1];
  double pen = label->kind == AP_LABEL_NODE ? scene->nodes[label->owner].pen : 0;
  return ap_distance(top, ap_nearest_in_box(label->box, top)) <= LEADER_TO_LABEL &&
         ap_distance(foot, ap_nearest_on_owner(scene, label, foot)) <= LEADER_TO_OWNER + pen;
}

bool ap_is_tethered(ap_surveyor *surveyor, size_t label) {
  const ap_drawing *drawing = surveyor->drawing;
  const ap_label *placed = &drawing->scene.labels[label];
  if (ap_is_decorated(drawing, label) || drawing->leaders.count == 0) {
    return ap_is_decorated(drawing, label);
  }
  ap_look_near(surveyor, label, ap_box_grown(placed->box, LEADER_TO_LABEL));
  for (size_t i = 0; i < surveyor->near.count; i++) {
    const ap_part *part = surveyor->near.items[i];
    if (part->kind == AP_OF_EDGE && ap_is_leader(drawing, part->owner) &&
        joins(&drawing->scene,
              &drawing->leaders.items[part->owner - drawing->leaders.items[0].edge].line, placed)) {
      return true;
    }
  }
  return false;
}
