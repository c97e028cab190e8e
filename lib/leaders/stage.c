/* Fits a row of labels, with its leaders, into a drawing: lines the nodes up, arranges the labels,
 * lifts them to where they are clear, and moves titles out of the way. */
#include "leaders/stage.h"

#include "check/labels/gaps.h"
#include "drawing/scene.h"
#include "leaders/fitter.h"
#include "leaders/stagger.h"

#include <string.h>

/* A track is the height at which a bent leader runs along the row. The first is this many points
 * from the nodes, and the last as far from the labels. */
#define STUB 7.0
/* Points between two tracks. */
#define TRACK_GAP 4.0
/* Points from a leader's end to its label. */
#define LABEL_GAP 2.0
/* Points between staggered rows. */
#define ROW_GAP 7.0
/* Points between the row and a cluster's border. */
#define BORDER_GAP 3.5
/* A row that is not clear is lifted by this many points at a time. */
#define LIFT_STEP 4.0
/* It is lifted so many times in even steps. */
#define EVEN_LIFTS 48
/* After those, each lift is this many times as high as the last, which bounds the search. */
#define LIFT_GROWTH 1.1
/* A label within this many points of its position was set there by an earlier run, and stays. */
#define UNMOVED 0.05

/* The labels' positions. The arrays are parallel to the fitter's members. */
typedef struct {
  ap_row_fitter fitter;
  ap_site *sites;
  ap_slot *slots;
  ap_row_leader *leaders;
  size_t rows, tracks;
  double row_offsets[AP_MAX_LABEL_ROWS]; /* from the first */
} arrangement_t;

/* What the row meets at some height. */
typedef struct {
  bool blocked; /* a leader crosses something solid, and would at any greater height */
  bool on_solid;
  size_t on_edges, on_clusters; /* labels that lie on them, or whose tracks do */
} conflicts_t;

static ap_status arrange(arrangement_t *row) {
  const ap_row_fitter *fitter = &row->fitter;
  bool level = fitter->along.x != 0;
  /* Words side by side need more space between them than lines do. */
  ap_row_options options = {.gap = level ? 9 : 4, .inset = 3};
  for (size_t i = 0; i < fitter->count; i++) {
    const ap_row_member *member = &fitter->members[i];
    row->sites[i] = (ap_site){ap_dot(member->elbow, fitter->along),
                              ap_size_along(member->label->box, fitter->along)};
  }
  row->rows = !fitter->one_row && level ? ap_count_rows(row->sites, fitter->count, &options) : 1;
  for (size_t k = 1; k < row->rows; k++) {
    double height = 0;
    for (size_t i = k - 1; i < fitter->count; i += row->rows) {
      height = ap_max(height, ap_size_along(fitter->members[i].label->box, fitter->out));
    }
    row->row_offsets[k] = row->row_offsets[k - 1] + height + ROW_GAP;
  }
  ap_row_result result = {0};
  ap_status status =
      ap_arrange_rows(row->sites, fitter->count, row->rows, &options, row->slots, &result);
  row->tracks = result.tracks;
  return status;
}

/* The height at which the label's leader ends. */
static double baseline(const arrangement_t *row, size_t place, double lift) {
  return row->fitter.top + lift + 2 * STUB + TRACK_GAP * ap_max((double)row->tracks - 1, 0) +
         row->row_offsets[place % row->rows];
}

static ap_box box_at(const arrangement_t *row, size_t place, double lift) {
  const ap_row_fitter *fitter = &row->fitter;
  double start = row->slots[place].start;
  double bottom = baseline(row, place, lift) + LABEL_GAP;
  double height = ap_size_along(fitter->members[place].label->box, fitter->out);
  return ap_segment_box(ap_row_point(fitter, start, bottom),
                        ap_row_point(fitter, start + row->sites[place].width, bottom + height));
}

static ap_row_leader leader_at(const arrangement_t *row, size_t place, double lift) {
  const ap_row_fitter *fitter = &row->fitter;
  const ap_row_member *member = &fitter->members[place];
  double from = row->sites[place].position;
  double to = row->slots[place].attach;
  double track = fitter->top + lift + STUB + TRACK_GAP * (double)row->slots[place].track;
  ap_row_leader leader = {{member->foot, member->elbow},
                          ap_distance(member->foot, member->elbow) > 0 ? 2 : 1};
  if (from != to) {
    leader.points[leader.count++] = ap_row_point(fitter, from, track);
    leader.points[leader.count++] = ap_row_point(fitter, to, track);
  }
  leader.points[leader.count++] = ap_row_point(fitter, to, baseline(row, place, lift));
  return leader;
}

