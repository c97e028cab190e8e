#include "labels/fan.h"

#include "geometry/random.h"
#include "labels/leader_line.h"
#include "labels/leaders.h"

#include <string.h>

/* Fewer labels than this get leaders one by one, and more would make a fan that nobody can follow.
 */
#define LEAST_MEMBERS 4
#define MOST_MEMBERS 48
/* Each arc has rows for up to two thirds of the labels, as the sides are seldom equally full. */
#define MOST_ROWS (2 * (2 * MOST_MEMBERS / 3 + 1 + TRIES * MORE_ROWS))
/* Each try gives an arc another width, and more rows. */
#define TRIES 5
#define MORE_ROWS 1
/* The search is shaken out of a dead end so many times in each try, and a quarter as often to
 * improve on a fan that has no clash. */
#define SHAKES 30
/* A row that something blocks is tried so many steps further out, each of a line's height. */
#define STEPS_OUT 3

/* In points. A later run finds no longer leader again. */
#define LONGEST 200.0

/* A leader costs its length. Two that cross, or one that is blocked, cost more than all lengths. */
#define CLASH 1e7
/* The costs of touching another point, and of leaving a label that has no room where it is. The
 * first outweighs any leader's length, and the second all the rest together. */
#define OVER_DOT (2 * LONGEST)
#define GIVING_UP (500 * LONGEST)

typedef struct {
  ap_led_label led;
  double cost;
} fan_option_t;

typedef struct {
  ap_drawing *drawing;
  ap_label_index *nearby;
  ap_label_defects *defects;

  bool *visited;  /* by label */
  ap_ids members; /* labels: those that have no room come first */
  size_t needy;
  ap_box clump; /* round the members' nodes */
  size_t rows;
  fan_option_t
      *options; /* by member, and then by row; after the last row comes staying where it is */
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
  return &fan->options[member * (fan->rows + 1) + row];
}

/* The label with the middle of its inner side at `point`. */
static fan_option_t weigh_option(const label_fan_t *fan, size_t index, ap_point point,
                                 double side) {
  const ap_scene *scene = &fan->drawing->scene;
  ap_point size = ap_box_size(scene->labels[index].box);
  fan_option_t option = {.led.text =
                             ap_box_around((ap_point){point.x + side * size.x / 2, point.y}, size),
                         .cost = CLASH};
  option.led.line = ap_leader_of_node(scene, &scene->labels[index], option.led.text);
  double length = ap_leader_length(&option.led.line);
  if (length < AP_SHORTEST_LEADER || length > LONGEST ||
      ap_is_blocked(fan->nearby, index, option.led.text,
                    (ap_label_limits){.rival_room = AP_READS_TOGETHER})) {
    return option;
  }
  ap_label_measure measure = ap_measure_label(fan->nearby, index, option.led.text, length);
  ap_leader_passage passage = ap_trace_leader(fan->nearby, index, &option.led.line, 1);
  if (!passage.blocked && ap_suits_leader(fan->nearby, index, &measure)) {
    option.cost = length + OVER_DOT * (double)passage.dots;
  }
  return option;
}

/* The rows lie on an ellipse that is `scale` times as wide as the least that holds the clump and
 * the rows. */
static void list_options(label_fan_t *fan, double scale) {
  double pitch = 0;
  for (size_t m = 0; m < fan->members.count; m++) {
    pitch = ap_max(pitch, ap_box_size(fan->drawing->scene.labels[fan->members.items[m]].box).y);
  }
  pitch += AP_READS_TOGETHER + 2 * AP_RULE_MARGIN;
  size_t per_side = fan->rows / 2;
  ap_point half = ap_scale(ap_box_size(ap_box_grown(fan->clump, 2 * AP_SHORTEST_LEADER)), 0.5);
  half.y = ap_max(half.y, pitch * (double)(per_side + 1) / 2);
  half.x = scale * ap_max(half.x, half.y / 2);
  for (size_t m = 0; m < fan->members.count; m++) {
    size_t index = fan->members.items[m];
    *option_of(fan, m, fan->rows) = (fan_option_t){{.text = fan->drawing->scene.labels[index].box},
                                                   m < fan->needy ? MOST_MEMBERS * CLASH : 0};
    for (size_t row = 0; row < fan->rows; row++) {
      double side = row < per_side ? -1 : 1;
      double y =
          pitch * ((double)(row < per_side ? row : row - per_side) - (double)(per_side - 1) / 2);
      ap_point offset = {side * half.x * sqrt(1 - y * y / (half.y * half.y)), y};
      fan_option_t *option = option_of(fan, m, row);
      option->cost = CLASH;
      for (int step = 0; option->cost >= CLASH && step <= STEPS_OUT; step++) {
        *option = weigh_option(fan, index, ap_add(ap_box_centre(fan->clump), offset), side);
        offset.x += side * pitch;
      }
    }
  }
}

