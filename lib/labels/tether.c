#include "labels/tether.h"

#include "core/sort.h"
#include "labels/pricing.h"

/* Leaders allowed: so many, or a share of the labels. So many labels are tried for each. */
#define FEW_LEADERS 3
#define NODE_SHARE 0.1
#define EDGE_SHARE 0.05
#define TRIES 3

/* These are in points. */
#define SHORTEST 4.0
#define LONGEST 48.0
#define STAND_OFF 1.0 /* between the leader and its label's letters */
#define CLEARANCE 1.0 /* between the leader and what it passes */
#define FOOT_ROOM 2.5 /* between its foot and any rival */
#define RIVAL_ROOM                                                                                 \
  8.0 /* a label this near a rival seems to be that one's, in spite of its leader */

/* A leader is lost in a line that it meets at less than about 35 degrees. */
#define LEAST_SINE 0.57

/* Costs, on the scale of pricing.c. */
#define PER_POINT 0.004
#define CROSSING 0.08
#define ASKEW 0.05
#define BY_RIVAL 0.12
#define OVER_BORDER 0.1

static const double gaps[] = {7, 12, 18, 26, 35, 44};

typedef struct {
  ap_box box;
  ap_leader line; /* from the owner to the label */
  double cost;
} tether_t;

typedef struct {
  ap_drawing *drawing;
  ap_pricer pricer;
  ap_spots spots;
  size_t index; /* the label in hand */
  const ap_label *label;
  ap_stations stations;
  tether_t best;
} tetherer_t;

typedef struct {
  const tetherer_t *tetherer;
  const ap_point *ends;
  ap_point course;
  ap_shape shape;
  size_t crossings;
  bool blocked;
} passage_t;

static void pass_edge(passage_t *passage, const ap_obstacle *part) {
  const ap_label *label = passage->tetherer->label;
  const ap_point *ends = part->convex.points;
  bool of_edge = ap_is_edge_label(label);
  double from_foot = ap_distance(ap_nearest_on_segment(ends, passage->ends[0]), passage->ends[0]);
  bool crosses = ap_segments_cross(passage->ends, ends);
  bool steep = fabs(ap_cross(passage->course, ap_unit(ap_sub(ends[1], ends[0])))) >= LEAST_SINE;
  if (of_edge && part->owner == label->owner) {
    passage->blocked |= crosses && from_foot > CLEARANCE;
  } else if (of_edge && from_foot < FOOT_ROOM + ap_ink(part->pen)) {
    passage->blocked = true;
  } else if (ap_overlaps(&passage->shape, part->convex, CLEARANCE + part->pen / 2)) {
    passage->blocked |= !steep || ap_is_leader(passage->tetherer->drawing, part->owner);
    passage->crossings += crosses;
  }
}

