/* Fits a row of labels, with its leaders, into a drawing.
 *
 * The work is done in a frame where the row runs along x and lies above its nodes. */
#include "core/obstacles.h"
#include "core/scene.h"
#include "core/sort.h"

/* Points. */
#define STUB 7.0 /* from the nodes to the first track, and from the last to the labels */
#define TRACK_GAP 4.0
#define LABEL_GAP 2.0  /* from a leader's end to its label */
#define CLEARANCE 1.5  /* between the row and other ink */
#define LEAST_STEP 1.0 /* between sites, for their leaders to be told apart */
#define LIFT_STEP 4.0
#define MAX_LIFTS 64

typedef struct {
  ap_scene *scene;
  ap_point along, out; /* the frame's axes */
  size_t count;
  const size_t *labels;
  ap_keyed *order; /* along the row; ids index `labels` */
  ap_site *sites;
  ap_slot *slots;
  size_t tracks;
  double top; /* of the nodes */
  ap_obstacles obstacles;
  ap_ids found;
  bool out_of_memory;
} fitter_t;

/* How the row fares at some height. */
typedef struct {
  bool blocked;  /* a leader crosses what it must not, and would at any greater height */
  bool buried;   /* a label or track lies on something solid */
  size_t marred; /* labels on lines or borders, and tracks that a fill would hide */
} verdict_t;

static ap_point to_scene(const fitter_t *fitter, double x, double y) {
  return ap_add(ap_scale(fitter->along, x), ap_scale(fitter->out, y));
}

static ap_label *label_at(const fitter_t *fitter, size_t place) {
  return &fitter->scene->labels[fitter->labels[fitter->order[place].id]];
}

static double extent(ap_box box, ap_point axis) {
  return fabs(ap_dot(ap_box_size(box), axis));
}

/* Where a leader leaves its node: straight out from the centre. */
static double foot_of(const fitter_t *fitter, const ap_node *node) {
  double reach = node->outline.count > 2 ? INFINITY : 0;
  for (size_t i = 0; reach > 0 && i < node->outline.count; i++) {
    ap_point start = node->outline.points[i];
    ap_point side = ap_sub(node->outline.points[(i + 1) % node->outline.count], start);
    double rate = ap_cross(fitter->out, side);
    if (rate > 1e-9) {
      reach = ap_clamp(ap_cross(ap_sub(start, node->centre), side) / rate, 0, reach);
    }
  }
  return ap_dot(node->centre, fitter->out) + (reach < INFINITY ? reach : 0);
}

/* Sorts the nodes along the row. False if they are not in line. */
static bool line_up(fitter_t *fitter) {
  const ap_scene *scene = fitter->scene;
  ap_box centres = ap_box_empty();
  fitter->top = -INFINITY;
  for (size_t i = 0; i < fitter->count; i++) {
    const ap_node *node = &scene->nodes[scene->labels[fitter->labels[i]].owner];
    ap_path outline = node->outline.count > 0 ? node->outline : (ap_path){&node->centre, 1};
    fitter->order[i] = (ap_keyed){ap_dot(node->centre, fitter->along), i};
    fitter->top =
        ap_max(fitter->top, -ap_lowest(outline.points, outline.count, ap_scale(fitter->out, -1)));
    centres = ap_box_with(centres, node->centre);
  }
  ap_sort_keyed(fitter->order, fitter->count);
  bool in_line = extent(centres, fitter->out) <= extent(centres, fitter->along);
  for (size_t i = 0; i < fitter->count; i++) {
    fitter->sites[i] =
        (ap_site){fitter->order[i].key, extent(label_at(fitter, i)->box, fitter->along)};
    in_line &= i == 0 || fitter->sites[i].position - fitter->sites[i - 1].position >= LEAST_STEP;
  }
  return in_line;
}

static double baseline(const fitter_t *fitter, double lift) {
  return fitter->top + lift + 2 * STUB + TRACK_GAP * ap_max((double)fitter->tracks - 1, 0);
}

static ap_box box_at(const fitter_t *fitter, size_t place, double lift) {
  double start = fitter->slots[place].start;
  double bottom = baseline(fitter, lift) + LABEL_GAP;
  ap_point corners[2] = {to_scene(fitter, start, bottom),
                         to_scene(fitter, start + fitter->sites[place].width,
                                  bottom + extent(label_at(fitter, place)->box, fitter->out))};
  return ap_path_bounds((ap_path){corners, 2});
}

