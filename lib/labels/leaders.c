#include "labels/leaders.h"

#include "core/sort.h"
#include "labels/costs.h"
#include "labels/fan.h"
#include "labels/leader_line.h"

/* Many leaders are clutter in themselves. A drawing gets six, or a tenth of its labels if that is
 * more. The search gives up after failing on as many again. */
#define FEW_LEADERS 6
#define LABELS_PER_LEADER 10
/* Clear positions that are measured for one label: once it has a leader, and at most. */
#define ENOUGH_MEASURES 24
#define MOST_MEASURES 96

/* The eye loses a lone leader that is longer than this, in points. */
#define LONGEST 60.0
/* A leader starts where no rival is within this many points, so that its foot is plain. */
#define FOOT_ROOM 2.5

/* A label that stays may have had a leader before coordinates were rounded or edges moved. It gets
 * one back with this share of the usual clearances. */
#define LENIENT 0.6

/* A leader costs its length in points. Crossing an edge is as bad as this many more, */
#define CROSSING 20.0
/* and so is meeting its own edge at a shallow angle, at the worst. */
#define ASKEW 30.0

/* The distances from its owner at which a label is tried. */
static const double gaps[] = {8.5, 13, 19, 26, 35, 44, 54};

typedef struct {
  ap_drawing *drawing;
  ap_label_index *nearby;
  size_t index; /* the label in hand */
  const ap_label *label;
  bool stays; /* it keeps its position, and only seeks a leader */
  ap_position_source source;
  ap_edge_anchors feet; /* where a leader may start */
  size_t measures;
  double strictness; /* scales the least lengths, angles and clearances */
  struct {
    ap_box box;
    ap_leader line;
    double cost;
  } best;
} leader_search_t;

/* Takes the label in this box with this leader, if that is the best yet. `sine` is of the angle
 * between the leader and its owner. */
static void try_leader(leader_search_t *search, ap_box box, double cost, ap_leader line,
                       double sine) {
  double length = ap_leader_length(&line);
  double strictness = search->strictness;
  bool of_fan = strictness < 1 && search->label->kind == AP_LABEL_NODE;
  cost += length + ASKEW * (1 - sine);
  if (length < AP_SHORTEST_LEADER * strictness || sine < AP_LEAST_SINE * strictness ||
      length > (of_fan ? AP_LONGEST_FAN_LEADER : LONGEST) / strictness ||
      cost >= search->best.cost) {
    return;
  }
  ap_leader_passage passage = ap_trace_leader(search->nearby, search->index, &line, strictness);
  cost += CROSSING * (double)passage.crossings;
  if (!passage.blocked && (passage.dots == 0 || of_fan) && cost < search->best.cost) {
    search->best.box = box;
    search->best.line = line;
    search->best.cost = cost;
  }
}

static void try_leaders(leader_search_t *search, ap_box box, double cost) {
  if (search->label->kind == AP_LABEL_NODE) {
    try_leader(search, box, cost, ap_leader_of_node(&search->drawing->scene, search->label, box),
               1);
  }
  for (size_t i = 0; i < search->feet.count; i++) {
    const ap_edge_anchor *foot = &search->feet.items[i];
    double gap = -ap_box_depth(box, (ap_box){foot->point, foot->point}) - AP_TOUCHING;
    if (gap * search->strictness <= LONGEST && cost + gap < search->best.cost) {
      ap_leader line = ap_leader_from(foot->point, box);
      ap_point course = ap_unit(ap_sub(line.points[1], line.points[0]));
      try_leader(search, box, cost, line, fabs(ap_cross(course, foot->course)));
    }
  }
}

static void list_feet(leader_search_t *search) {
  const ap_edge_anchors *anchors = &search->source.anchors;
  ap_label_limits limits = {
      .most_hits = 1, .avoids_nodes = true, .rival_room = FOOT_ROOM * search->strictness};
  search->feet.count = 0;
  /* The first anchor along an edge depends on where the label was, so a later run would lack it. */
  for (size_t i = !ap_is_end_label(search->label); i < anchors->count; i++) {
    ap_box foot = {anchors->items[i].point, anchors->items[i].point};
    if (!ap_is_blocked(search->nearby, search->index, foot, limits)) {
      search->feet.items[search->feet.count++] = anchors->items[i];
    }
  }
}

static void try_position(void *context, const ap_label_position *position) {
  leader_search_t *search = context;
  ap_label_index *nearby = search->nearby;
  /* A label that lies against a rival is read as that one's, leader or not. */
  ap_label_limits limits = {.rival_room = AP_READS_TOGETHER * search->strictness * 0.9};
  if (ap_is_blocked(nearby, search->index, position->box, limits) ||
      !ap_keeps_to_its_end(&search->drawing->scene, search->label, position->box)) {
    return;
  }
  ap_label_measure measure = ap_measure_label(nearby, search->index, position->box, position->gap);
  bool sound = !(ap_risks_of(nearby, search->index, &measure, true) & ~(unsigned)AP_CRAMPED);
  /* Only a label that is unclear without its leader gets it back in a later run. */
  bool needs_it =
      ap_defects_of(nearby, search->index, &measure, false) & (AP_MISREAD | AP_AMBIGUOUS);
  if (needs_it && (sound || search->stays)) {
    double cost = position->cost / 4 + ap_cost_of_crowding(nearby, position->box, &measure);
    try_leaders(search, position->box, cost / AP_MOVE_COST + CROSSING * measure.wrong_side);
  }
  search->measures++;
  bool enough = search->measures >= (isfinite(search->best.cost) ? ENOUGH_MEASURES : MOST_MEASURES);
  search->source.ceiling = enough || search->best.cost < position->gap ? -INFINITY : INFINITY;
}

