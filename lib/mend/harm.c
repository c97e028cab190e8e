#include "mend/harm.h"

#include "check/labels/rules.h"
#include "check/route_ends.h"
#include "geometry/curve.h"

/* The inspector's margin for each clearance, in points. */
static const double margins[AP_ROUTE_CLEARANCES] = {3, 0.75, 0};

/* A route that gains this many degrees, and some of them each way, has grown a hook or a wiggle. */
#define HOOK 24.0
#define EACH_WAY 2.0
/* A plain bow may gain this many. */
#define BOW 110.0
/* Turning is measured over steps of this many points, which evens out the kinks of flattening. */
#define TURNING_STEP 3.0

/* The rest are in points. A thing this near to text or to an arrowhead's middle crowds it. */
#define CROWDING (AP_READS_TOGETHER + AP_RULE_MARGIN)
/* A line is plainly not a label's if it is this much further from it than the label's own is. */
#define PLAINLY_FURTHER (AP_PLAINLY_NEARER + AP_RULE_MARGIN)
/* A label further than this from a line is not taken for that line's. */
#define LABEL_RANGE (AP_LABEL_REACH + PLAINLY_FURTHER)
/* The last stretch of a line, over which it should come half as far toward its node. */
#define APPROACH 14.0
/* The frame may grow by this much, which is room for one more line beside the outermost. */
#define FRAME_GROWTH 8.0
/* A loss of distance that no one sees. */
#define UNSEEN 0.25

double ap_added_turning(const ap_route_guard *guard, ap_path line) {
  ap_turning was = guard->base_turning[guard->target.edge];
  ap_turning now = ap_turning_of(line, TURNING_STEP);
  double gain = now.total - was.total;
  return gain > (now.lesser > was.lesser + EACH_WAY ? HOOK : BOW) ? INFINITY : ap_max(gain, 0);
}

/* The middle of the arrowhead at an end of a line, as a box; an empty one if there is none. */
static ap_box arrowhead_on(const ap_drawing *drawing, size_t edge, int end, ap_path line) {
  ap_path glyph = drawing->edges[edge].ends[end].glyph;
  if (glyph.count == 0) {
    return ap_box_empty();
  }
  ap_point middle = ap_point_before_end(line, end, ap_glyph_reach(glyph) / 2);
  return (ap_box){middle, middle};
}

static ap_box arrowhead_of(const ap_drawing *drawing, size_t edge, int end) {
  const ap_edge *line = &drawing->scene.edges[edge];
  return line->piece_count == 0
             ? ap_box_empty()
             : arrowhead_on(drawing, edge, end, line->pieces[end ? line->piece_count - 1 : 0]);
}

static bool mark(ap_route_guard *guard, ap_box box, size_t id) {
  return ap_box_is_empty(box) || ap_index_add(&guard->marks, box, (uint32_t)id);
}

static bool mark_arrowheads(ap_route_guard *guard, size_t edge) {
  size_t first = guard->drawing->scene.label_count + AP_ENDS * edge;
  return mark(guard, arrowhead_of(guard->drawing, edge, AP_TAIL), first + AP_TAIL) &&
         mark(guard, arrowhead_of(guard->drawing, edge, AP_HEAD), first + AP_HEAD);
}

bool ap_route_guard_init(ap_route_guard *guard, ap_drawing *drawing,
                         ap_route_inspector *inspector) {
  const ap_scene *scene = &drawing->scene;
  *guard = (ap_route_guard){.drawing = drawing,
                            .inspector = inspector,
                            .first_label = ap_new(scene->edge_count, sizeof(size_t)),
                            .next_label = ap_new(scene->label_count, sizeof(size_t)),
                            .base_turning = ap_new(scene->edge_count, sizeof(ap_turning))};
  bool ok = guard->first_label && guard->next_label && guard->base_turning;
  for (size_t i = 0; ok && i < scene->edge_count; i++) {
    guard->first_label[i] = AP_NONE;
    guard->base_turning[i].total = -1; /* It is measured when it is first needed. */
    ok = mark_arrowheads(guard, i);
  }
  for (size_t i = 0; ok && i < scene->label_count; i++) {
    const ap_label *label = &scene->labels[i];
    if (ap_is_edge_label(label) && !label->hidden) {
      guard->next_label[i] = guard->first_label[label->owner];
      guard->first_label[label->owner] = i;
    }
    ok = label->hidden || mark(guard, label->box, i);
  }
  return ok && ap_index_pack(&guard->marks);
}