static ap_leader leader_at(const fitter_t *fitter, size_t place, double lift) {
  double from = fitter->sites[place].position;
  double to = fitter->slots[place].attach;
  double track = fitter->top + lift + STUB + TRACK_GAP * (double)fitter->slots[place].track;
  ap_point foot = to_scene(fitter, from,
                           foot_of(fitter, &fitter->scene->nodes[label_at(fitter, place)->owner]));
  ap_point end = to_scene(fitter, to, baseline(fitter, lift));
  if (from == to) {
    return (ap_leader){{foot, end}, 2};
  }
  return (ap_leader){{foot, to_scene(fitter, from, track), to_scene(fitter, to, track), end}, 4};
}

/* Nodes, fixed labels and other leaders. A cluster's title is not solid: it can step aside. */
static bool is_solid(const ap_scene *scene, const ap_obstacle *part) {
  return part->kind == AP_OF_NODE ||
         (part->kind == AP_OF_EDGE && scene->edges[part->owner].head == AP_NONE) ||
         (part->kind == AP_OF_LABEL && scene->labels[part->owner].kind != AP_LABEL_TITLE);
}

/* Whether something solid, other than node `own`, comes near the box; counts the rest that do. */
static bool meets_solid(fitter_t *fitter, ap_box box, size_t own, size_t *others) {
  if (!ap_index_find(&fitter->obstacles.index, ap_box_grown(box, CLEARANCE), &fitter->found)) {
    fitter->out_of_memory = true;
    return true;
  }
  for (size_t i = 0; i < fitter->found.count; i++) {
    const ap_obstacle *part = &fitter->obstacles.parts.items[fitter->found.items[i]];
    if (!(part->kind == AP_OF_NODE && part->owner == own) &&
        ap_box_gap(box, part->convex, CLEARANCE) < (own == AP_NONE ? CLEARANCE : 0)) {
      if (is_solid(fitter->scene, part)) {
        return true;
      }
      ++*others;
    }
  }
  return false;
}

static verdict_t judge(fitter_t *fitter, double lift) {
  const ap_scene *scene = fitter->scene;
  verdict_t verdict = {0};
  for (size_t i = 0; i < fitter->count && !verdict.blocked; i++) {
    ap_box box = box_at(fitter, i, lift);
    ap_leader leader = leader_at(fitter, i, lift);
    size_t crossed = 0;
    size_t under = 0;
    verdict.blocked = meets_solid(fitter, ap_path_bounds((ap_path){leader.points, 2}),
                                  label_at(fitter, i)->owner, &crossed);
    for (size_t k = 1; k + 1 < leader.count; k++) {
      verdict.buried |=
          meets_solid(fitter, ap_path_bounds((ap_path){leader.points + k, 2}), AP_NONE, &crossed);
    }
    verdict.buried |= meets_solid(fitter, box, AP_NONE, &under);
    ap_box upper =
        ap_box_union(box, ap_path_bounds((ap_path){leader.points + 1, leader.count - 1}));
    for (const ap_cluster *each = scene->clusters; each < scene->clusters + scene->cluster_count;
         each++) {
      under += each->filled
                   ? ap_box_depth(upper, each->box) > -CLEARANCE
                   : each->visible && ap_straddles(ap_box_grown(upper, CLEARANCE), each->box);
    }
    verdict.marred += under > 0;
  }
  return verdict;
}

/* The least lift that mars fewest labels; negative if the row fits nowhere. */
static double choose_lift(fitter_t *fitter) {
  ap_box frame = fitter->scene->frame;
  double room =
      ap_max(ap_dot(frame.min, fitter->out), ap_dot(frame.max, fitter->out)) - fitter->top;
  double step = ap_max(LIFT_STEP, room / (MAX_LIFTS - 1));
  double best = -1;
  size_t fewest = SIZE_MAX;
  for (int i = 0; i <= MAX_LIFTS && fewest > 0; i++) {
    verdict_t verdict = judge(fitter, i * step);
    if (verdict.blocked) {
      break;
    }
    if (!verdict.buried && verdict.marred < fewest) {
      fewest = verdict.marred;
      best = i * step;
    }
  }
  return best;
}

static bool crosses_row(const fitter_t *fitter, ap_box box, double lift) {
  for (size_t i = 0; i < fitter->count; i++) {
    ap_leader leader = leader_at(fitter, i, lift);
    for (size_t k = 0; k + 1 < leader.count; k++) {
      if (ap_box_depth(box, ap_path_bounds((ap_path){leader.points + k, 2})) > -CLEARANCE) {
        return true;
      }
    }
  }
  return false;
}