static bool meets_cluster(const ap_scene *scene, ap_box box) {
  for (const ap_cluster *each = scene->clusters; each < scene->clusters + scene->cluster_count;
       each++) {
    if (each->filled ? ap_box_depth(box, each->box) > -BORDER_GAP
                     : each->visible && ap_straddles(ap_box_grown(box, BORDER_GAP), each->box)) {
      return true;
    }
  }
  return false;
}

static conflicts_t conflicts_at(arrangement_t *row, double lift) {
  ap_row_fitter *fitter = &row->fitter;
  conflicts_t conflicts = {0};
  for (size_t i = 0; i < fitter->count && !conflicts.blocked; i++) {
    const ap_row_member *member = &fitter->members[i];
    ap_row_leader leader = leader_at(row, i, lift);
    /* From the elbow on: the run out, and then any track and the rest. */
    const ap_point *run = leader.points + (leader.count == 3 || leader.count == 5);
    size_t beyond = (size_t)(leader.points + leader.count - run) - 1;
    conflicts.blocked = ap_row_meets(fitter, (ap_path){run, 2}, member->label->owner, 0).solid;
    ap_point corners[4];
    ap_box box = box_at(row, i, lift);
    ap_box_corners(box, corners);
    ap_row_contact label = ap_row_meets(fitter, (ap_path){corners, 4}, AP_NONE, AP_ROW_CLEARANCE);
    conflicts.on_solid |= label.solid;
    for (size_t k = 1; k < beyond; k++) {
      ap_row_contact line = ap_row_meets(fitter, (ap_path){run + k, 2}, AP_NONE, AP_ROW_CLEARANCE);
      conflicts.on_solid |= line.solid;
      label.edge |= line.edge;
    }
    conflicts.on_edges += label.edge;
    box = ap_box_union(box, ap_path_bounds((ap_path){run + 1, beyond}));
    conflicts.on_clusters += label.title || meets_cluster(fitter->scene, box);
  }
  return conflicts;
}

/* Finds the least lift with the fewest conflicts. Those with edges count first. */
static ap_rows_outcome choose_lift(arrangement_t *row, double *best) {
  const ap_row_fitter *fitter = &row->fitter;
  ap_box frame = fitter->scene->frame;
  double room =
      ap_max(ap_dot(frame.min, fitter->out), ap_dot(frame.max, fitter->out)) - fitter->top;
  double lift = 0;
  size_t fewest = SIZE_MAX;
  for (int i = 0; fewest > 0 && (i < EVEN_LIFTS || lift <= LIFT_GROWTH * room); i++) {
    conflicts_t conflicts = conflicts_at(row, lift);
    size_t cost = conflicts.on_edges * (fitter->count + 1) + conflicts.on_clusters;
    if (conflicts.blocked) {
      break;
    }
    if (!conflicts.on_solid && cost < fewest) {
      fewest = cost;
      *best = lift;
    }
    lift = i < EVEN_LIFTS ? lift + LIFT_STEP : lift * LIFT_GROWTH;
  }
  return fewest == SIZE_MAX || fitter->out_of_memory  ? AP_ROWS_BLOCKED
         : fewest > fitter->count && !fitter->one_row ? AP_ROWS_ACROSS_EDGES
                                                      : AP_ROWS_PLACED;
}

/* How leaders and titles part, from the least change to the most. */
enum { TITLES_SLIDE, LEADERS_PASS, TITLES_FLIP, REMEDIES };

static ap_status fit(arrangement_t *row, ap_rows_outcome *outcome) {
  ap_row_fitter *fitter = &row->fitter;
  for (int remedy = 0; remedy < (fitter->one_row ? 1 : REMEDIES); remedy++) {
    double lift = 0;
    *outcome = ap_line_up(fitter, remedy == LEADERS_PASS);
    ap_status status = *outcome == AP_ROWS_PLACED ? arrange(row) : AP_OK;
    if (status != AP_OK) {
      return status;
    }
    *outcome = *outcome == AP_ROWS_PLACED ? choose_lift(row, &lift) : *outcome;
    if (*outcome != AP_ROWS_PLACED && remedy == TITLES_SLIDE) {
      break;
    }
    for (size_t i = 0; *outcome == AP_ROWS_PLACED && i < fitter->count; i++) {
      row->leaders[fitter->members[i].index] = leader_at(row, i, lift);
    }
    if (*outcome == AP_ROWS_PLACED &&
        ap_clear_titles(fitter, row->leaders, remedy == TITLES_FLIP)) {
      for (size_t i = 0; i < fitter->count; i++) {
        ap_label *label = fitter->members[i].label;
        ap_box box = box_at(row, i, lift);
        label->box = ap_distance(box.min, label->box.min) < UNMOVED ? label->box : box;
        label->movable = label->hidden = false;
      }
      return AP_OK;
    }
    *outcome = AP_ROWS_BLOCKED;
  }
  return fitter->out_of_memory ? AP_NO_MEMORY : AP_OK;
}