static void pass_part(void *context, const ap_obstacle *part) {
  passage_t *passage = context;
  const ap_label *label = passage->tetherer->label;
  if (passage->blocked) {
    return;
  }
  if (part->kind == AP_OF_EDGE) {
    pass_edge(passage, part);
    return;
  }
  bool own =
      label->kind == AP_LABEL_NODE && part->kind == AP_OF_NODE && part->owner == label->owner;
  double room = part->kind == AP_OF_NODE ? FOOT_ROOM : CLEARANCE;
  passage->blocked =
      ap_overlaps(&passage->shape, part->convex, own ? -AP_LABEL_TOUCH : room + part->pen / 2);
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
  double sine = edge_course ? fabs(ap_cross(course, *edge_course)) : 1;
  cost += PER_POINT * length + ASKEW * (1 - sine);
  if (length < SHORTEST || length > LONGEST || sine < LEAST_SINE || cost >= tetherer->best.cost) {
    return;
  }
  ap_leader line = {{foot, ap_add(foot, ap_scale(course, length))}, 2};
  passage_t passage = {.tetherer = tetherer, .ends = line.points, .course = course};
  ap_path path = {line.points, 2};
  ap_shape_init(&passage.shape, path);
  ap_visit_near(&tetherer->pricer.surveyor, tetherer->index,
                ap_box_grown(ap_path_bounds(path), FOOT_ROOM), pass_part, &passage);
  cost += CROSSING * (double)passage.crossings;
  if (!passage.blocked && cost < tetherer->best.cost) {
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
  /* The first station along an edge depends on where the label was. */
  for (size_t i = !ap_is_end_label(label); i < tetherer->stations.count; i++) {
    const ap_station *station = &tetherer->stations.items[i];
    if (ap_box_depth(box, (ap_box){station->point, station->point}) > -LONGEST) {
      try_leader(tetherer, box, cost, station->point, &station->course);
    }
  }
}

static void try_spot(tetherer_t *tetherer, ap_spot spot) {
  const ap_label *label = tetherer->label;
  ap_survey survey = ap_survey_box(&tetherer->pricer.surveyor, tetherer->index, spot.box, spot.gap);
  /* Where it is read rightly without a leader, the label stage has already looked. */
  if (ap_hit_count(&survey) > 0 || survey.straddles || !ap_misleads(&survey, -AP_TIE)) {
    return;
  }
  double cost = spot.penalty + ap_price_of_crowding(&tetherer->pricer, spot.box, &survey) +
                BY_RIVAL * ap_max(0, 1 - survey.rival_distance / RIVAL_ROOM) +
                OVER_BORDER * survey.wrong_side;
  if (cost < tetherer->best.cost &&
      (label->orbits || ap_keeps_to_its_end(&tetherer->drawing->scene, label, spot.box))) {
    try_leaders(tetherer, spot.box, cost);
  }
}

static bool search(tetherer_t *tetherer, ap_defect defect) {
  const ap_scene *scene = &tetherer->drawing->scene;
  const ap_label *label = tetherer->label;
  ap_list_stations(scene, label, &tetherer->stations);
  tetherer->best.cost = INFINITY;
  try_spot(tetherer, (ap_spot){label->box, AP_LABEL_REACH, 0});
  bool moves = label->movable && (!label->chosen || defect == AP_COLLIDING);
  bool radial = ap_overhangs(label, &tetherer->stations);
  size_t rings = !moves ? 0 : ap_has_rings(label) ? sizeof gaps / sizeof *gaps : 1;
  for (size_t i = 0; i < rings; i++) {
    double least = PER_POINT * (gaps[i] - STAND_OFF);
    ap_ring ring = {gaps[i], 0, .coarse = ap_is_edge_label(label), .radial = radial};
    if (least < tetherer->best.cost &&
        !ap_list_spots(scene, label, &tetherer->stations, ring, &tetherer->spots)) {
      return false;
    }
    for (size_t k = 0; k < tetherer->spots.count; k++) {
      if (least + tetherer->spots.items[k].penalty < tetherer->best.cost) {
        try_spot(tetherer, tetherer->spots.items[k]);
      }
    }
  }
  return true;
}

/* How badly the label needs a leader: by the cost of its place, or 0 for not at all. */
static double need_of(tetherer_t *tetherer, size_t index, ap_defect *defect) {
  const ap_drawing *drawing = tetherer->drawing;
  const ap_label *label = &drawing->scene.labels[index];
  ap_surveyor *surveyor = &tetherer->pricer.surveyor;
  if (!drawing->labels[index].takes_leader || label->hidden ||
      !ap_has_visible_owner(drawing, label)) {
    return 0;
  }
  *defect = ap_defect_of(surveyor, index, tetherer->pricer.padding);
  if (*defect < AP_AMBIGUOUS || ap_is_tethered(surveyor, index)) {
    return 0;
  }
  ap_survey survey = ap_survey_box(surveyor, index, label->box, 1);
  double cost = ap_price_spot(&tetherer->pricer, index, (ap_spot){.box = label->box}, &survey).cost;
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
  ap_surveyor *surveyor = &tetherer->pricer.surveyor;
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
    tries -= !tetherer->label->chosen || defect == AP_COLLIDING;
    if (!search(tetherer, defect) || ap_surveyor_status(surveyor) != AP_OK) {
      return false;
    }
    if (isfinite(tetherer->best.cost)) {
      if (!ap_add_leader(drawing, tetherer->index, tetherer->best.line, false)) {
        return false;
      }
      drawing->scene.labels[tetherer->index].box = tetherer->best.box;
      ap_notice_label(surveyor, tetherer->index);
      ap_notice_leader(surveyor);
      left--;
    }
  }
  return true;
}

ap_status ap_tether_labels(ap_drawing *drawing, ap_padding padding) {
  tetherer_t tetherer = {.drawing = drawing,
                         .pricer = {.prices = ap_prices_for(AP_FEWEST_PAIRS), .padding = padding}};
  ap_surveyor *surveyor = &tetherer.pricer.surveyor;
  ap_keyed *queue = ap_new(drawing->scene.label_count, sizeof *queue);
  ap_survey_options surveying = {padding.points, false, 2 * LONGEST};
  ap_status status = queue ? ap_surveyor_init(surveyor, drawing, surveying) : AP_NO_MEMORY;
  if (status == AP_OK && !tether_worst(&tetherer, queue)) {
    status = ap_surveyor_status(surveyor) == AP_TOO_LARGE ? AP_TOO_LARGE : AP_NO_MEMORY;
  }
  ap_surveyor_free(surveyor);
  free(tetherer.spots.items);
  free(queue);
  return status;
}
