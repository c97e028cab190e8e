#include "labels/tether.h"

#include "core/sort.h"
#include "labels/pricing.h"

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

/* Costs, on the scale of pricing.c. */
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
} tether_t;

typedef struct {
  ap_drawing *drawing;
  ap_pricer pricer;
  size_t index; /* the label in hand */
  const ap_label *label;
  ap_spotter spotter;
  ap_stations feet; /* the stations where a leader may start */
  tether_t best;
  size_t surveys;
  double strictness; /* scales the least lengths, angles and clearances */
} tetherer_t;

/* How many of the run's segments the leader crosses, or INFINITY if it cannot pass. */
static double pass_run(const tetherer_t *tetherer, const ap_shape *leader, const ap_part *part) {
  const ap_point *ends = leader->corners;
  ap_point course = ap_unit(ap_sub(ends[1], ends[0]));
  bool own = ap_is_edge_label(tetherer->label) && part->owner == tetherer->label->owner;
  double room = CLEARANCE * tetherer->strictness + part->pen / 2;
  ap_box region = ap_box_grown(ap_path_bounds((ap_path){ends, 2}), room);
  double crossings = 0;
  for (const ap_point *side = part->path.points; side + 1 < part->path.points + part->path.count;
       side++) {
    if (!ap_boxes_meet(region, ap_segment_box(side[0], side[1])) ||
        !ap_overlaps(leader, (ap_path){side, 2}, room)) {
      continue;
    }
    bool crosses = ap_segments_cross(ends, side);
    bool steep = fabs(ap_cross(course, ap_unit(ap_sub(side[1], side[0])))) >=
                 LEAST_SINE * tetherer->strictness;
    if (own ? crosses && ap_distance(ap_nearest_on_segment(side, ends[0]), ends[0]) > CLEARANCE
            : !steep || ap_is_leader(tetherer->drawing, part->owner)) {
      return INFINITY;
    }
    crossings += crosses && !own;
  }
  return crossings;
}

/* Passing close by another label is as bad as a crossing, as the leader may seem to be that one's.
 */
static double pass_solid(const tetherer_t *tetherer, const ap_shape *leader, const ap_part *part) {
  const ap_label *label = tetherer->label;
  bool own =
      label->kind == AP_LABEL_NODE && part->kind == AP_OF_NODE && part->owner == label->owner;
  double room = own ? -AP_LABEL_TOUCH : CLEARANCE * tetherer->strictness + part->pen / 2;
  if (part->path.count > 0) {
    return ap_overlaps(leader, part->path, room) ? INFINITY : 0;
  }
  double gap = ap_segment_distance(part->bounds, leader->corners[0], leader->corners[1], TEXT_ROOM);
  return gap < room ? INFINITY : (double)(gap < TEXT_ROOM && !own);
}

/* How many edges the leader crosses; INFINITY if it meets text, a node, an arrowhead or another
 * leader, or runs along an edge. */
static double count_crossings(tetherer_t *tetherer, ap_path line) {
  ap_surveyor *surveyor = tetherer->pricer.surveyor;
  ap_box region = ap_box_grown(ap_path_bounds(line), TEXT_ROOM);
  ap_shape leader;
  ap_shape_init(&leader, line);
  ap_look_near(surveyor, tetherer->index, region);
  double crossings = 0;
  for (size_t i = 0; isfinite(crossings) && i < surveyor->near.count; i++) {
    const ap_part *part = surveyor->near.items[i];
    if (part->kind != AP_OWNER_KINDS && ap_part_may_meet(part, region)) {
      crossings += part->kind == AP_OF_EDGE ? pass_run(tetherer, &leader, part)
                                            : pass_solid(tetherer, &leader, part);
    }
  }
  return crossings;
}