void ap_route_guard_free(ap_route_guard *guard) {
  ap_index_free(&guard->marks);
  free(guard->first_label);
  free(guard->next_label);
  free(guard->base_turning);
  free(guard->labels.items);
  for (int i = 0; i < AP_ROUTE_CLEARANCES; i++) {
    free(guard->defects[i].items);
  }
  free(guard->crossed.items);
  free(guard->new_defects.items);
  free(guard->new_crossed.items);
  free(guard->found.items);
}

void ap_guard_accept(ap_route_guard *guard, size_t edge) {
  bool ok = ap_index_route(guard->inspector, edge) && mark_arrowheads(guard, edge);
  for (size_t i = guard->first_label[edge]; ok && i != AP_NONE; i = guard->next_label[i]) {
    ok = mark(guard, guard->drawing->scene.labels[i].box, i);
  }
  guard->failed |= !ok || !ap_index_pack(&guard->marks);
}

static bool is_same_defect(const ap_route_defect *a, const ap_route_defect *b) {
  return a->kind == b->kind && a->other == b->other;
}

/* The defects that the edge had before the trial. */
static const ap_route_defects *old_defects(ap_route_guard *guard, ap_route_clearance clearance) {
  ap_edge *edge = &guard->drawing->scene.edges[guard->target.edge];
  const ap_path *pieces = edge->pieces;
  if (!guard->listed[clearance]) {
    edge->pieces = &guard->line;
    guard->failed |= !ap_inspect_route(guard->inspector, guard->target.edge,
                                       (ap_route_query){.margin = margins[clearance]},
                                       &guard->defects[clearance]);
    edge->pieces = pieces;
    guard->listed[clearance] = true;
  }
  return &guard->defects[clearance];
}

bool ap_guard_edge(ap_route_guard *guard, size_t edge, ap_route_defect_kind kind, size_t other) {
  const ap_scene *scene = &guard->drawing->scene;
  guard->target = (ap_route_defect){.kind = kind, .edge = edge, .other = other};
  guard->line = scene->edges[edge].pieces[0];
  guard->inspector->cut_short = false;
  for (int i = 0; i < AP_ROUTE_CLEARANCES; i++) {
    guard->listed[i] = false;
  }
  const ap_route_defects *defects = old_defects(guard, AP_BARELY);
  size_t found = 0;
  while (found < defects->count && !is_same_defect(&defects->items[found], &guard->target)) {
    found++;
  }
  if (found == defects->count || guard->inspector->cut_short) {
    return false;
  }
  guard->target = defects->items[found];
  if (guard->base_turning[edge].total < 0) {
    guard->base_turning[edge] = ap_turning_of(guard->line, TURNING_STEP);
  }
  bool ok = ap_list_crossed_edges(guard->inspector, edge, &guard->crossed);
  guard->labels.count = 0;
  for (size_t i = guard->first_label[edge]; ok && i != AP_NONE; i = guard->next_label[i]) {
    ok = AP_PUSH(&guard->labels, (ap_guarded_label){i, scene->labels[i].box});
  }
  guard->failed |= !ok;
  return !guard->failed;
}

static ap_path line_on_trial(const ap_route_guard *guard) {
  return guard->drawing->scene.edges[guard->target.edge].pieces[0];
}

