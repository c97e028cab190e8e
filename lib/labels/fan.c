#include "labels/fan.h"

#include "labels/leader_line.h"

/* Fewer labels than this get leaders one by one, and more would make a fan that nobody can follow.
 */
#define LEAST_MEMBERS 4
#define MOST_MEMBERS 48
/* Each arc has rows for two thirds of the labels, as the sides are seldom equally full. */
#define MOST_ROWS (2 * (2 * MOST_MEMBERS / 3 + 1))
/* Each try makes the arcs a quarter larger. */
#define TRIES 4
#define MAX_PASSES 40

/* A leader costs its length in points, and this much more for each dot that it runs over. */
#define OVER_DOT 300.0
/* More than all leaders together: the cost of two that cross, or of one that is blocked. */
#define CLASH 1e6

typedef struct {
  ap_box box;
  ap_leader line;
  double cost;
} fan_option_t;

typedef struct {
  ap_drawing *drawing;
  ap_label_index *nearby;
  const ap_label_defects *defects;
  const bool *untouched; /* by label: it is sound where the base layout put it */
  bool *visited;         /* by label */
  ap_ids members;        /* labels: those that have no room come first */
  size_t needy;
  ap_box clump; /* round the members' nodes */
  size_t rows;
  fan_option_t *options;       /* by member, and then by row */
  size_t row_of[MOST_MEMBERS]; /* by member */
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
  ap_find_label_obstacles(nearby, ap_box_grown(region, AP_LABEL_REACH));
  bool ok = true;
  for (size_t i = 0; ok && i < nearby->found.count; i++) {
    uint32_t index = nearby->found.items[i];
    if (index < fan->drawing->scene.label_count && may_join(fan, index) &&
        has_no_room(fan, index) == needy && ap_boxes_meet(region, node_of(fan, index))) {
      fan->visited[index] = true;
      fan->clump = ap_box_union(fan->clump, node_of(fan, index));
      ok = AP_PUSH(&fan->members, index);
    }
  }
  return ok;
}

/* Nodes are of one clump if a label's length of points or less lies between them. The labels round
 * its rim have room, but stand in the way of the leaders. */
static bool gather_clump(label_fan_t *fan, size_t seed) {
  fan->members.count = 0;
  fan->clump = node_of(fan, seed);
  fan->visited[seed] = true;
  bool ok = AP_PUSH(&fan->members, (uint32_t)seed);
  for (size_t i = 0; ok && i < fan->members.count; i++) {
    size_t index = fan->members.items[i];
    ap_point size = ap_box_size(fan->drawing->scene.labels[index].box);
    ok = gather(fan, ap_box_grown(node_of(fan, index), ap_min(size.x, AP_LABEL_REACH)), true);
  }
  fan->needy = fan->members.count;
  return ok && (fan->needy < LEAST_MEMBERS ||
                gather(fan, ap_box_grown(fan->clump, 2 * AP_LABEL_REACH), false));
}

static fan_option_t *option_of(const label_fan_t *fan, size_t member, size_t row) {
  return &fan->options[member * fan->rows + row];
}

/* The label with the middle of its inner side at `point`. */
static fan_option_t weigh_option(const label_fan_t *fan, size_t index, ap_point point,
                                 double side) {
  const ap_scene *scene = &fan->drawing->scene;
  ap_point size = ap_box_size(scene->labels[index].box);
  fan_option_t option = {ap_box_around((ap_point){point.x + side * size.x / 2, point.y}, size),
                         .cost = CLASH};
  option.line = ap_leader_of_node(scene, &scene->labels[index], option.box);
  double length = ap_leader_length(&option.line);
  if (length < AP_SHORTEST_LEADER || length > AP_LONGEST_FAN_LEADER ||
      ap_is_blocked(fan->nearby, index, option.box,
                    (ap_label_limits){.rival_room = AP_READS_TOGETHER})) {
    return option;
  }
  ap_label_measure measure = ap_measure_label(fan->nearby, index, option.box, length);
  ap_leader_passage passage = ap_trace_leader(fan->nearby, index, &option.line, 1);
  if (!passage.blocked &&
      !(ap_risks_of(fan->nearby, index, &measure, true) & ~(unsigned)AP_CRAMPED)) {
    option.cost = length + OVER_DOT * (double)passage.dots;
  }
  return option;
}