/* Takes the label in this box, with a leader from this foot, if that is the best yet. */
static void try_leader(tetherer_t *tetherer, ap_box box, double cost, ap_point foot,
                       const ap_point *edge_course) {
  /* It aims at the letters, and not at an empty corner of their box. */
  ap_point size = ap_box_size(box);
  ap_box core = ap_box_grown(box, -ap_min(size.x, size.y) / 4);
  ap_point aim = ap_sub(ap_nearest_in_box(core, foot), foot);
  ap_point course = ap_unit(aim);
  ap_point away = ap_sub(ap_nearest_in_box(ap_box_grown(box, STAND_OFF), foot), foot);
  double length = ap_max(away.x != 0 ? away.x / course.x : 0, away.y != 0 ? away.y / course.y : 0);
  double strictness = tetherer->strictness;
  double sine = edge_course ? fabs(ap_cross(course, *edge_course)) : 1;
  cost += PER_POINT * length + ASKEW * (1 - sine);
  if (length < SHORTEST * strictness || length * strictness > LONGEST ||
      sine < LEAST_SINE * strictness || cost >= tetherer->best.cost) {
    return;
  }
  ap_leader line = {{foot, ap_add(foot, ap_scale(course, length))}, 2};
  cost += CROSSING * count_crossings(tetherer, (ap_path){line.points, 2});
  if (cost < tetherer->best.cost) {
    tetherer->best = (tether_t){box, line, cost};
  }
}

/* Leaders depend only on the box, so a later run that keeps the label finds its leader again. */
static void try_leaders(tetherer_t *tetherer, ap_box box, double cost) {
  const ap_scene *scene = &tetherer->drawing->scene;
  const ap_label *label = tetherer->label;
  if (label->kind == AP_LABEL_NODE) {
    ap_point facing = ap_nearest_in_box(box, scene->nodes[label->owner].centre);
    try_leader(tetherer, box, cost, ap_nearest_on_owner(scene, label, facing), NULL);
  }
  for (size_t i = 0; i < tetherer->feet.count; i++) {
    const ap_station *foot = &tetherer->feet.items[i];
    double gap = -ap_box_depth(box, (ap_box){foot->point, foot->point}) - STAND_OFF;
    if (gap * tetherer->strictness <= LONGEST && cost + PER_POINT * gap < tetherer->best.cost) {
      try_leader(tetherer, box, cost, foot->point, &foot->course);
    }
  }
}

/* A leader starts where its edge runs alone. */
static void list_feet(tetherer_t *tetherer) {
  const ap_stations *stations = &tetherer->spotter.stations;
  ap_limits limits = {
      .most_hits = 1, .avoids_nodes = true, .rival_room = FOOT_ROOM * tetherer->strictness};
  tetherer->feet.count = 0;
  /* The first station along an edge depends on where the label was. */
  for (size_t i = !ap_is_end_label(tetherer->label); i < stations->count; i++) {
    ap_box foot = {stations->items[i].point, stations->items[i].point};
    if (!ap_is_blocked(tetherer->pricer.surveyor, tetherer->index, foot, limits)) {
      tetherer->feet.items[tetherer->feet.count++] = stations->items[i];
    }
  }
}

static void try_spot(void *context, const ap_spot *spot) {
  tetherer_t *tetherer = context;
  const ap_label *label = tetherer->label;
  ap_surveyor *surveyor = tetherer->pricer.surveyor;
  ap_limits limits = {.rival_room = RIVAL_ROOM / 2 * tetherer->strictness};
  if (ap_is_blocked(surveyor, tetherer->index, spot->box, limits) ||
      !ap_keeps_to_its_end(&tetherer->drawing->scene, label, spot->box)) {
    return;
  }
  ap_survey survey = ap_survey_box(surveyor, tetherer->index, spot->box, spot->gap);
  /* Where it is read rightly without a leader, the label stage has already looked. */
  if (ap_hit_count(&survey) == 0 && !survey.straddles && ap_misleads(&survey, -AP_EVEN)) {
    double cost = spot->penalty + ap_price_of_crowding(&tetherer->pricer, spot->box, &survey) +
                  BY_RIVAL * ap_max(0, 1 - survey.rival_distance / RIVAL_ROOM) +
                  OVER_BORDER * survey.wrong_side;
    try_leaders(tetherer, spot->box, cost);
  }
  tetherer->surveys++;
  bool enough =
      tetherer->surveys >= (isfinite(tetherer->best.cost) ? ENOUGH_SURVEYS : MOST_SURVEYS);
  tetherer->spotter.ceiling = enough ? -INFINITY : tetherer->best.cost - PER_POINT * spot->gap;
}