static void inspect_trial(ap_route_guard *guard, ap_route_clearance clearance) {
  guard->failed |=
      !ap_inspect_route(guard->inspector, guard->target.edge,
                        (ap_route_query){.margin = margins[clearance]}, &guard->new_defects);
}

/* A candidate may keep the defects that the edge had, all but the target. */
static bool is_allowed(ap_route_guard *guard, ap_route_clearance clearance,
                       const ap_route_defect *defect) {
  if (is_same_defect(defect, &guard->target)) {
    return false;
  }
  const ap_route_defects *old = old_defects(guard, clearance);
  for (size_t i = 0; i < old->count; i++) {
    if (is_same_defect(&old->items[i], defect)) {
      return true;
    }
  }
  return false;
}

static bool adds_no_defect(ap_route_guard *guard, ap_route_clearance clearance) {
  inspect_trial(guard, clearance);
  for (size_t i = 0; i < guard->new_defects.count; i++) {
    if (!is_allowed(guard, clearance, &guard->new_defects.items[i])) {
      return false;
    }
  }
  return true;
}

static bool adds_no_defect_between_ends(ap_route_guard *guard) {
  const ap_edge *edge = &guard->drawing->scene.edges[guard->target.edge];
  inspect_trial(guard, AP_TIGHT);
  for (size_t i = 0; i < guard->new_defects.count; i++) {
    const ap_route_defect *defect = &guard->new_defects.items[i];
    bool at_end = defect->kind < AP_ROUTE_THROUGH_NODE ||
                  (defect->kind == AP_ROUTE_THROUGH_NODE &&
                   (defect->other == edge->tail || defect->other == edge->head));
    if (!at_end && !is_allowed(guard, AP_TIGHT, defect)) {
      return false;
    }
  }
  return true;
}

/* A crossing may move along the two edges, but not out from under their arrowheads. */
static bool excuses(ap_crossing old, ap_crossing now) {
  return old.other == now.other && now.gap <= old.gap + UNSEEN;
}

static bool adds_no_crossing(ap_route_guard *guard) {
  guard->failed |=
      !ap_list_crossed_edges(guard->inspector, guard->target.edge, &guard->new_crossed);
  if (guard->new_crossed.count > guard->crossed.count) {
    return false;
  }
  for (size_t i = 0; i < guard->new_crossed.count; i++) {
    size_t k = 0;
    while (k < guard->crossed.count &&
           !excuses(guard->crossed.items[k], guard->new_crossed.items[i])) {
      k++;
    }
    if (k == guard->crossed.count) {
      return false;
    }
  }
  return true;
}

static double distance_to_edge(const ap_scene *scene, size_t edge, ap_box box) {
  double distance = LABEL_RANGE;
  for (size_t k = 0; k < scene->edges[edge].piece_count; k++) {
    distance = ap_box_to_line(box, scene->edges[edge].pieces[k], distance);
  }
  return distance;
}

/* Whether the line on trial keeps a distance from the box, or at least as much as it did. */
static bool keeps_off(const ap_route_guard *guard, ap_box box, double distance) {
  double now = ap_box_to_line(box, line_on_trial(guard), distance);
  return now >= distance || now + UNSEEN >= ap_box_to_line(box, guard->line, distance);
}

static bool spares_mark(const ap_route_guard *guard, size_t id) {
  const ap_scene *scene = &guard->drawing->scene;
  if (id >= scene->label_count) {
    size_t edge = (id - scene->label_count) / AP_ENDS;
    int end = (int)((id - scene->label_count) % AP_ENDS);
    return edge == guard->target.edge ||
           keeps_off(guard, arrowhead_of(guard->drawing, edge, end), CROWDING);
  }
  const ap_label *label = &scene->labels[id];
  if (!ap_is_edge_label(label)) { /* The defects cover titles. */
    return label->kind == AP_LABEL_TITLE || keeps_off(guard, label->box, CROWDING);
  }
  return label->owner == guard->target.edge ||
         keeps_off(guard, label->box,
                   distance_to_edge(scene, label->owner, label->box) + PLAINLY_FURTHER);
}

