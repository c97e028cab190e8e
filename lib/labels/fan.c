#include "labels/fan.h"

#include "labels/leader_line.h"
#include "labels/leaders.h"

/* Fewer labels than this get leaders one by one. */
#define LEAST_MEMBERS 4
/* So do fewer than this, unless their nodes all lie within the length of one label. */
#define LEAST_SPREAD_MEMBERS 6
/* More labels than this would make a fan that nobody can follow. */
#define MOST_MEMBERS 48
/* So many pairs of arcs are tried, each with one more row and another width than the last. */
#define TRIES 5
/* A row that something blocks is tried so many steps further out, each of a line's height. */
#define STEPS_OUT 3
/* An ejection chain has so many steps to place one label. */
#define CHAIN_STEPS 300
/* No leader of a fan is longer, in points. A later run would not find a longer one again. */
#define LONGEST 200.0
/* The cost of a leader of that length, and also of each other point that a leader touches. */
#define LONGEST_COST 0.2

typedef struct {
  ap_drawing *drawing;
  ap_label_index *nearby;
  ap_label_defects *defects;

  bool *visited;           /* by label */
  ap_ids members;          /* labels: those that have no room come first */
  size_t needy;            /* how many have no room */
  ap_box clump;            /* round the members' nodes */
  ap_conflict_graph graph; /* a feature for each member, whose first candidate is where it is */
  ap_arena leaders;        /* those of the candidates */
} label_fan_t;

static bool may_join(const label_fan_t *fan, size_t index) {
  const ap_label *label = &fan->drawing->scene.labels[index];
  return label->kind == AP_LABEL_NODE && label->movable && !label->hidden && !label->chosen &&
         label->sides.count == 0 && fan->drawing->labels[index].takes_leader &&
         !fan->visited[index] && ap_has_visible_owner(fan->drawing, label);
}

static bool has_no_room(const label_fan_t *fan, size_t index) {
  return fan->defects[index] & (AP_COLLIDES | AP_MISREAD);
}

static ap_box node_of(const label_fan_t *fan, size_t index) {
  return ap_owner_bounds(&fan->drawing->scene, &fan->drawing->scene.labels[index]);
}

/* Adds the labels, with room or without, whose nodes meet the region. */
static bool gather(label_fan_t *fan, ap_box region, bool needy) {
  ap_label_index *nearby = fan->nearby;
  ap_find_labels(nearby, ap_box_grown(region, AP_LABEL_REACH));
  bool ok = true;
  for (size_t i = 0; ok && i < nearby->found.count; i++) {
    uint32_t index = nearby->found.items[i];
    if (may_join(fan, index) && has_no_room(fan, index) == needy &&
        ap_boxes_meet(region, node_of(fan, index))) {
      fan->visited[index] = true;
      fan->clump = ap_box_union(fan->clump, node_of(fan, index));
      ok = AP_PUSH(&fan->members, index);
    }
  }
  return ok;
}

/* Nodes are of one clump if at most a label's length lies between them. The labels round its rim
 * have room, but stand in the way of the leaders. A clump too small for a fan has no members. */
static bool gather_clump(label_fan_t *fan, size_t seed) {
  double longest = 0;
  fan->members.count = 0;
  fan->clump = node_of(fan, seed);
  fan->visited[seed] = true;
  bool ok = AP_PUSH(&fan->members, (uint32_t)seed);
  for (size_t i = 0; ok && i < fan->members.count; i++) {
    size_t index = fan->members.items[i];
    ap_point size = ap_box_size(fan->drawing->scene.labels[index].box);
    ok = gather(fan, ap_box_grown(node_of(fan, index), ap_min(size.x, AP_LABEL_REACH)), true);
    longest = ap_max(longest, size.x);
  }
  ap_point spread = ap_box_size(fan->clump);
  size_t least = ap_max(spread.x, spread.y) <= longest ? LEAST_MEMBERS : LEAST_SPREAD_MEMBERS;
  fan->needy = fan->members.count = fan->members.count < least ? 0 : fan->members.count;
  return ok &&
         (fan->needy == 0 || gather(fan, ap_box_grown(fan->clump, 2 * AP_LABEL_REACH), false));
}

