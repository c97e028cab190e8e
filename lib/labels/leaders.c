#include "labels/leaders.h"

#include "labels/leader_line.h"
#include "labels/shortlist.h"

#define MAX_LED_CANDIDATES (AP_MAX_CANDIDATES - AP_MAX_SHORTLIST)
/* Each ring round an edge gives at most so many candidates. Other labels may want the near rings,
 * so the far ones are always tried too. */
#define RING_CANDIDATES 12
/* At most so many positions of a ring are measured. */
#define RING_MEASURES 40

/* A node's label is tried in so many directions, as its leader must pass between other nodes. */
#define DIRECTIONS 60
/* It keeps so many positions in each direction, as the nearest may be wanted by another label. */
#define POSITIONS_PER_DIRECTION 3
/* A leader starts where no rival is within this many points, so that its foot is plain. */
#define FOOT_ROOM 2.5

/* A label that stays may have had a leader before coordinates were rounded or edges moved. It gets
 * one back with this share of the usual clearances. */
#define LENIENT 0.6

/* Any leader costs this much, so a position that needs none is always better. Its length adds as a
 * move does. */
#define LEADER 0.5
/* A leader would rather be 20 points longer than cross an edge, or touch a point of its clump. */
#define CROSSING (20 * AP_MOVE_COST)

typedef struct {
  ap_label_index *nearby;
  size_t index;
  const ap_label *label;
  double strictness; /* scales the least lengths, angles and clearances */
  ap_leader_freedom freedom;
  ap_position_source source;
  ap_edge_anchors feet; /* where the leader of an edge's label may start */
  ap_led_label found[MAX_LED_CANDIDATES];
  double costs[MAX_LED_CANDIDATES];
  size_t count, wanted, measures;
} leader_search_t;

/* The cost of a leader, or INFINITY. `sine` is of the angle between it and its owner. */
static double cost_of_leader(leader_search_t *search, const ap_leader *line, double sine) {
  double length = ap_leader_length(line);
  double strictness = search->strictness;
  double longest =
      search->label->kind == AP_LABEL_NODE ? AP_LONGEST_NODE_LEADER : AP_LONGEST_EDGE_LEADER;
  if (length < AP_SHORTEST_LEADER * strictness || length * strictness > longest ||
      sine < AP_LEAST_LEADER_SINE * strictness) {
    return INFINITY;
  }
  ap_leader_passage passage = ap_trace_leader(search->nearby, search->index, line, strictness);
  double dot_reach = strictness < 1                  ? INFINITY
                     : search->freedom.threads_clump ? AP_LABEL_REACH
                                                     : -1;
  return passage.blocked || (passage.dots > 0 && passage.last_dot > dot_reach)
             ? INFINITY
             : AP_MOVE_COST * length + CROSSING * (double)(passage.crossings + passage.dots);
}

/* Writes the best leader to the box, and returns its cost, or INFINITY if there is none. */
static double best_leader(leader_search_t *search, ap_box box, ap_leader *best) {
  if (search->label->kind == AP_LABEL_NODE) {
    *best = ap_leader_of_node(&search->nearby->drawing->scene, search->label, box);
    return cost_of_leader(search, best, 1);
  }
  double least = INFINITY;
  for (size_t i = 0; i < search->feet.count; i++) {
    const ap_edge_anchor *foot = &search->feet.items[i];
    ap_leader line = ap_leader_from(foot->point, box);
    double sine = fabs(ap_cross(ap_unit(ap_sub(line.points[1], line.points[0])), foot->course));
    double cost = AP_MOVE_COST * ap_leader_length(&line) < least
                      ? cost_of_leader(search, &line, sine)
                      : INFINITY;
    *best = cost < least ? line : *best;
    least = ap_min(cost, least);
  }
  return least;
}

bool ap_suits_leader(const ap_label_index *nearby, size_t label, const ap_label_measure *measure) {
  bool sound = !(ap_risks_of(nearby, label, measure, true) & ~(unsigned)AP_CRAMPED);
  return sound &&
         (measure->owner_distance > AP_LABEL_REACH + AP_RULE_MARGIN ||
          measure->rival.distance < measure->owner_distance + AP_TOUCHING - AP_RULE_MARGIN);
}