static void find_marks(ap_route_guard *guard, ap_box box) {
  if (!ap_index_find(&guard->marks, box, &guard->found)) {
    guard->failed = true;
    guard->found.count = 0;
  }
  guard->inspector->work += guard->found.count * line_on_trial(guard).count;
}

static bool spares_labels_and_arrowheads(ap_route_guard *guard) {
  find_marks(guard, ap_box_grown(ap_path_bounds(line_on_trial(guard)), LABEL_RANGE));
  for (size_t i = 0; i < guard->found.count; i++) {
    if (!spares_mark(guard, guard->found.items[i])) {
      return false;
    }
  }
  return true;
}

/* Whether a box that has moved keeps a distance from other edges, or at least as much as it did. */
static bool stays_off_lines(ap_route_guard *guard, ap_box was, ap_box now, double distance) {
  double before = distance;
  double after = distance;
  guard->failed |= !ap_nearest_other_line(guard->inspector, guard->target.edge, now, &after) ||
                   (after < distance &&
                    !ap_nearest_other_line(guard->inspector, guard->target.edge, was, &before));
  return after + UNSEEN >= before;
}

static bool keeps_own_arrowheads_clear(ap_route_guard *guard) {
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    ap_box was = arrowhead_on(guard->drawing, guard->target.edge, end, guard->line);
    ap_box now = arrowhead_on(guard->drawing, guard->target.edge, end, line_on_trial(guard));
    if (!ap_box_is_empty(was) && !stays_off_lines(guard, was, now, CROWDING)) {
      return false;
    }
  }
  return true;
}

/* How far a line is from its node shortly before it gets there. */
static double approach_to(const ap_route_guard *guard, int end, ap_path line) {
  size_t node = ap_end_node(&guard->drawing->scene.edges[guard->target.edge], end);
  ap_point point = ap_point_before_end(line, end, APPROACH);
  ap_path border = guard->drawing->nodes[node].border;
  return border.count > 0 ? ap_box_distance((ap_box){point, point}, border) : 0;
}

/* An end that comes in at a glancing angle looks like a part of its node's outline. */
static bool meets_nodes_squarely(const ap_route_guard *guard) {
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    double now = approach_to(guard, end, line_on_trial(guard));
    if (now < APPROACH / 2 && now + 2 * UNSEEN < approach_to(guard, end, guard->line)) {
      return false;
    }
  }
  return true;
}

static bool stays_in_frame(const ap_route_guard *guard, ap_box was, ap_box now) {
  return ap_box_holds(ap_box_grown(ap_box_union(guard->drawing->scene.frame, was), FRAME_GROWTH),
                      now);
}

ap_line_verdict ap_judge_stretch(ap_route_guard *guard, ap_path stretch) {
  ap_edge *edge = &guard->drawing->scene.edges[guard->target.edge];
  const ap_path *pieces = edge->pieces;
  edge->pieces = &stretch;
  ap_line_verdict verdict = !adds_no_defect_between_ends(guard) ? AP_LINE_DEFECTIVE
                            : adds_no_crossing(guard)           ? AP_LINE_HARMLESS
                                                                : AP_LINE_HARMFUL;
  edge->pieces = pieces;
  return verdict;
}

