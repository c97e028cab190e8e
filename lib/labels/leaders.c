#include "labels/leaders.h"

#include "core/sort.h"
#include "labels/costs.h"

/* Leaders allowed: so many, or a share of the labels. So many labels are tried for each. */
#define FEW_LEADERS 6
#define NODE_SHARE 0.1
#define EDGE_SHARE 0.05
#define TRIES 2
/* Clear places that are surveyed for one label: once it has a leader, and at most. */
#define ENOUGH_SURVEYS 24
#define MOST_SURVEYS 64

/* These are in points. */
#define SHORTEST 7.0
#define LONGEST 60.0
#define STAND_OFF 1.0  /* between the leader and its label's letters */
#define CLEARANCE 1.0  /* between the leader and what it passes */
#define TEXT_ROOM 4.0  /* to seek between the leader and other text */
#define FOOT_ROOM 2.5  /* between its foot and any rival */
#define RIVAL_ROOM 9.0 /* to seek between its label and any rival; half of it is needed */

/* A leader is lost in a line that it meets at less than about 35 degrees. */
#define LEAST_SINE 0.57

/* A label that stays may have had a leader before coordinates were rounded or edges moved. It gets
 * one back on easier terms. */
#define LENIENT 0.6
/* One that is only ambiguous is better off where it is than on a poor leader. */
#define DEMANDING 1.6

/* Costs, on the scale of costs.c. */
#define PER_POINT 0.004
#define CROSSING 0.08
#define ASKEW 0.05
#define BY_RIVAL 0.12
#define OVER_BORDER 0.1

static const double gaps[] = {8.5, 13, 19, 26, 35, 44, 54};

typedef struct {
  ap_box box;
  ap_leader line; /* from the owner to the label */
  double cost;
} led_label_t;

typedef struct {
  ap_drawing *drawing;
  ap_label_costs costs;
  size_t index; /* the label in hand */
  const ap_label *label;
  ap_position_source source;
  ap_edge_anchors feet; /* the anchors where a leader may start */
  led_label_t best;
  size_t measures;
  double strictness; /* scales the least lengths, angles and clearances */
} leader_search_t;

/* How many of the run's segments the leader crosses, or INFINITY if it cannot pass. */
static double pass_run(const leader_search_t *finder, const ap_shape *leader,
                       const ap_label_obstacle *obstacle) {
  const ap_point *ends = leader->corners;
  ap_point course = ap_unit(ap_sub(ends[1], ends[0]));
  bool own = ap_is_edge_label(finder->label) && obstacle->owner == finder->label->owner;
  double room = CLEARANCE * finder->strictness + obstacle->pen / 2;
  ap_box region = ap_box_grown(ap_path_bounds((ap_path){ends, 2}), room);
  double crossings = 0;
  for (const ap_point *side = obstacle->path.points;
       side + 1 < obstacle->path.points + obstacle->path.count; side++) {
    if (!ap_boxes_meet(region, ap_segment_box(side[0], side[1])) ||
        !ap_overlaps(leader, (ap_path){side, 2}, room)) {
      continue;
    }
    bool crosses = ap_segments_cross(ends, side);
    bool steep = fabs(ap_cross(course, ap_unit(ap_sub(side[1], side[0])))) >=
                 LEAST_SINE * finder->strictness;
    if (own ? crosses && ap_distance(ap_nearest_on_segment(side, ends[0]), ends[0]) > CLEARANCE
            : !steep || ap_is_leader(finder->drawing, obstacle->owner)) {
      return INFINITY;
    }
    crossings += crosses && !own;
  }
  return crossings;
}

/* Passing close by another label is as bad as a crossing, as the leader may seem to be that one's.
 */
static double pass_solid(const leader_search_t *finder, const ap_shape *leader,
                         const ap_label_obstacle *obstacle) {
  const ap_label *label = finder->label;
  bool own = label->kind == AP_LABEL_NODE && obstacle->kind == AP_OF_NODE &&
             obstacle->owner == label->owner;
  double room = own ? -AP_LABEL_TOUCH : CLEARANCE * finder->strictness + obstacle->pen / 2;
  if (obstacle->path.count > 0) {
    return ap_overlaps(leader, obstacle->path, room) ? INFINITY : 0;
  }
  double gap =
      ap_segment_distance(obstacle->bounds, leader->corners[0], leader->corners[1], TEXT_ROOM);
  return gap < room ? INFINITY : (double)(gap < TEXT_ROOM && !own);
}

/* How many edges the leader crosses; INFINITY if it meets text, a node, an arrowhead or another
 * leader, or runs along an edge. */
