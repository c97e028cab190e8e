#include "ends/harms.h"

#include "ends/labels.h"
#include "ends/lines.h"
#include "geometry/overlap.h"
#include "geometry/turning.h"

/* A route has a hook if its turning grows by more than the first angle, and its turning to the
 * lesser side by more than the second. They are in degrees. */
#define HOOK_TURN 27.0
#define HOOK_COUNTER_TURN 2.0
/* A step shorter than this many points has no reliable direction, as coordinates are rounded. */
#define LEAST_STEP 0.6
/* An edge may go this many points further against the flow than it did, which nobody sees. */
#define BACKFLOW 1.0
/* A bend keeps this many points from a node, if the edge did so before. */
#define NODE_CLEARANCE 4.0
/* Two edges that cross within this many points of a node that they share merely meet there. */
#define AT_THE_NODE 8.0

/* Two parallel lines within the first number of points look like one if they run together for the
 * second. */
#define TOGETHER 3.0
#define LONG_RUN 12.0

static bool hooks(const ap_editor *editor, const ap_end *end) {
  ap_path was = ap_original_edge(editor, end->edge)->pieces[end->piece];
  ap_path now = ap_path_of(&editor->bend.line);
  ap_turning before = ap_turning_of(was, LEAST_STEP);
  ap_turning after = ap_turning_of(now, LEAST_STEP);
  if (after.total > before.total + HOOK_TURN && after.lesser > before.lesser + HOOK_COUNTER_TURN) {
    return true;
  }
  ap_point flow = ap_flow_along(editor->drawing, end->edge);
  return ap_distance_against(now, flow) > ap_distance_against(was, flow) + BACKFLOW;
}

static bool touches(const ap_edge *edge, size_t node) {
  return node != AP_NONE && (edge->tail == node || edge->head == node);
}

static bool lines_cross(ap_editor *editor, ap_path a, ap_path b, const ap_box ignored[AP_ENDS]) {
  editor->work += (uint64_t)a.count * b.count;
  return ap_lines_cross(a, b, ignored);
}

static bool edges_cross(ap_editor *editor, const ap_edge *a, const ap_edge *b,
                        const ap_box shared[AP_ENDS]) {
  for (size_t i = 0; i < a->piece_count; i++) {
    for (size_t k = 0; k < b->piece_count; k++) {
      if (lines_cross(editor, a->pieces[i], b->pieces[k], shared)) {
        return true;
      }
    }
  }
  return false;
}

bool ap_is_new_crossing(ap_editor *editor, size_t a, ap_path line, size_t b, ap_path other) {
  const ap_edge *first = ap_original_edge(editor, a);
  const ap_edge *second = ap_original_edge(editor, b);
  ap_box shared[AP_ENDS];
  for (int side = AP_TAIL; side < AP_ENDS; side++) {
    size_t node = ap_node_at(first, side);
    shared[side] = touches(second, node)
                       ? ap_box_grown(editor->drawing->nodes[node].box, AT_THE_NODE)
                       : ap_box_empty();
  }
  return lines_cross(editor, line, other, shared) && !edges_cross(editor, first, second, shared);
}

/* The ink that a bend changes: a stretch of line, and the arrowheads at both ends of the curve. */
typedef struct {
  ap_path line;
  ap_path arrows[AP_ENDS];
  ap_point corners[AP_ENDS][AP_SHAPE_CORNERS];
} bend_ink_t;

typedef struct {
  ap_editor *editor;
  const ap_end *end;
  bend_ink_t before, after;
} ink_change_t;

static void find_ink(const ap_edge_detail *edge, const ap_curve *curve, ap_path line,
                     bend_ink_t *ink) {
  ink->line = line;
  for (int side = AP_TAIL; side < AP_ENDS; side++) {
    ink->arrows[side] =
        (ap_path){ink->corners[side], ap_arrow_corners(edge, curve, side, ink->corners[side])};
  }
}

static bool lies_on(ap_path arrow, ap_path convex) {
  if (arrow.count == 0 || !ap_boxes_meet(ap_path_bounds(arrow), ap_path_bounds(convex))) {
    return false;
  }
  ap_shape shape;
  ap_shape_init(&shape, arrow);
  return ap_overlaps(&shape, convex, 0);
}

/* Whether the line or an arrowhead comes onto a convex obstacle that it was clear of. */
static bool comes_onto(const ink_change_t *change, ap_path convex, double clearance) {
  for (int side = AP_TAIL; side < AP_ENDS; side++) {
    if (lies_on(change->after.arrows[side], convex) &&
        !lies_on(change->before.arrows[side], convex)) {
      return true;
    }
  }
  return ap_encroaches(change->before.line, change->after.line, convex, clearance);
}

/* Where nodes lie on each other, moving an end that is under one of them clears nothing. */
static bool ends_under(ap_path line, ap_path convex) {
  bool under = false;
  for (int side = AP_TAIL; side < AP_ENDS; side++) {
    ap_point end = ap_path_end(line, side);
    under |= ap_box_gap((ap_box){end, end}, convex, 0) < -1;
  }
  return under;
}

static bool enters(const ink_change_t *change, ap_path border) {
  size_t entries = ap_count_entries(change->after.line, border);
  return entries > 0 && entries > ap_count_entries(change->before.line, border);
}

/* Only an orthogonal segment that moves sideways can come to lie along another line. */
static bool comes_to_run_along(const ink_change_t *change, ap_path other) {
  if (change->end->motion != AP_END_SHIFTS) {
    return false;
  }
  double run = ap_longest_run_beside(change->after.line, other, TOGETHER);
  return run > LONG_RUN && ap_longest_run_beside(change->before.line, other, TOGETHER) <= LONG_RUN;
}