/* The cheaper tests come first. */
ap_line_verdict ap_judge_line(ap_route_guard *guard) {
  if (!stays_in_frame(guard, ap_path_bounds(guard->line), ap_path_bounds(line_on_trial(guard)))) {
    return AP_LINE_HARMFUL;
  }
  if (!keeps_own_arrowheads_clear(guard)) {
    return AP_LINE_DEFECTIVE;
  }
  if (!adds_no_crossing(guard)) {
    return AP_LINE_HARMFUL;
  }
  if (!adds_no_defect(guard, AP_TIGHT)) {
    return AP_LINE_DEFECTIVE;
  }
  return meets_nodes_squarely(guard) && spares_labels_and_arrowheads(guard) &&
                 (guard->new_defects.count == 0 || adds_no_defect(guard, AP_BARELY)) &&
                 !guard->inspector->cut_short && !guard->failed
             ? AP_LINE_HARMLESS
             : AP_LINE_HARMFUL;
}

bool ap_is_roomy_line(ap_route_guard *guard) {
  return adds_no_defect(guard, AP_ROOMY);
}

static bool is_no_more_crowded(double gap_before, double gap_after) {
  return gap_after + UNSEEN >= ap_min(gap_before, CROWDING);
}

static bool stays_off_marks(ap_route_guard *guard, const ap_guarded_label *label, ap_box box) {
  const ap_scene *scene = &guard->drawing->scene;
  find_marks(guard, ap_box_grown(box, CROWDING));
  for (size_t i = 0; i < guard->found.count; i++) {
    size_t id = guard->found.items[i];
    size_t arrowhead = id - scene->label_count;
    ap_box other = id < scene->label_count ? scene->labels[id].box
                                           : arrowhead_of(guard->drawing, arrowhead / AP_ENDS,
                                                          (int)(arrowhead % AP_ENDS));
    if (id != label->label &&
        !is_no_more_crowded(-ap_box_depth(label->box, other), -ap_box_depth(box, other))) {
      return false;
    }
  }
  return true;
}

static bool stays_off_solids(ap_route_guard *guard, ap_box was, ap_box now) {
  const ap_scene *scene = &guard->drawing->scene;
  guard->failed |=
      !ap_index_find(&guard->inspector->solids, ap_box_grown(now, CROWDING), &guard->found);
  for (size_t i = 0; !guard->failed && i < guard->found.count; i++) {
    size_t id = guard->found.items[i];
    if (id < scene->node_count) {
      ap_path outline = scene->nodes[id].outline;
      if (!is_no_more_crowded(ap_box_gap(was, outline, CROWDING),
                              ap_box_gap(now, outline, CROWDING))) {
        return false;
      }
    } else if (id < scene->node_count + scene->cluster_count) {
      ap_box cluster = scene->clusters[id - scene->node_count].box;
      if (ap_straddles(now, cluster) && !ap_straddles(was, cluster)) {
        return false;
      }
    }
  }
  return true;
}

bool ap_is_harmless_position(ap_route_guard *guard, const ap_guarded_label *label, ap_box box) {
  ap_path line = line_on_trial(guard);
  double before = ap_box_to_line(label->box, guard->line, LABEL_RANGE);
  double after = ap_box_to_line(box, line, LABEL_RANGE);
  /* dot lets an edge graze its own label, but not reach the letters. */
  bool reaches_letters =
      !(ap_box_to_line(ap_box_grown(box, -PLAINLY_FURTHER), line, 1) > 0) &&
      ap_box_to_line(ap_box_grown(label->box, -PLAINLY_FURTHER), guard->line, 1) > 0;
  if (reaches_letters || after > ap_max(before + PLAINLY_FURTHER, CROWDING)) {
    return false;
  }
  double rival = after + PLAINLY_FURTHER;
  double rival_before = before + PLAINLY_FURTHER;
  guard->failed |=
      !ap_nearest_other_line(guard->inspector, guard->target.edge, box, &rival) ||
      !ap_nearest_other_line(guard->inspector, guard->target.edge, label->box, &rival_before);
  return rival - after + UNSEEN >= rival_before - before && (rival > 0 || rival_before == 0) &&
         stays_in_frame(guard, label->box, box) && stays_off_marks(guard, label, box) &&
         stays_off_solids(guard, label->box, box) && !guard->failed;
}