/* The rows lie on an ellipse that is `scale` times the least that holds the clump and the rows. */
static void list_options(label_fan_t *fan, double scale) {
  double pitch = 0;
  for (size_t m = 0; m < fan->members.count; m++) {
    pitch = ap_max(pitch, ap_box_size(fan->drawing->scene.labels[fan->members.items[m]].box).y);
  }
  pitch += AP_READS_TOGETHER + 2 * AP_RULE_MARGIN;
  size_t per_side = fan->rows / 2;
  ap_point half =
      ap_scale(ap_box_size(ap_box_grown(fan->clump, 2 * AP_SHORTEST_LEADER)), 0.5 * scale);
  half.y = ap_max(half.y, pitch * (double)(per_side + 1) / 2);
  half.x = ap_max(half.x, half.y / 2);
  for (size_t m = 0; m < fan->members.count; m++) {
    for (size_t row = 0; row < fan->rows; row++) {
      double side = row < per_side ? -1 : 1;
      double y = pitch * ((double)(row % per_side) - (double)(per_side - 1) / 2);
      ap_point offset = {side * half.x * sqrt(1 - y * y / (half.y * half.y)), y};
      *option_of(fan, m, row) =
          weigh_option(fan, fan->members.items[m], ap_add(ap_box_centre(fan->clump), offset), side);
    }
  }
}

static bool passes_over(const ap_leader *line, ap_box box, double room) {
  return ap_segment_distance(box, line->points[0], line->points[1], room) < room;
}

static bool leaders_meet(const ap_leader *a, const ap_leader *b) {
  bool meet = ap_segments_cross(a->points, b->points);
  for (size_t i = 0; i < 2; i++) {
    meet = meet || passes_over(a, (ap_box){b->points[i], b->points[i]}, AP_TOUCHING) ||
           passes_over(b, (ap_box){a->points[i], a->points[i]}, AP_TOUCHING);
  }
  return meet;
}

static bool clash(const fan_option_t *a, const fan_option_t *b) {
  return passes_over(&a->line, b->box, AP_TOUCHING) || passes_over(&b->line, a->box, AP_TOUCHING) ||
         leaders_meet(&a->line, &b->line);
}

/* What a member costs in its row, with its clashes with all others. */
static double cost_of(const label_fan_t *fan, size_t member) {
  const fan_option_t *own = option_of(fan, member, fan->row_of[member]);
  double cost = own->cost;
  for (size_t m = 0; m < fan->members.count; m++) {
    cost += m != member && clash(own, option_of(fan, m, fan->row_of[m])) ? CLASH : 0;
  }
  fan->nearby->work += fan->members.count;
  return cost;
}

/* Gives the member the row, and the row's holder the member's, if that costs less. */
static bool try_row(label_fan_t *fan, size_t member, size_t row) {
  size_t other = member;
  for (size_t m = 0; m < fan->members.count; m++) {
    other = fan->row_of[m] == row ? m : other;
  }
  size_t left = fan->row_of[member];
  double before = cost_of(fan, member) + (other != member ? cost_of(fan, other) : 0);
  if (option_of(fan, member, row)->cost +
          (other != member ? option_of(fan, other, left)->cost : 0) >=
      before) {
    return false;
  }
  fan->row_of[other] = left;
  fan->row_of[member] = row;
  if (cost_of(fan, member) + (other != member ? cost_of(fan, other) : 0) < before - AP_FLATNESS) {
    return true;
  }
  fan->row_of[other] = row;
  fan->row_of[member] = left;
  return false;
}

/* Exchanges rows while that helps. Two straight leaders that cross are shorter with their rows
 * exchanged, so crossings vanish unless something blocks the exchange. */
