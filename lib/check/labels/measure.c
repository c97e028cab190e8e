#include "check/labels/measure.h"

/* A leader ends within this many points of its label. */
#define LEADER_TO_LABEL 8.0
/* It starts within this many points of the label's owner. */
#define LEADER_TO_OWNER 2.0
/* A point of an edge is in a cluster if it is this deep. The end that lhead cuts short is not. */
#define CLUSTER_DEPTH 1.0

/* The kind of obstacle that may be the label's owner or a rival; AP_OF_LABEL if there is none. */
static ap_owner_kind peer_kind(const ap_drawing *drawing, const ap_label *label) {
  return !ap_has_visible_owner(drawing, label) ? AP_OF_LABEL
         : ap_is_edge_label(label)             ? AP_OF_EDGE
                                               : AP_OF_NODE;
}

static inline bool is_peer(const ap_drawing *drawing, ap_owner_kind kind,
                           const ap_ink_part *obstacle) {
  return obstacle->kind == kind && kind != AP_OF_LABEL &&
         !(kind == AP_OF_EDGE && ap_is_leader(drawing, obstacle->owner));
}

/* An obstacle that is nearer than this touches the label's box. */
static inline double hit_distance(const ap_ink_part *obstacle) {
  return ap_ink(obstacle->pen) - AP_LABEL_TOUCH;
}

/* Whether an obstacle that touches the box also collides with the label. Its own edge only does if
 * it reaches the letters. */
static bool collides(const ap_drawing *drawing, const ap_label *label, ap_box box,
                     const ap_ink_part *obstacle) {
  double ink = ap_own_ink(drawing, (size_t)(label - drawing->scene.labels), obstacle->pen);
  return obstacle->kind != AP_OF_EDGE || !ap_is_edge_label(label) ||
         obstacle->owner != label->owner || ap_gap_to_part(ap_letters_in(box), obstacle, ink) < ink;
}

bool ap_is_blocked(ap_label_index *nearby, size_t label, ap_box box, ap_label_limits limits) {
  const ap_drawing *drawing = nearby->drawing;
  size_t owner = drawing->scene.labels[label].owner;
  ap_owner_kind peers = peer_kind(drawing, &drawing->scene.labels[label]);
  ap_box region = ap_box_grown(box, ap_max(limits.rival_room, 0));
  ap_look_near(nearby, label, region);
  ap_start_visits(nearby->drawing);
  size_t hits = 0;
  for (size_t i = 0; i < nearby->near.count; i++) {
    const ap_ink_part *obstacle = nearby->near.items[i];
    if (!ap_may_meet(obstacle, region) || obstacle->kind == AP_OF_CLUSTER) {
      continue;
    }
    bool rival =
        is_peer(drawing, peers, obstacle) && obstacle->owner != owner && limits.rival_room > 0;
    double enough =
        rival ? ap_max(limits.rival_room, hit_distance(obstacle)) : hit_distance(obstacle);
    double gap = ap_gap_to_part(box, obstacle, enough);
    if (gap < enough && collides(drawing, &drawing->scene.labels[label], box, obstacle)) {
      hits += ap_is_first_visit(drawing, obstacle->kind, obstacle->owner);
      if (rival || hits > limits.most_hits ||
          (limits.avoids_nodes && obstacle->kind == AP_OF_NODE)) {
        ap_ask_first(nearby, i);
        return true;
      }
    }
  }
  return false;
}

typedef struct {
  ap_label_index *nearby;
  const ap_label *label;
  ap_box box;
  double radius; /* of the search for the owner and its rivals */
  ap_owner_kind peers;
  const ap_ink_part *own; /* the nearest obstacle of its owner */
  ap_label_measure found;
} label_probe_t;

static void count_hit(label_probe_t *probe, const ap_ink_part *obstacle) {
  ap_label_index *nearby = probe->nearby;
  bool first = ap_is_first_visit(nearby->drawing, obstacle->kind, obstacle->owner);
  size_t thing = ap_thing_number(&nearby->drawing->scene, obstacle->kind, obstacle->owner);
  if (first && ap_hit_count(&probe->found) < AP_NAMED_HITS) {
    probe->found.hit_things[ap_hit_count(&probe->found)] = (uint32_t)thing;
  }
  probe->found.hits[obstacle->kind] += first;
  if (nearby->areas) {
    double was = first ? 0 : nearby->areas[thing];
    double now = was + ap_area_in_box(probe->box, obstacle);
    nearby->areas[thing] = now;
    probe->found.squared_areas += now * now - was * was;
  }
}

static void approach(ap_nearest *nearest, double distance, size_t index) {
  if (distance < nearest->distance) {
    *nearest = (ap_nearest){distance, index};
  }
}