static bool meets_node(const ink_change_t *change, const ap_end_obstacle *node) {
  const ap_drawing *drawing = change->editor->drawing;
  if (touches(&drawing->scene.edges[change->end->edge], node->owner)) {
    return enters(change, drawing->nodes[node->owner].border);
  }
  return comes_onto(change, node->line, NODE_CLEARANCE) ||
         ends_under(change->after.line, node->line);
}

static bool meets_arrow(const ink_change_t *change, const ap_end_obstacle *arrow) {
  const ap_edge *edges = change->editor->drawing->scene.edges;
  const ap_end *end = change->end;
  bool beside_it = end->side == AP_ENDS || ap_node_at(&edges[arrow->owner], arrow->side) ==
                                               ap_node_at(&edges[end->edge], end->side);
  return arrow->owner != end->edge &&
         !(beside_it && ap_is_in_batch(change->editor, arrow->owner)) &&
         comes_onto(change, arrow->line, 0);
}

static bool crosses_edge(const ink_change_t *change, const ap_end_obstacle *segments) {
  ap_editor *editor = change->editor;
  return segments->owner != change->end->edge && !ap_is_in_batch(editor, segments->owner) &&
         ap_is_new_crossing(editor, change->end->edge, change->after.line, segments->owner,
                            segments->line);
}

/* False if memory ran out. */
static bool meets_label(const ink_change_t *change, size_t number, bool *blocked) {
  ap_editor *editor = change->editor;
  const ap_label *label = &editor->drawing->scene.labels[number];
  if (change->end->side == AP_ENDS && ap_is_edge_label(label) &&
      ap_is_in_batch(editor, label->owner)) {
    editor->follows[number] = true; /* Nobody can tell whose it is while the edges coincide. */
  }
  bool follows = editor->follows[number];
  if (ap_is_edge_label(label) && label->owner == change->end->edge) {
    if (follows) {
      return true;
    }
    if (!ap_leaves_own_label(editor, number, blocked)) {
      return false;
    }
  } else if (follows && label->movable && !label->chosen && !label->orbits) {
    return true; /* The stage for labels will move it anyway. */
  } else {
    *blocked = ap_claims_label(editor, number);
  }
  ap_point corners[4];
  ap_box_corners(label->box, corners);
  for (int side = AP_TAIL; side < AP_ENDS; side++) {
    *blocked |= lies_on(change->after.arrows[side], (ap_path){corners, 4}) &&
                !lies_on(change->before.arrows[side], (ap_path){corners, 4});
  }
  return true;
}

/* False if memory ran out. */
static bool meets(const ink_change_t *change, const ap_end_obstacle *obstacle, bool *blocked) {
  ap_point corners[5];
  switch (obstacle->kind) {
  case AP_NEAR_LABEL:
    return meets_label(change, obstacle->owner, blocked);
  case AP_NEAR_NODE:
    *blocked = meets_node(change, obstacle);
    break;
  case AP_NEAR_ARROW:
    *blocked = meets_arrow(change, obstacle);
    break;
  case AP_NEAR_EDGE:
    *blocked = crosses_edge(change, obstacle) ||
               (obstacle->owner != change->end->edge && comes_to_run_along(change, obstacle->line));
    break;
  case AP_NEAR_CLUSTER:
    ap_box_corners(change->editor->drawing->scene.clusters[obstacle->owner].box, corners);
    corners[4] = corners[0];
    *blocked =
        enters(change, (ap_path){corners, 4}) || comes_to_run_along(change, (ap_path){corners, 5});
    break;
  }
  return true;
}

bool ap_find_bend_harm(ap_editor *editor, const ap_end *end, ap_bend_harm *harm) {
  if (hooks(editor, end)) {
    *harm = AP_BEND_HOOKS;
    return true;
  }
  const ap_bend *bend = &editor->bend;
  const ap_edge_detail *edge = &editor->drawing->edges[end->edge];
  ink_change_t change = {.editor = editor, .end = end};
  find_ink(edge, &edge->curves[end->piece], ap_path_of(&bend->before), &change.before);
  find_ink(edge, &bend->curve, ap_path_of(&bend->after), &change.after);
  ap_box box = ap_box_union(ap_path_bounds(change.before.line), ap_path_bounds(change.after.line));
  bool blocked = false;
  bool ok = ap_find_end_obstacles(&editor->surroundings, ap_box_grown(box, AP_LABEL_CLAIM),
                                  edge->layers, &editor->found);
  for (size_t i = 0; ok && !blocked && i < editor->found.count; i++) {
    ok = meets(&change, &editor->surroundings.obstacles.items[editor->found.items[i]], &blocked);
  }
  *harm = blocked ? AP_BEND_BLOCKED : AP_BEND_HARMLESS;
  return ok && !ap_editor_is_exhausted(editor);
}

bool ap_find_harmless_bend(ap_editor *editor, const ap_curve *curve, const ap_end *end,
                           ap_end_move *to, ap_bend_harm *harm) {
  ap_bend_length stop = end->motion == AP_END_BENDS ? AP_BEND_LENGTHS : AP_BEND_USUAL + 1;
  ap_bend_harm last = AP_BEND_BLOCKED;
  *harm = AP_BEND_BLOCKED;
  for (; to->length < stop; to->length++) {
    if (end->motion == AP_END_BENDS && ap_bend_deviation(end, *to) >= AP_END_MAX_MOVE) {
      continue;
    }
    if (!ap_bend_end(&editor->bend, editor->drawing, curve, end, *to) ||
        !ap_find_bend_harm(editor, end, &last)) {
      return false;
    }
    *harm = last == AP_BEND_BLOCKED ? *harm : last;
    if (last == AP_BEND_HARMLESS) {
      break;
    }
  }
  return true;
}