static bool assign_rows(label_fan_t *fan) {
  for (size_t m = 0; m < fan->members.count; m++) {
    fan->row_of[m] = m * fan->rows / fan->members.count;
  }
  bool improved = true;
  for (int pass = 0; improved && pass < MAX_PASSES; pass++) {
    improved = false;
    for (size_t m = 0; m < fan->members.count; m++) {
      for (size_t row = 0; row < fan->rows; row++) {
        improved |= row != fan->row_of[m] && try_row(fan, m, row);
      }
    }
  }
  bool clear = true;
  for (size_t m = 0; m < fan->members.count; m++) {
    clear = clear && cost_of(fan, m) < CLASH;
  }
  return clear;
}

/* Whether a label that has room can stay where it is, among the others' new positions. */
static bool may_stay(const label_fan_t *fan, size_t member) {
  ap_box box = fan->drawing->scene.labels[fan->members.items[member]].box;
  bool clear = member >= fan->needy;
  for (size_t m = 0; clear && m < fan->members.count; m++) {
    const fan_option_t *other = option_of(fan, m, fan->row_of[m]);
    clear = m == member || (!passes_over(&other->line, box, AP_TOUCHING) &&
                            ap_box_depth(box, other->box) < -AP_READS_TOGETHER - AP_RULE_MARGIN);
  }
  return clear;
}

/* Fans out the first `count` members. Sets `clear` if there was room for that. */
static bool fan_out(label_fan_t *fan, size_t count, bool *clear) {
  fan->members.count = count;
  fan->rows = 2 * (2 * count / 3 + 1);
  for (size_t m = 0; m < count; m++) {
    ap_lift_label(fan->nearby, fan->members.items[m]);
  }
  for (int i = 0; !*clear && i < TRIES && ap_label_index_status(fan->nearby) == AP_OK; i++) {
    list_options(fan, 1 + 0.25 * i);
    *clear = assign_rows(fan);
  }
  bool ok = true;
  for (size_t m = 0; m < count; m++) {
    const fan_option_t *option = option_of(fan, m, fan->row_of[m]);
    if (ok && *clear && !may_stay(fan, m)) {
      ok = ap_lead_label(fan->drawing, fan->nearby, fan->members.items[m], option->box,
                         option->line);
    }
    ap_set_down_label(fan->nearby, fan->members.items[m]);
  }
  return ok;
}

/* The labels that nothing has moved join the fan only if it finds no way between them. */
static bool fan_out_clump(label_fan_t *fan) {
  uint32_t *members = fan->members.items;
  size_t all = fan->members.count;
  size_t moved = fan->needy;
  for (size_t m = moved; m < all; m++) {
    uint32_t member = members[m];
    if (!fan->untouched[member]) {
      members[m] = members[moved];
      members[moved++] = member;
    }
  }
  bool clear = false;
  return fan_out(fan, moved, &clear) && (clear || moved == all || fan_out(fan, all, &clear));
}

bool ap_fan_out_clumps(ap_drawing *drawing, ap_label_index *nearby, const ap_label_defects *defects,
                       const bool *untouched) {
  label_fan_t fan = {drawing, nearby, defects, untouched,
                     .visited = ap_new(drawing->scene.label_count, sizeof(bool))};
  bool ok = fan.visited != NULL;
  for (size_t i = 0; ok && i < drawing->scene.label_count && ap_label_index_status(nearby) == AP_OK;
       i++) {
    if (!has_no_room(&fan, i) || !may_join(&fan, i)) {
      continue;
    }
    ok = gather_clump(&fan, i);
    /* Where most labels have room, a fan would move more than it mends. */
    if (ok && fan.needy >= LEAST_MEMBERS && fan.members.count <= MOST_MEMBERS &&
        3 * fan.needy >= fan.members.count) {
      fan.options = fan.options ? fan.options
                                : ap_new((size_t)MOST_MEMBERS * MOST_ROWS, sizeof(fan_option_t));
      ok = fan.options && fan_out_clump(&fan);
    }
  }
  free(fan.visited);
  free(fan.members.items);
  free(fan.options);
  return ok;
}