static void meet_label(label_probe_t *probe, const ap_ink_part *other, ap_box region) {
  const ap_drawing *drawing = probe->nearby->drawing;
  if (ap_is_decorated(drawing, other->owner) &&
      ap_may_meet(other, ap_box_grown(region, AP_LABEL_REACH))) {
    ap_point line[2];
    ap_decoration(&drawing->scene, &drawing->scene.labels[other->owner], other->bounds, line);
    probe->found.crossed |= ap_gap_to_segment(probe->box, line, 0) < -AP_LABEL_TOUCH;
  }
  if (!ap_may_meet(other, region)) {
    return;
  }
  double depth = ap_box_depth(probe->box, other->bounds);
  if (ap_are_aligned(probe->box, other->bounds, AP_RULE_MARGIN)) {
    probe->found.aligned_gap = ap_min(probe->found.aligned_gap, -depth);
  }
  if (ap_are_aligned(probe->box, other->bounds, 0)) {
    probe->found.stacked_gap = ap_min(probe->found.stacked_gap, -depth);
  }
  if (depth > AP_LABEL_TOUCH) {
    count_hit(probe, other);
  }
}

static void meet_ink(label_probe_t *probe, const ap_ink_part *obstacle) {
  const ap_label *label = probe->label;
  ap_label_measure *found = &probe->found;
  bool peer = is_peer(probe->nearby->drawing, probe->peers, obstacle);
  bool own = peer && obstacle->owner == label->owner;
  bool may_caption = obstacle->kind == AP_OF_NODE && ap_is_edge_label(label);
  double room = may_caption ? AP_READS_TOGETHER + AP_RULE_MARGIN : AP_TOUCHING;
  double padded = ap_max(room, probe->nearby->padding.points) + obstacle->pen / 2;
  double nearest = own ? found->owner_distance : found->rival.distance;
  nearest = may_caption ? found->owner_distance : nearest;
  double enough = peer || may_caption ? ap_max(padded, ap_min(nearest, probe->radius)) : padded;
  double gap = ap_gap_to_part(probe->box, obstacle, enough);
  if (gap >= enough) {
    return;
  }
  found->clearance = ap_min(found->clearance, gap - obstacle->pen / 2);
  if (obstacle->kind == AP_OF_EDGE && !own) {
    found->edge_gap = ap_min(found->edge_gap, gap - obstacle->pen / 2);
  }
  if (may_caption) {
    const ap_edge *edge = &probe->nearby->drawing->scene.edges[label->owner];
    double *node_gap = ap_ends_at(edge, obstacle->owner) ? &found->end_gap : &found->stranger_gap;
    *node_gap = ap_min(*node_gap, gap);
  }
  if (gap < hit_distance(obstacle) &&
      collides(probe->nearby->drawing, label, probe->box, obstacle)) {
    count_hit(probe, obstacle);
  }
  if (own && ap_max(gap, 0) < found->owner_distance) {
    found->owner_distance = ap_max(gap, 0);
    probe->own = obstacle;
  } else if (peer && !own) {
    approach(&found->rival, ap_max(gap, 0), obstacle->owner);
  }
}

static void meet_border(label_probe_t *probe, const ap_ink_part *obstacle) {
  ap_box cluster = obstacle->bounds;
  ap_label_measure *found = &probe->found;
  ap_box box = probe->box;
  double gap = ap_gap_to_border(box, cluster);
  found->clearance = ap_min(found->clearance, gap - 0.5);
  approach(&found->border, gap, obstacle->owner);
  if (probe->own && gap < probe->radius) {
    ap_point foot = probe->peers == AP_OF_EDGE
                        ? ap_nearest_on_line(probe->own->path, ap_box_centre(box))
                        : ap_box_centre(probe->own->bounds);
    bool owner_inside = ap_box_depth((ap_box){foot, foot}, cluster) > CLUSTER_DEPTH;
    found->wrong_side |= owner_inside != (ap_box_depth(box, cluster) > AP_LABEL_TOUCH);
  }
}

static void measure_within(label_probe_t *probe, size_t label, double radius) {
  ap_label_index *nearby = probe->nearby;
  ap_start_visits(nearby->drawing);
  probe->radius = radius;
  const ap_nearest none = {INFINITY, AP_NONE};
  probe->found = (ap_label_measure){.owner_distance = INFINITY,
                                    .rival = none,
                                    .edge_gap = INFINITY,
                                    .stranger_gap = INFINITY,
                                    .end_gap = INFINITY,
                                    .border = none,
                                    .stacked_gap = INFINITY,
                                    .aligned_gap = INFINITY,
                                    .clearance = INFINITY};
  double least = ap_max(AP_READS_TOGETHER + AP_RULE_MARGIN, nearby->padding.points);
  ap_box region = ap_box_grown(probe->box, ap_max(radius, least));
  ap_look_near(nearby, label, region);
  bool borders = false;
  for (size_t i = 0; i < nearby->near.count; i++) {
    const ap_ink_part *obstacle = nearby->near.items[i];
    if (obstacle->kind == AP_OF_LABEL) {
      meet_label(probe, obstacle, region);
    } else if (obstacle->kind == AP_OF_CLUSTER) {
      borders |= ap_may_meet(obstacle, region);
    } else if (ap_may_meet(obstacle, region)) {
      meet_ink(probe, obstacle);
    }
  }
  for (size_t i = 0; borders && i < nearby->near.count; i++) { /* now that the owner is found */
    if (nearby->near.items[i]->kind == AP_OF_CLUSTER) {
      meet_border(probe, nearby->near.items[i]);
    }
  }
}