static double count_crossings(leader_search_t *finder, ap_path line) {
  ap_label_index *nearby = finder->costs.nearby;
  ap_box region = ap_box_grown(ap_path_bounds(line), TEXT_ROOM);
  ap_shape leader;
  ap_shape_init(&leader, line);
  ap_look_near(nearby, finder->index, region);
  double crossings = 0;
  for (size_t i = 0; isfinite(crossings) && i < nearby->near.count; i++) {
    const ap_label_obstacle *obstacle = nearby->near.items[i];
    if (obstacle->kind != AP_OWNER_KINDS && ap_obstacle_may_meet(obstacle, region)) {
      crossings += obstacle->kind == AP_OF_EDGE ? pass_run(finder, &leader, obstacle)
                                                : pass_solid(finder, &leader, obstacle);
    }
  }
  return crossings;
}

/* Takes the label in this box, with a leader from this foot, if that is the best yet. */
static void try_leader(leader_search_t *finder, ap_box box, double cost, ap_point foot,
                       const ap_point *edge_course) {
  /* It aims at the letters, and not at an empty corner of their box. */
  ap_point size = ap_box_size(box);
  ap_box core = ap_box_grown(box, -ap_min(size.x, size.y) / 4);
  ap_point aim = ap_sub(ap_nearest_in_box(core, foot), foot);
  ap_point course = ap_unit(aim);
  ap_point away = ap_sub(ap_nearest_in_box(ap_box_grown(box, STAND_OFF), foot), foot);
  double length = ap_max(away.x != 0 ? away.x / course.x : 0, away.y != 0 ? away.y / course.y : 0);
  double strictness = finder->strictness;
  double sine = edge_course ? fabs(ap_cross(course, *edge_course)) : 1;
  cost += PER_POINT * length + ASKEW * (1 - sine);
  if (length < SHORTEST * strictness || length * strictness > LONGEST ||
      sine < LEAST_SINE * strictness || cost >= finder->best.cost) {
    return;
  }
  ap_leader line = {{foot, ap_add(foot, ap_scale(course, length))}, 2};
  cost += CROSSING * count_crossings(finder, (ap_path){line.points, 2});
  if (cost < finder->best.cost) {
    finder->best = (led_label_t){box, line, cost};
  }
}

/* Leaders depend only on the box, so a later run that keeps the label finds its leader again. */
static void try_leaders(leader_search_t *finder, ap_box box, double cost) {
  const ap_scene *scene = &finder->drawing->scene;
  const ap_label *label = finder->label;
  if (label->kind == AP_LABEL_NODE) {
    ap_point facing = ap_nearest_in_box(box, scene->nodes[label->owner].centre);
    try_leader(finder, box, cost, ap_nearest_on_owner(scene, label, facing), NULL);
  }
  for (size_t i = 0; i < finder->feet.count; i++) {
    const ap_edge_anchor *foot = &finder->feet.items[i];
    double gap = -ap_box_depth(box, (ap_box){foot->point, foot->point}) - STAND_OFF;
    if (gap * finder->strictness <= LONGEST && cost + PER_POINT * gap < finder->best.cost) {
      try_leader(finder, box, cost, foot->point, &foot->course);
    }
  }
}

/* A leader starts where its edge runs alone. */
static void list_feet(leader_search_t *finder) {
  const ap_edge_anchors *anchors = &finder->source.anchors;
  ap_label_limits limits = {
      .most_hits = 1, .avoids_nodes = true, .rival_room = FOOT_ROOM * finder->strictness};
  finder->feet.count = 0;
  /* The first anchor along an edge depends on where the label was. */
  for (size_t i = !ap_is_end_label(finder->label); i < anchors->count; i++) {
    ap_box foot = {anchors->items[i].point, anchors->items[i].point};
    if (!ap_is_blocked(finder->costs.nearby, finder->index, foot, limits)) {
      finder->feet.items[finder->feet.count++] = anchors->items[i];
    }
  }
}

static void try_position(void *context, const ap_label_position *position) {
  leader_search_t *finder = context;
  const ap_label *label = finder->label;
  ap_label_index *nearby = finder->costs.nearby;
  ap_label_limits limits = {.rival_room = RIVAL_ROOM / 2 * finder->strictness};
  if (ap_is_blocked(nearby, finder->index, position->box, limits) ||
      !ap_keeps_to_its_end(&finder->drawing->scene, label, position->box)) {
    return;
  }
  ap_label_measure measure = ap_measure_label(nearby, finder->index, position->box, position->gap);
  /* Where it is read rightly without a leader, the label stage has already looked. */
  if (ap_hit_count(&measure) == 0 && !measure.straddles && ap_misleads(&measure, -AP_EVEN)) {
    double cost = position->cost + ap_cost_of_crowding(&finder->costs, position->box, &measure) +
                  BY_RIVAL * ap_max(0, 1 - measure.rival_distance / RIVAL_ROOM) +
                  OVER_BORDER * measure.wrong_side;
    try_leaders(finder, position->box, cost);
  }
  finder->measures++;
  bool enough = finder->measures >= (isfinite(finder->best.cost) ? ENOUGH_SURVEYS : MOST_SURVEYS);
  finder->source.ceiling = enough ? -INFINITY : finder->best.cost - PER_POINT * position->gap;
}