/* Keeps the position if it is sound and a leader reaches it. */
static bool try_box(leader_search_t *search, ap_box box, double gap, double cost) {
  ap_label_index *nearby = search->nearby;
  /* A label that lies against a rival is read as that one's, leader or not. */
  if (ap_is_blocked(nearby, search->index, box,
                    (ap_label_limits){.rival_room = AP_READS_TOGETHER - AP_TOUCHING}) ||
      !ap_keeps_to_its_end(&search->source.end, box)) {
    return false;
  }
  search->measures++;
  ap_led_label *led = &search->found[search->count];
  led->text = box;
  /* A node has one leader to the box, which is quicker to try than the box is to measure. */
  bool of_node = search->label->kind == AP_LABEL_NODE;
  cost += of_node ? best_leader(search, box, &led->line) : 0;
  if (isinf(cost)) {
    return false;
  }
  ap_label_measure measure = ap_measure_label(nearby, search->index, box, gap);
  if ((measure.wrong_side && !search->freedom.may_leave_side) ||
      !ap_suits_leader(nearby, search->index, &measure)) {
    return false;
  }
  cost += of_node ? 0 : best_leader(search, box, &led->line);
  search->costs[search->count] = cost + ap_cost_of_crowding(nearby, box, &measure);
  search->count += isfinite(cost) ? 1U : 0U;
  return isfinite(cost);
}

static void try_position(void *context, const ap_label_position *position) {
  leader_search_t *search = context;
  try_box(search, position->box, position->gap, position->cost);
  bool enough = search->count == search->wanted || search->measures == RING_MEASURES;
  search->source.ceiling = enough ? -INFINITY : INFINITY;
}

static void search_along_edge(leader_search_t *search) {
  static const double gaps[] = {8.5, 13, 19, 26, 35, 44, 52, AP_LONGEST_EDGE_LEADER};
  ap_position_source *source = &search->source;
  _Static_assert(RING_CANDIDATES * sizeof gaps / sizeof *gaps < MAX_LED_CANDIDATES, "they fit");
  bool radial = ap_overhangs(search->label, &source->anchors);
  size_t rings = ap_has_rings(search->label) ? sizeof gaps / sizeof *gaps : 1;
  source->anchors = search->feet;
  for (size_t i = 0; search->feet.count > 0 && i < rings; i++) {
    search->wanted = search->count + RING_CANDIDATES;
    search->measures = 0;
    source->ceiling = INFINITY;
    ap_visit_ring(source, (ap_ring){gaps[i], .coarse = true, .radial = radial});
  }
}

static void search_round_node(leader_search_t *search) {
  const ap_scene *scene = &search->nearby->drawing->scene;
  ap_point centre = scene->nodes[search->label->owner].centre;
  ap_point size = ap_box_size(search->label->box);
  double far = ap_length(ap_box_size(ap_owner_bounds(scene, search->label)));
  _Static_assert(DIRECTIONS * POSITIONS_PER_DIRECTION < MAX_LED_CANDIDATES, "they fit");
  for (int i = 0; i < DIRECTIONS; i++) {
    ap_point way = {cos(2 * AP_PI * i / DIRECTIONS), sin(2 * AP_PI * i / DIRECTIONS)};
    ap_point foot = ap_nearest_on_owner(scene, search->label, ap_add(centre, ap_scale(way, far)));
    double gap = AP_SHORTEST_LEADER + AP_TOUCHING;
    for (size_t kept = 0; kept < POSITIONS_PER_DIRECTION && gap < AP_LONGEST_NODE_LEADER;) {
      ap_box box =
          ap_box_around(ap_add(ap_add(foot, ap_scale(way, gap)), ap_lean(size, way)), size);
      bool found = try_box(search, box, gap, 0);
      kept += found;
      gap += found ? 25 + gap / 3 : 3 + gap / 12;
    }
  }
}