ap_label_measure ap_measure_label(ap_label_index *nearby, size_t label, ap_box box,
                                  double expected) {
  const ap_scene *scene = &nearby->drawing->scene;
  label_probe_t probe = {nearby, &scene->labels[label], box,
                         .peers = peer_kind(nearby->drawing, &scene->labels[label])};
  if (probe.peers == AP_OF_LABEL) {
    measure_within(&probe, label, 0);
    probe.found.owner_distance = 0;
    return probe.found;
  }
  measure_within(&probe, label, ap_rival_radius(expected + 1));
  double radius = ap_rival_radius(probe.found.owner_distance);
  if (radius > probe.radius) {
    measure_within(&probe, label, radius);
  }
  return probe.found;
}

bool ap_adds_hit(const ap_label_measure *before, const ap_label_measure *now) {
  size_t kept = 0;
  for (size_t i = 0; i < ap_hit_count(now) && i < AP_NAMED_HITS; i++) {
    for (size_t k = 0; k < ap_hit_count(before) && k < AP_NAMED_HITS; k++) {
      kept += now->hit_things[i] == before->hit_things[k];
    }
  }
  return kept < ap_hit_count(now);
}

/* Whether two sections of edge cross at a point in the region. */
static bool cross_within(ap_path first, ap_path second, ap_box region) {
  for (const ap_point *a = first.points; a + 1 < first.points + first.count; a++) {
    for (const ap_point *b = second.points; b + 1 < second.points + second.count; b++) {
      if (ap_segments_cross(a, b)) {
        ap_point along = ap_sub(b[1], b[0]);
        ap_point at = ap_lerp(
            a[0], a[1], ap_cross(ap_sub(b[0], a[0]), along) / ap_cross(ap_sub(a[1], a[0]), along));
        if (ap_box_holds(region, (ap_box){at, at})) {
          return true;
        }
      }
    }
  }
  return false;
}

bool ap_is_at_crossing(ap_label_index *nearby, size_t label, ap_box box) {
  const ap_drawing *drawing = nearby->drawing;
  const ap_label *placed = &drawing->scene.labels[label];
  ap_box region = ap_box_grown(box, AP_CROSSING_REACH);
  ap_look_near(nearby, label, region);
  for (size_t i = 0; ap_is_edge_label(placed) && i < nearby->near.count; i++) {
    const ap_ink_part *own = nearby->near.items[i];
    if (own->kind != AP_OF_EDGE || own->owner != placed->owner || !ap_may_meet(own, region)) {
      continue;
    }
    for (size_t k = 0; k < nearby->near.count; k++) {
      const ap_ink_part *other = nearby->near.items[k];
      if (is_peer(drawing, AP_OF_EDGE, other) && other->owner != own->owner &&
          ap_may_meet(other, region) && ap_boxes_meet(own->bounds, other->bounds) &&
          cross_within(own->path, other->path, region)) {
        return true;
      }
    }
  }
  return false;
}

/* Whether the line begins on the label's owner, which must be visible, and ends at the label. */
static bool joins(const ap_scene *scene, const ap_leader *line, const ap_label *label) {
  ap_point foot = line->points[0];
  ap_point top = line->points[line->count - 1];
  double pen = label->kind == AP_LABEL_NODE ? scene->nodes[label->owner].pen : 0;
  return ap_point_to_box(top, label->box) <= LEADER_TO_LABEL &&
         ap_distance(foot, ap_nearest_on_owner(scene, label, foot)) <= LEADER_TO_OWNER + pen;
}

bool ap_has_leader(ap_label_index *nearby, size_t label) {
  const ap_drawing *drawing = nearby->drawing;
  const ap_label *placed = &drawing->scene.labels[label];
  if (ap_is_decorated(drawing, label) || drawing->leaders.count == 0) {
    return ap_is_decorated(drawing, label);
  }
  ap_look_near(nearby, label, ap_box_grown(placed->box, LEADER_TO_LABEL));
  for (size_t i = 0; i < nearby->near.count; i++) {
    const ap_ink_part *obstacle = nearby->near.items[i];
    if (obstacle->kind != AP_OF_EDGE || !ap_is_leader(drawing, obstacle->owner)) {
      continue;
    }
    const ap_drawn_leader *leader =
        &drawing->leaders.items[obstacle->owner - drawing->leaders.items[0].edge];
    /* One that was read back does not know its label. */
    if (leader->label == AP_NONE ? joins(&drawing->scene, &leader->line, placed)
                                 : leader->label == label) {
      return true;
    }
  }
  return false;
}