static void seek_leader(leader_search_t *search, double strictness) {
  const ap_label *label = search->label;
  ap_position_source *source = &search->source;
  ap_position_source_init(source, &search->drawing->scene, label, label->box);
  search->strictness = strictness;
  list_feet(search);
  search->best.cost = INFINITY;
  search->measures = 0;
  if (ap_is_edge_label(label) && search->feet.count == 0) {
    return;
  }
  try_position(search, &(ap_label_position){label->box, 0, 0});
  bool radial = ap_overhangs(label, &source->anchors);
  size_t rings = search->stays ? 0 : ap_has_rings(label) ? sizeof gaps / sizeof *gaps : 1;
  source->anchors = search->feet;
  for (size_t i = 0; i < rings; i++) {
    ap_visit_ring(source, (ap_ring){gaps[i], .coarse = ap_is_edge_label(label), .radial = radial});
  }
}

/* Whether the label's position was chosen, perhaps by an earlier run that gave it a leader. */
static bool is_kept(const ap_label *label, ap_label_defects defects) {
  return label->chosen && !(defects & AP_COLLIDES);
}

/* How badly the label needs a leader, or 0 for not at all. */
static double need_of(leader_search_t *search, size_t index, ap_label_defects *defects) {
  const ap_drawing *drawing = search->drawing;
  const ap_label *label = &drawing->scene.labels[index];
  if (!drawing->labels[index].takes_leader || label->hidden ||
      !ap_has_visible_owner(drawing, label) || ap_has_leader(search->nearby, index)) {
    return 0;
  }
  ap_label_measure measure;
  *defects = ap_present_defects(search->nearby, index, &measure);
  if (is_kept(label, *defects)) {
    return *defects & (AP_MISREAD | AP_AMBIGUOUS) ? INFINITY : 0;
  }
  ap_label_costs costs = ap_label_costs_of(search->nearby, AP_FEWEST_PAIRS);
  return *defects & (AP_COLLIDES | AP_MISREAD)
             ? ap_candidate_of(&costs, label->box, &measure, *defects).cost
             : 0;
}

static bool lead_worst(leader_search_t *search, const ap_label_defects *known, ap_keyed *queue) {
  ap_drawing *drawing = search->drawing;
  ap_label_defects defects = 0;
  size_t count = 0;
  for (size_t i = 0; i < drawing->scene.label_count; i++) {
    queue[count] = (ap_keyed){known[i] ? -need_of(search, i, &defects) : 0, i};
    count += queue[count].key < 0;
  }
  ap_sort_keyed(queue, count);
  size_t share = drawing->scene.label_count / LABELS_PER_LEADER;
  size_t left = share > FEW_LEADERS ? share : FEW_LEADERS;
  size_t tries = 2 * left;
  for (size_t i = 0; i < count && left > 0 && tries > 0; i++) {
    search->index = queue[i].id;
    search->label = &drawing->scene.labels[queue[i].id];
    if (need_of(search, search->index, &defects) == 0) { /* another has moved off it */
      continue;
    }
    bool kept = is_kept(search->label, defects);
    search->stays = kept || !search->label->movable;
    seek_leader(search, 1);
    if (kept && isinf(search->best.cost)) {
      seek_leader(search, LENIENT);
    }
    bool found = isfinite(search->best.cost);
    if (ap_label_index_status(search->nearby) != AP_OK ||
        (found && !ap_lead_label(drawing, search->nearby, search->index, search->best.box,
                                 search->best.line))) {
      return false;
    }
    tries -= !kept;
    left -= found && !kept;
  }
  return true;
}

ap_status ap_add_label_leaders(ap_drawing *drawing, ap_label_index *nearby,
                               const ap_label_defects *defects, const ap_label *given) {
  leader_search_t search = {
      .drawing = drawing, .nearby = nearby, .source = {.visit = try_position, .context = &search}};
  ap_keyed *queue = ap_new(drawing->scene.label_count, sizeof *queue);
  bool *untouched = ap_new(drawing->scene.label_count, sizeof *untouched);
  for (size_t i = 0; untouched && i < drawing->scene.label_count; i++) {
    untouched[i] =
        !defects[i] && ap_distance(given[i].box.min, drawing->scene.labels[i].box.min) == 0;
  }
  bool ok = queue && untouched && ap_fan_out_clumps(drawing, nearby, defects, untouched) &&
            lead_worst(&search, defects, queue);
  free(queue);
  free(untouched);
  return ok                                              ? ap_label_index_status(nearby)
         : ap_label_index_status(nearby) == AP_TOO_LARGE ? AP_TOO_LARGE
                                                         : AP_NO_MEMORY;
}