static ap_label_candidate candidate_of(const fan_option_t *option) {
  const ap_led_label *led = &option->led;
  return led->line.count == 0
             ? (ap_label_candidate){.box = led->text, .original = true}
             : (ap_label_candidate){.box = ap_box_with(led->text, led->line.points[0]), .led = led};
}

static bool clash(const fan_option_t *a, const fan_option_t *b) {
  static const ap_pair_costs harms = {
      .stack_gap = AP_READS_TOGETHER + AP_RULE_MARGIN, .per_stack = 1, .per_harm = 1};
  ap_label_candidate both[2] = {candidate_of(a), candidate_of(b)};
  return ap_pair_cost(&harms, &both[0], &both[1]) > 0;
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

/* Gives the member the row, and the row's holder the member's. Returns that holder, or the member
 * itself if there is none. */
static size_t take_row(label_fan_t *fan, size_t member, size_t row) {
  size_t other = member;
  for (size_t m = 0; row < fan->rows && m < fan->members.count; m++) {
    other = fan->row_of[m] == row ? m : other;
  }
  fan->row_of[other] = fan->row_of[member];
  fan->row_of[member] = row;
  return other;
}

/* Takes the row if that costs less. `costs` holds what each member costs now. */
static bool try_row(label_fan_t *fan, size_t member, size_t row, const double *costs) {
  size_t left = fan->row_of[member];
  size_t other = take_row(fan, member, row);
  bool two = other != member;
  double to_beat = costs[member] + (two ? costs[other] : 0) - AP_FLATNESS;
  double others = two ? option_of(fan, other, left)->cost : 0;
  if (option_of(fan, member, row)->cost + others < to_beat &&
      cost_of(fan, member) + (two ? cost_of(fan, other) : 0) < to_beat) {
    return true;
  }
  fan->row_of[other] = row;
  fan->row_of[member] = left;
  return false;
}

static double sum_costs(const label_fan_t *fan, double *costs) {
  double sum = 0;
  for (size_t m = 0; m < fan->members.count; m++) {
    costs[m] = cost_of(fan, m);
    sum += (costs[m] + option_of(fan, m, fan->row_of[m])->cost) / 2; /* a clash has two parties */
  }
  return sum;
}

/* Exchanges rows while that helps, and returns the total cost. Two straight leaders that cross are
 * shorter with their rows exchanged, so crossings vanish unless something blocks the exchange. */
static double descend(label_fan_t *fan, double *costs) {
  double total = sum_costs(fan, costs);
  for (double before = INFINITY; total < before;) {
    before = total;
    for (size_t m = 0; m < fan->members.count; m++) {
      for (size_t row = 0; row <= fan->rows; row++) {
        total =
            row != fan->row_of[m] && try_row(fan, m, row, costs) ? sum_costs(fan, costs) : total;
      }
    }
  }
  return total;
}

/* Returns the cost of the best assignment that it finds. Each shake gives the members that are in
 * trouble, and about one other, a row by lot. */
static double assign_rows(label_fan_t *fan) {
  double costs[MOST_MEMBERS] = {0};
  size_t best_rows[MOST_MEMBERS];
  ap_random random = {fan->members.count};
  for (size_t m = 0; m < fan->members.count; m++) {
    fan->row_of[m] = m < fan->needy ? m : fan->rows;
  }
  double best = descend(fan, costs);
  for (int shake = 0; shake < SHAKES && (best >= CLASH || shake < SHAKES / 4) &&
                      ap_label_index_status(fan->nearby) == AP_OK;
       shake++) {
    memcpy(best_rows, fan->row_of, sizeof best_rows);
    sum_costs(fan, costs);
    for (size_t m = 0; m < fan->members.count; m++) {
      size_t row = ap_random_below(&random, fan->rows);
      for (size_t tried = 0; tried < fan->rows && option_of(fan, m, row)->cost >= CLASH; tried++) {
        row = (row + 1) % fan->rows;
      }
      if (costs[m] >= (best < CLASH ? OVER_DOT : CLASH) ||
          ap_random_below(&random, fan->members.count) == 0) {
        take_row(fan, m, row);
      }
    }
    double total = descend(fan, costs);
    if (total > best) {
      memcpy(fan->row_of, best_rows, sizeof best_rows);
    }
    best = ap_min(total, best);
  }
  /* Only now may a label give up. Else it would never make another move aside. */
  for (size_t m = 0; m < fan->needy; m++) {
    option_of(fan, m, fan->rows)->cost = GIVING_UP;
  }
  return best < CLASH ? best : descend(fan, costs);
}

/* Whether each label that has no room can reach a quarter of the rows. Else the clump is hemmed in,
 * and a search would be in vain. */
static bool is_open(const label_fan_t *fan) {
  bool open = true;
  for (size_t m = 0; open && m < fan->needy; m++) {
    size_t free_rows = 0;
    for (size_t row = 0; row < fan->rows; row++) {
      free_rows += option_of(fan, m, row)->cost < CLASH;
    }
    open = 4 * free_rows >= fan->rows;
  }
  return open;
}

static bool fan_out(label_fan_t *fan) {
  size_t count = fan->members.count;

  for (size_t m = 0; m < count; m++) {
    ap_lift_label(fan->nearby, fan->members.items[m]);
  }
  bool clear = false;
  for (int i = 0; !clear && i < TRIES && ap_label_index_status(fan->nearby) == AP_OK; i++) {
    fan->rows = 2 * ((fan->needy + count) / 3 + 1 + (size_t)i * MORE_ROWS);
    list_options(fan, 1 + 0.25 * (i % 3));
    /* The last try may leave one label in six to the leader round. */
    size_t left = i + 1 < TRIES ? 0 : fan->needy / 6;
    clear = is_open(fan) && assign_rows(fan) < GIVING_UP * (double)(left + 1);
  }
  bool ok = true;
  for (size_t m = 0; m < count; m++) {
    const ap_led_label *led = &option_of(fan, m, fan->row_of[m])->led;
    size_t index = fan->members.items[m];
    if (ok && clear && fan->row_of[m] < fan->rows) {
      ok = ap_attach_leader(fan->drawing, fan->nearby, index, led->line);
      fan->drawing->scene.labels[index].box =
          ok ? led->text : fan->drawing->scene.labels[index].box;
      fan->defects[index] = 0;
    }
    ap_set_down_label(fan->nearby, index);
  }
  return ok;
}

bool ap_fan_out_clumps(ap_label_stage *stage) {
  ap_drawing *drawing = stage->drawing;
  ap_label_index *nearby = &stage->nearby;
  label_fan_t fan = {drawing, nearby, stage->defects,
                     .visited = ap_new(drawing->scene.label_count, sizeof(bool))};
  bool ok = fan.visited != NULL;
  for (size_t i = 0; ok && i < drawing->scene.label_count && ap_label_index_status(nearby) == AP_OK;
       i++) {
    if (!has_no_room(&fan, i) || !may_join(&fan, i)) {
      continue;
    }
    ok = gather_clump(&fan, i);
    /* Where nearly all labels have room, a fan would move more than it mends. */
    if (ok && fan.needy >= LEAST_MEMBERS && fan.needy <= MOST_MEMBERS &&
        6 * fan.needy >= fan.members.count) {
      fan.members.count = fan.members.count < MOST_MEMBERS ? fan.members.count : MOST_MEMBERS;
      fan.options = fan.options
                        ? fan.options
                        : ap_new((size_t)MOST_MEMBERS * (MOST_ROWS + 1), sizeof(fan_option_t));
      ok = fan.options && fan_out(&fan);
    }
  }
  free(fan.visited);
  free(fan.members.items);
  free(fan.options);
  return ok;
}