static void begin_search(leader_search_t *search, ap_label_index *nearby, size_t label,
                         double strictness) {
  search->nearby = nearby;
  search->index = label;
  search->label = &nearby->drawing->scene.labels[label];
  search->strictness = strictness;
  search->freedom = (ap_leader_freedom){0};
  search->count = search->measures = search->feet.count = 0;
  ap_position_source_init(&search->source, &nearby->drawing->scene, search->label,
                          search->label->box);
  search->source.visit = try_position;
  search->source.context = search;
  const ap_edge_anchors *anchors = &search->source.anchors;
  ap_label_limits limits = {
      .most_hits = 1, .avoids_nodes = true, .rival_room = FOOT_ROOM * strictness};
  /* The first anchor along an edge depends on where the label was, so a later run would lack it. */
  for (size_t i = !ap_is_end_label(search->label); i < anchors->count; i++) {
    if (!ap_is_blocked(nearby, label, (ap_box){anchors->items[i].point, anchors->items[i].point},
                       limits)) {
      search->feet.items[search->feet.count++] = anchors->items[i];
    }
  }
}

bool ap_may_take_leader(ap_label_index *nearby, size_t label) {
  const ap_drawing *drawing = nearby->drawing;
  const ap_label *placed = &drawing->scene.labels[label];
  return drawing->labels && drawing->labels[label].takes_leader && !placed->hidden &&
         ap_has_visible_owner(drawing, placed) && !ap_has_leader(nearby, label);
}

bool ap_list_led_candidates(const ap_label_costs *costs, size_t label, ap_leader_freedom freedom,
                            ap_arena *arena, ap_label_candidates *candidates) {
  leader_search_t search; /* it is large, and is not zeroed */
  begin_search(&search, costs->nearby, label, 1);
  search.freedom = freedom;
  try_box(&search, search.label->box, 0, 0);
  if (search.label->kind != AP_LABEL_NODE) {
    search_along_edge(&search);
  } else if (search.label->sides.count == 0) {
    search_round_node(&search);
  }
  ap_led_label *kept = ap_arena_new(arena, search.count, sizeof *kept);
  bool ok = kept != NULL;
  for (size_t i = 0; ok && i < search.count; i++) {
    kept[i] = search.found[i];
    ok = AP_PUSH(candidates, ap_led_candidate(&kept[i], LEADER + ap_bounded_cost(search.costs[i])));
  }
  return ok;
}

bool ap_attach_leader(ap_drawing *drawing, ap_label_index *nearby, size_t label, ap_leader line) {
  nearby->label = AP_NONE;
  return ap_add_leader(drawing, label, line, false) &&
         ap_update_ink_of(drawing, AP_OF_EDGE, drawing->scene.edge_count - 1);
}

static bool find_leader(ap_label_index *nearby, size_t label, double strictness, ap_leader *line) {
  leader_search_t search;
  begin_search(&search, nearby, label, strictness);
  ap_label_limits limits = {.rival_room = (AP_READS_TOGETHER - AP_TOUCHING) * strictness};
  return !ap_is_blocked(nearby, label, search.label->box, limits) &&
         isfinite(best_leader(&search, search.label->box, line));
}

ap_status ap_lead_fixed_labels(ap_drawing *drawing, ap_label_index *nearby,
                               ap_label_defects *defects) {
  for (size_t i = 0; i < drawing->scene.label_count && ap_label_index_status(nearby) == AP_OK;
       i++) {
    const ap_label *label = &drawing->scene.labels[i];
    ap_label_defects reasons = label->chosen ? AP_MISREAD | AP_AMBIGUOUS : AP_MISREAD;
    ap_leader line = {0};
    if ((defects[i] & reasons) && !ap_should_move(label, defects[i]) &&
        ap_may_take_leader(nearby, i) &&
        (find_leader(nearby, i, 1, &line) ||
         (label->chosen && find_leader(nearby, i, LENIENT, &line)))) {
      if (!ap_attach_leader(drawing, nearby, i, line)) {
        return AP_NO_MEMORY;
      }
      defects[i] = ap_present_defects(nearby, i, NULL);
    }
  }
  return ap_label_index_status(nearby);
}