static void search(leader_search_t *finder, ap_defect defect, double strictness) {
  const ap_label *label = finder->label;
  ap_position_source *source = &finder->source;
  ap_position_source_init(source, &finder->drawing->scene, label);
  finder->strictness = strictness;
  list_feet(finder);
  finder->best.cost = INFINITY;
  finder->measures = 0;
  if (ap_is_edge_label(label) && finder->feet.count == 0) {
    return;
  }
  try_position(finder, &(ap_label_position){label->box, 0, 0});
  bool moves = label->movable && (!label->chosen || defect == AP_COLLIDING);
  bool radial = ap_overhangs(label, &source->anchors);
  size_t rings = !moves ? 0 : ap_has_rings(label) ? sizeof gaps / sizeof *gaps : 1;
  source->anchors = finder->feet;
  for (size_t i = 0; i < rings; i++) {
    ap_visit_ring(source,
                  (ap_ring){gaps[i], 0, .coarse = ap_is_edge_label(label), .radial = radial});
  }
}

/* How badly the label needs a leader: by the cost of its place, or 0 for not at all. */
static double need_of(leader_search_t *finder, size_t index, ap_defect *defect) {
  const ap_drawing *drawing = finder->drawing;
  const ap_label *label = &drawing->scene.labels[index];
  ap_label_index *nearby = finder->costs.nearby;
  if (!drawing->labels[index].takes_leader || label->hidden ||
      !ap_has_visible_owner(drawing, label)) {
    return 0;
  }
  *defect = ap_defect_of(nearby, index);
  if (*defect < AP_AMBIGUOUS || ap_has_leader(nearby, index)) {
    return 0;
  }
  ap_label_measure measure = ap_measure_label(nearby, index, label->box, 1);
  double cost =
      ap_cost_position(&finder->costs, index, &(ap_label_position){.box = label->box}, &measure)
          .cost;
  /* One that was left far out by an earlier run gets its leader back before any other. */
  return label->chosen && *defect != AP_COLLIDING ? INFINITY : cost;
}

static size_t allowance(const ap_scene *scene) {
  double share = 0;
  for (size_t i = 0; i < scene->label_count; i++) {
    const ap_label *label = &scene->labels[i];
    share += label->kind == AP_LABEL_NODE ? NODE_SHARE : EDGE_SHARE * ap_is_edge_label(label);
  }
  return (size_t)ap_max(FEW_LEADERS, share + 1e-9);
}

static bool lead_worst(leader_search_t *finder, ap_keyed *queue) {
  ap_drawing *drawing = finder->drawing;
  ap_label_index *nearby = finder->costs.nearby;
  ap_defect defect = AP_SOUND;
  size_t count = 0;
  for (size_t i = 0; i < drawing->scene.label_count; i++) {
    queue[count] = (ap_keyed){-need_of(finder, i, &defect), i};
    count += queue[count].key < 0;
  }
  ap_sort_keyed(queue, count);
  size_t left = allowance(&drawing->scene);
  size_t tries = TRIES * left;
  for (size_t i = 0; i < count && left > 0 && tries > 0; i++) {
    finder->index = queue[i].id;
    finder->label = &drawing->scene.labels[queue[i].id];
    if (need_of(finder, finder->index, &defect) == 0) { /* another has moved off it */
      continue;
    }
    bool kept = finder->label->chosen && defect != AP_COLLIDING;
    tries -= !kept;
    search(finder, defect, defect == AP_AMBIGUOUS && !kept ? DEMANDING : 1);
    if (kept && isinf(finder->best.cost)) {
      search(finder, defect, LENIENT);
    }
    if (ap_label_index_status(nearby) != AP_OK) {
      return false;
    }
    if (isfinite(finder->best.cost)) {
      if (!ap_add_leader(drawing, finder->index, finder->best.line, false)) {
        return false;
      }
      drawing->scene.labels[finder->index].box = finder->best.box;
      ap_set_down_label(nearby, finder->index);
      ap_notice_leader(nearby);
      left--;
    }
  }
  return true;
}

ap_status ap_add_label_leaders(ap_drawing *drawing, ap_label_index *nearby) {
  leader_search_t finder = {.drawing = drawing,
                            .costs = ap_label_costs_of(nearby, AP_FEWEST_PAIRS),
                            .source = {.visit = try_position, .context = &finder}};
  ap_keyed *queue = ap_new(drawing->scene.label_count, sizeof *queue);
  bool ok = queue && lead_worst(&finder, queue);
  free(queue);
  return ok ? AP_OK : ap_label_index_status(nearby) == AP_TOO_LARGE ? AP_TOO_LARGE : AP_NO_MEMORY;
}