/* Movable labels will make way, and so will the graph's own, as the frame grows. */
static void enlist(ap_row_fitter *fitter, const size_t *members) {
  const ap_scene *scene = fitter->scene;
  for (size_t i = 0; i < scene->label_count; i++) {
    const ap_label *label = &scene->labels[i];
    fitter->ignored[i] =
        (label->movable && label->kind != AP_LABEL_TITLE) || label->owner == AP_NONE;
  }
  for (size_t i = 0; i < fitter->count; i++) {
    fitter->ignored[members[i]] = true;
    fitter->members[i] = (ap_row_member){i, .label = &scene->labels[members[i]]};
    fitter->layers |= ap_layers_of(fitter->drawing, AP_OF_LABEL, members[i]);
  }
}

/* Sets `leaders` to an array in the drawing's arena. */
static ap_status place(ap_drawing *drawing, bool one_row, const size_t *labels, size_t count,
                       ap_direction side, ap_row_leader **leaders, ap_rows_outcome *outcome) {
  ap_scene *scene = &drawing->scene;
  bool valid = count > 0 && (unsigned)side < AP_DIRECTIONS;
  for (size_t i = 0; valid && i < count; i++) {
    valid = labels[i] < scene->label_count && scene->labels[labels[i]].kind == AP_LABEL_NODE;
  }
  ap_status status = valid ? ap_scene_check(scene) : AP_INVALID;
  if (status != AP_OK) {
    return status;
  }
  ap_point out = ap_toward_side(side);
  ap_arena *arena = &drawing->arena;
  arrangement_t row = {.fitter = {.scene = scene,
                                  .drawing = drawing,
                                  .one_row = one_row,
                                  .ignored = ap_arena_new(arena, scene->label_count, sizeof(bool)),
                                  .along = {fabs(out.y), fabs(out.x)},
                                  .out = out,
                                  .count = count,
                                  .members = ap_arena_new(arena, count, sizeof(ap_row_member))},
                       .sites = ap_arena_new(arena, count, sizeof(ap_site)),
                       .slots = ap_arena_new(arena, count, sizeof(ap_slot)),
                       .leaders = ap_arena_new(arena, count, sizeof(ap_row_leader))};
  status = AP_NO_MEMORY;
  if (row.fitter.members && row.fitter.ignored && row.sites && row.slots && row.leaders &&
      ap_update_ink(drawing)) {
    enlist(&row.fitter, labels);
    status = fit(&row, outcome);
  }
  *leaders = row.leaders;
  free(row.fitter.found.items);
  return status;
}

ap_status ap_place_row(ap_scene *scene, const size_t *labels, size_t count, ap_direction side,
                       ap_leader *leaders, ap_row_outcome *outcome) {
  ap_row_leader *lines = NULL;
  ap_rows_outcome found = AP_ROWS_BLOCKED;
  ap_drawing drawing = ap_drawing_of(scene);
  ap_status status = place(&drawing, true, labels, count, side, &lines, &found);
  for (size_t i = 0; status == AP_OK && found == AP_ROWS_PLACED && i < count; i++) {
    leaders[i].count = lines[i].count;
    memcpy(leaders[i].points, lines[i].points, sizeof leaders[i].points);
  }
  if (status == AP_OK) {
    *outcome = (ap_row_outcome)found;
  }
  ap_drawing_free(&drawing);
  return status;
}

bool ap_add_row_leader(ap_drawing *drawing, size_t label, const ap_row_leader *line, bool in_row) {
  ap_path *whole = ap_arena_new(&drawing->arena, 1, sizeof *whole);
  ap_leader ends = {{line->points[0], line->points[line->count - 1]}, 2};
  if (!whole || !ap_arena_keep_path(&drawing->arena, line->points, line->count, whole) ||
      !ap_add_leader(drawing, label, ends, in_row)) {
    return false;
  }
  drawing->scene.edges[drawing->scene.edge_count - 1].pieces = whole;
  return true;
}

ap_status ap_place_rows(ap_drawing *drawing, const size_t *labels, size_t count, ap_direction side,
                        ap_rows_outcome *outcome) {
  ap_row_leader *lines = NULL;
  ap_status status = place(drawing, false, labels, count, side, &lines, outcome);
  for (size_t i = 0; status == AP_OK && *outcome == AP_ROWS_PLACED && i < count; i++) {
    /* A label that is left without a leader must not stay far from its node. */
    if (!ap_add_row_leader(drawing, labels[i], &lines[i], true)) {
      for (; i < count; i++) {
        drawing->scene.labels[labels[i]].movable = true;
      }
      status = AP_NO_MEMORY;
    }
  }
  return status;
}