static void search(tetherer_t *tetherer, ap_defect defect, double strictness) {
  const ap_label *label = tetherer->label;
  ap_spotter *spotter = &tetherer->spotter;
  ap_spotter_init(spotter, &tetherer->drawing->scene, label);
  tetherer->strictness = strictness;
  list_feet(tetherer);
  tetherer->best.cost = INFINITY;
  tetherer->surveys = 0;
  if (ap_is_edge_label(label) && tetherer->feet.count == 0) {
    return;
  }
  try_spot(tetherer, &(ap_spot){label->box, 0, 0});
  bool moves = label->movable && (!label->chosen || defect == AP_COLLIDING);
  bool radial = ap_overhangs(label, &spotter->stations);
  size_t rings = !moves ? 0 : ap_has_rings(label) ? sizeof gaps / sizeof *gaps : 1;
  spotter->stations = tetherer->feet;
  for (size_t i = 0; i < rings; i++) {
    ap_visit_ring(spotter,
                  (ap_ring){gaps[i], 0, .coarse = ap_is_edge_label(label), .radial = radial});
  }
}

/* How badly the label needs a leader: by the cost of its place, or 0 for not at all. */
static double need_of(tetherer_t *tetherer, size_t index, ap_defect *defect) {
  const ap_drawing *drawing = tetherer->drawing;
  const ap_label *label = &drawing->scene.labels[index];
  ap_surveyor *surveyor = tetherer->pricer.surveyor;
  if (!drawing->labels[index].takes_leader || label->hidden ||
      !ap_has_visible_owner(drawing, label)) {
    return 0;
  }
  *defect = ap_defect_of(surveyor, index);
  if (*defect < AP_AMBIGUOUS || ap_is_tethered(surveyor, index)) {
    return 0;
  }
  ap_survey survey = ap_survey_box(surveyor, index, label->box, 1);
  double cost =
      ap_price_spot(&tetherer->pricer, index, &(ap_spot){.box = label->box}, &survey).cost;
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

static bool tether_worst(tetherer_t *tetherer, ap_keyed *queue) {
  ap_drawing *drawing = tetherer->drawing;
  ap_surveyor *surveyor = tetherer->pricer.surveyor;
  ap_defect defect = AP_SOUND;
  size_t count = 0;
  for (size_t i = 0; i < drawing->scene.label_count; i++) {
    queue[count] = (ap_keyed){-need_of(tetherer, i, &defect), i};
    count += queue[count].key < 0;
  }
  ap_sort_keyed(queue, count);
  size_t left = allowance(&drawing->scene);
  size_t tries = TRIES * left;
  for (size_t i = 0; i < count && left > 0 && tries > 0; i++) {
    tetherer->index = queue[i].id;
    tetherer->label = &drawing->scene.labels[queue[i].id];
    if (need_of(tetherer, tetherer->index, &defect) == 0) { /* another has moved off it */
      continue;
    }
    bool kept = tetherer->label->chosen && defect != AP_COLLIDING;
    tries -= !kept;
    search(tetherer, defect, defect == AP_AMBIGUOUS && !kept ? DEMANDING : 1);
    if (kept && isinf(tetherer->best.cost)) {
      search(tetherer, defect, LENIENT);
    }
    if (ap_surveyor_status(surveyor) != AP_OK) {
      return false;
    }
    if (isfinite(tetherer->best.cost)) {
      if (!ap_add_leader(drawing, tetherer->index, tetherer->best.line, false)) {
        return false;
      }
      drawing->scene.labels[tetherer->index].box = tetherer->best.box;
      ap_set_down_label(surveyor, tetherer->index);
      ap_notice_leader(surveyor);
      left--;
    }
  }
  return true;
}

ap_status ap_tether_labels(ap_drawing *drawing, ap_surveyor *surveyor) {
  tetherer_t tetherer = {.drawing = drawing,
                         .pricer = ap_pricer_of(surveyor, AP_FEWEST_PAIRS),
                         .spotter = {.visit = try_spot, .context = &tetherer}};
  ap_keyed *queue = ap_new(drawing->scene.label_count, sizeof *queue);
  bool ok = queue && tether_worst(&tetherer, queue);
  free(queue);
  return ok ? AP_OK : ap_surveyor_status(surveyor) == AP_TOO_LARGE ? AP_TOO_LARGE : AP_NO_MEMORY;
}