/* Finds the nearest place along its cluster's width where no leader crosses a title. */
static bool find_refuge(const fitter_t *fitter, const ap_label *title, double lift,
                        ap_box *refuge) {
  *refuge = title->box;
  if (title->kind != AP_LABEL_TITLE || title->owner == AP_NONE ||
      !crosses_row(fitter, *refuge, lift)) {
    return true;
  }
  ap_box cluster = fitter->scene->clusters[title->owner].box;
  double step = ap_max(1, ap_box_size(cluster).x / 256);
  for (int i = 2; i <= 512; i++) {
    int steps = i % 2 ? i / 2 : -(i / 2);
    *refuge = ap_box_moved(title->box, (ap_point){steps * step, 0});
    if (ap_box_holds(cluster, ap_box_grown(*refuge, CLEARANCE)) &&
        !crosses_row(fitter, *refuge, lift)) {
      return true;
    }
  }
  return false;
}

static ap_row_outcome fit(fitter_t *fitter, ap_leader *leaders) {
  ap_scene *scene = fitter->scene;
  double lift = choose_lift(fitter);
  ap_box refuge;
  bool fits = lift >= 0 && !fitter->out_of_memory;
  for (size_t i = 0; fits && i < scene->label_count; i++) {
    fits = find_refuge(fitter, &scene->labels[i], lift, &refuge);
  }
  if (!fits) {
    return AP_ROW_BLOCKED;
  }
  for (size_t i = 0; i < scene->label_count; i++) {
    find_refuge(fitter, &scene->labels[i], lift, &refuge);
    scene->labels[i].box = refuge;
  }
  for (size_t i = 0; i < fitter->count; i++) {
    ap_label *label = label_at(fitter, i);
    leaders[fitter->order[i].id] = leader_at(fitter, i, lift);
    label->box = box_at(fitter, i, lift);
    label->movable = label->hidden = false;
  }
  return AP_ROW_PLACED;
}

/* Movable labels will make way, and so will the graph's own, as the frame grows. */
static ap_status gather_obstacles(fitter_t *fitter) {
  const ap_scene *scene = fitter->scene;
  bool *arrows = ap_new(scene->arrow_count + scene->label_count, sizeof *arrows);
  if (!arrows) {
    return AP_NO_MEMORY;
  }
  bool *labels = arrows + scene->arrow_count;
  for (size_t i = 0; i < scene->label_count; i++) {
    labels[i] = !scene->labels[i].movable && scene->labels[i].owner != AP_NONE;
  }
  for (size_t i = 0; i < fitter->count; i++) {
    labels[fitter->labels[i]] = false;
  }
  ap_status status = ap_obstacles_init(&fitter->obstacles, scene,
                                       (ap_obstacle_choice){.arrows = arrows, .labels = labels});
  free(arrows);
  return status;
}

static ap_status arrange_and_fit(fitter_t *fitter, ap_leader *leaders, ap_row_outcome *outcome) {
  if (!line_up(fitter)) {
    *outcome = AP_ROW_NOT_IN_LINE;
    return AP_OK;
  }
  /* Words side by side need more space between them than lines do. */
  ap_row_options options = {.gap = fitter->along.x != 0 ? 9 : 4, .inset = 3};
  ap_row_result result;
  ap_status status = ap_arrange_row(fitter->sites, fitter->count, &options, fitter->slots, &result);
  if (status == AP_OK) {
    fitter->tracks = result.tracks;
    status = gather_obstacles(fitter);
  }
  if (status == AP_OK) {
    *outcome = fit(fitter, leaders);
  }
  return fitter->out_of_memory ? AP_NO_MEMORY : status;
}

ap_status ap_place_row(ap_scene *scene, const size_t *labels, size_t count, ap_direction side,
                       ap_leader *leaders, ap_row_outcome *outcome) {
  bool valid = count > 0 && (unsigned)side < AP_DIRECTIONS;
  for (size_t i = 0; valid && i < count; i++) {
    valid = labels[i] < scene->label_count && scene->labels[labels[i]].kind == AP_LABEL_NODE;
  }
  ap_status status = valid ? ap_scene_check(scene) : AP_INVALID;
  if (status != AP_OK) {
    return status;
  }
  ap_point out = ap_toward_side(side);
  fitter_t fitter = {.scene = scene,
                     .along = {fabs(out.y), fabs(out.x)},
                     .out = out,
                     .count = count,
                     .labels = labels,
                     .order = ap_new(count, sizeof(ap_keyed)),
                     .sites = ap_new(count, sizeof(ap_site)),
                     .slots = ap_new(count, sizeof(ap_slot))};
  status = fitter.order && fitter.sites && fitter.slots ? arrange_and_fit(&fitter, leaders, outcome)
                                                        : AP_NO_MEMORY;
  free(fitter.order);
  free(fitter.sites);
  free(fitter.slots);
  free(fitter.found.items);
  ap_obstacles_free(&fitter.obstacles);
  return status;
}