/* Returns the cost of the label with the middle of its inner side at `point`, or INFINITY. */
static double cost_in_row(const label_fan_t *fan, size_t index, ap_point point, double side,
                          ap_led_label *led) {
  const ap_scene *scene = &fan->drawing->scene;
  ap_point size = ap_box_size(scene->labels[index].box);
  led->text = ap_box_around((ap_point){point.x + side * size.x / 2, point.y}, size);
  led->line = ap_leader_of_node(scene, &scene->labels[index], led->text);
  double length = ap_leader_length(&led->line);
  if (length < AP_SHORTEST_LEADER || length > LONGEST ||
      ap_is_blocked(fan->nearby, index, led->text,
                    (ap_label_limits){.rival_room = AP_READS_TOGETHER})) {
    return INFINITY;
  }
  ap_leader_passage passage = ap_trace_leader(fan->nearby, index, &led->line, 1);
  if (passage.blocked) {
    return INFINITY;
  }
  ap_label_measure measure = ap_measure_label(fan->nearby, index, led->text, length);
  return ap_suits_leader(fan->nearby, index, &measure)
             ? LONGEST_COST * (length / LONGEST + ap_min((double)passage.dots, 3))
             : INFINITY;
}

/* The rows of both arcs lie on an ellipse round the clump. */
typedef struct {
  size_t rows;   /* on each side */
  double pitch;  /* from row to row */
  ap_point half; /* of the ellipse's size */
} arcs_t;

/* The ellipse is `scale` times as wide as the least that holds the clump and the rows. */
static arcs_t arcs_round(const label_fan_t *fan, size_t rows, double scale) {
  double pitch = 0;
  for (size_t m = 0; m < fan->members.count; m++) {
    pitch = ap_max(pitch, ap_box_size(fan->drawing->scene.labels[fan->members.items[m]].box).y);
  }
  pitch += AP_READS_TOGETHER + 2 * AP_RULE_MARGIN;
  ap_point half = ap_scale(ap_box_size(ap_box_grown(fan->clump, 2 * AP_SHORTEST_LEADER)), 0.5);
  half.y = ap_max(half.y, pitch * (double)(rows + 1) / 2);
  half.x = scale * ap_max(half.x, half.y / 2);
  return (arcs_t){rows, pitch, half};
}

static bool add_member(label_fan_t *fan, size_t member, const arcs_t *arcs) {
  ap_label_candidates *candidates = &fan->graph.candidates;
  size_t index = fan->members.items[member];
  const ap_box *home = &fan->drawing->scene.labels[index].box;
  size_t first = candidates->count;
  ap_led_label *led = ap_arena_new(&fan->leaders, 2 * arcs->rows, sizeof *led);
  bool ok =
      led && AP_PUSH(candidates,
                     (ap_label_candidate){*home, .cost = member < fan->needy ? MOST_MEMBERS : 0,
                                          .original = true});
  for (size_t row = 0; ok && row < 2 * arcs->rows; row++) {
    double side = row < arcs->rows ? -1 : 1;
    double y = arcs->pitch *
               ((double)(row < arcs->rows ? row : row - arcs->rows) - (double)(arcs->rows - 1) / 2);
    ap_point offset = {side * arcs->half.x * sqrt(1 - y * y / (arcs->half.y * arcs->half.y)), y};
    double cost = INFINITY;
    for (int step = 0; isinf(cost) && step <= STEPS_OUT; step++) {
      cost = cost_in_row(fan, index, ap_add(ap_box_centre(fan->clump), offset), side, &led[row]);
      offset.x += side * arcs->pitch;
    }
    ok = isinf(cost) || AP_PUSH(candidates, ap_led_candidate(&led[row], cost));
  }
  return ok && ap_add_feature(&fan->graph, ap_box_centre(*home), candidates->count - first);
}

/* Sets `clear` if the members have rows, or room where they are. */
static ap_status try_arcs(label_fan_t *fan, arcs_t arcs, bool *clear) {
  ap_conflict_graph *graph = &fan->graph;
  graph->features.count = graph->candidates.count = graph->neighbours.count = 0;
  for (size_t m = 0; m < fan->members.count; m++) {
    if (!add_member(fan, m, &arcs)) {
      return AP_NO_MEMORY;
    }
    /* If a label with no room cannot reach a quarter of the rows, the clump is hemmed in. */
    if (m < fan->needy && (size_t)2 * (graph->features.items[m].count - 1) < arcs.rows) {
      return AP_OK;
    }
  }
  ap_status status = ap_link_features(graph);
  status = status == AP_OK ? ap_run_ejection_chains(graph, CHAIN_STEPS) : status;
  *clear = status == AP_OK && ap_total_cost(graph) < MOST_MEMBERS;
  return *clear ? ap_run_local_search(graph, AP_LABEL_SEARCH_BUDGET) : status;
}

static ap_status fan_out(label_fan_t *fan) {
  size_t count = fan->members.count;
  for (size_t m = 0; m < count; m++) {
    ap_lift_label(fan->nearby, fan->members.items[m]);
  }
  bool clear = false;
  ap_status status = AP_OK;
  for (size_t i = 0; !clear && i < TRIES && status == AP_OK; i++) {
    /* Each arc has rows for up to two thirds of the labels, as one side is often fuller. */
    arcs_t arcs = arcs_round(fan, (fan->needy + count) / 3 + 1 + i, 1 + 0.25 * (double)(i % 3));
    status = try_arcs(fan, arcs, &clear);
  }
  for (size_t m = 0; m < count; m++) {
    size_t index = fan->members.items[m];
    const ap_led_label *led =
        status == AP_OK && clear ? fan->graph.features.items[m].shown.led : NULL;
    if (led && ap_attach_leader(fan->drawing, fan->nearby, index, led->line)) {
      fan->drawing->scene.labels[index].box = led->text;
      fan->defects[index] = 0;
    } else if (led) {
      status = AP_NO_MEMORY;
    }
    ap_set_down_label(fan->nearby, index);
  }
  ap_arena_free(&fan->leaders);
  fan->leaders = (ap_arena){0};
  return status == AP_OK ? ap_label_index_status(fan->nearby) : status;
}

ap_status ap_fan_out_clumps(ap_label_stage *stage) {
  ap_drawing *drawing = stage->drawing;
  label_fan_t fan = {
      drawing, &stage->nearby, stage->defects,
      .visited = ap_new(drawing->scene.label_count, sizeof(bool)),
      .graph = {.pair_costs = ap_label_costs_of(&stage->nearby, AP_FEWEST_PAIRS).pairs}};
  fan.graph.pair_costs.least_gain = LONGEST_COST / LONGEST;
  ap_status status = fan.visited ? AP_OK : AP_NO_MEMORY;
  for (size_t i = 0; status == AP_OK && i < drawing->scene.label_count; i++) {
    if (!has_no_room(&fan, i) || !may_join(&fan, i)) {
      continue;
    }
    if (!gather_clump(&fan, i)) {
      status = AP_NO_MEMORY;
    } else if (fan.needy > 0 && fan.needy <= MOST_MEMBERS && 6 * fan.needy >= fan.members.count) {
      /* Where nearly all labels have room, a fan would move more than it mends. */
      fan.members.count = fan.members.count < MOST_MEMBERS ? fan.members.count : MOST_MEMBERS;
      status = fan_out(&fan);
    }
  }
  free(fan.visited);
  free(fan.members.items);
  ap_conflict_graph_free(&fan.graph);
  return status;
}
