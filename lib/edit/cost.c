#include "edit/cost.h"

#include "geometry/overlap.h"

/* Points. A line right through the centre of a node would cross none of its edges. */
#define OFF_CENTRE 0.1

#define WRONG_RANK 120.0 /* against `rank` */
#define AGAINST_FLOW 32.0
#define TOO_FEW_RANKS 16.0  /* for each that an edge lacks of its `minlen` */
#define RANK_TO_OPEN 1.5    /* for each that nodes yet to be placed will lack */
#define DOWNSTREAM_BIAS 1.5 /* where a cycle leaves the choice, the node follows its tails */

#define FLAT_BACKWARD 1.0 /* dot draws an edge within a rank from left to right */
#define CROSSING 7.0
#define DETOUR 1.5  /* round a node or a cluster */
#define ON_EDGE 1.5 /* that edge must be routed again */

#define ANY_SHIFT 1.0
/* These are for each rank's pitch of distance. */
#define MEAN_SHIFT 4.0
#define EACH_SHIFT 0.05
#define CLUSTER_GROWTH 0.4
#define DRAWING_GROWTH 0.2

double ap_rank_cost(const ap_sketch *sketch, const ap_order *ranks, size_t node,
                    const ap_relatives *relatives, double index, double y) {
  int extreme = sketch->edits->nodes[node].extreme;
  bool inner = extreme < 0 ? index > 0 : extreme > 0 && index + 1 < (double)ranks->line_count;
  double cost = inner ? WRONG_RANK : 0;
  for (const ap_relative *each = relatives->items; each < relatives->items + relatives->count;
       each++) {
    double apart = ranks->spans[each->node].first_line - index;
    if (each->bearing == AP_SAME_RANK || each->bearing == AP_ANYWHERE) {
      cost += each->bearing == AP_SAME_RANK && apart != 0 ? WRONG_RANK : 0;
      continue;
    }
    double span = ceil((double)each->bearing * apart);
    if (span < 0 || (span == 0 && each->ranks > 0)) {
      cost += AGAINST_FLOW * (each->bearing == AP_UPSTREAM ? DOWNSTREAM_BIAS : 1);
    } else if (each->edge) { /* a rank with no node in it shows only as a wider gap */
      double gap = fabs(sketch->items[each->node].centre.y - y) -
                   (ap_own_size(sketch, node).y + ap_own_size(sketch, each->node).y) / 2;
      double spare = gap + 1 - (span - 1) * (sketch->edits->rank_gap + ap_own_size(sketch, node).y);
      span += ap_max(0, floor(spare / sketch->edits->rank_gap) - 1);
      cost += TOO_FEW_RANKS * ap_max(0, each->ranks - span);
    } else {
      cost += RANK_TO_OPEN * ap_max(0, each->ranks - span);
    }
  }
  return cost;
}

/* Where an edge meets a node at `centre`: at a port, on the side that faces the other end. */
static ap_point end_of(const ap_sketch *sketch, const ap_sketch_edge *edge, int end,
                       ap_point centre, ap_point other) {
  if (edge->ports[end].x == 0 && edge->ports[end].y == 0) {
    return centre;
  }
  double half = ap_own_size(sketch, edge->nodes[end]).y / 2;
  return ap_add(centre, (ap_point){edge->ports[end].x, copysign(half, other.y - centre.y)});
}

static void line_to(const ap_sketch *sketch, size_t node, ap_point centre,
                    const ap_relative *relative, ap_point line[2]) {
  ap_point other = sketch->items[relative->node].centre;
  const ap_sketch_edge *edge = relative->edge;
  int own = edge && edge->nodes[AP_HEAD] == node ? AP_HEAD : AP_TAIL;
  line[0] = edge ? end_of(sketch, edge, own, centre, other) : centre;
  line[1] = edge ? end_of(sketch, edge, !own, other, centre) : other;
}

double ap_length_cost(const ap_sketch *sketch, size_t node, const ap_relatives *relatives,
                      ap_point centre) {
  double length = 0;
  for (size_t i = 0; i < relatives->count; i++) {
    const ap_relative *each = &relatives->items[i];
    ap_point line[2];
    line_to(sketch, node, centre, each, line);
    length += each->pull * ap_distance(line[0], line[1]);
    if (each->edge && fabs(sketch->items[each->node].centre.y - centre.y) <= AP_IN_LINE &&
        (each->edge->nodes[AP_HEAD] == node) != (line[0].x > line[1].x)) {
      length += FLAT_BACKWARD * sketch->pitch;
    }
  }
  return length / sketch->pitch;
}

/* An edge as a polyline from end to end: its control points if it has any, else a straight line. */
typedef struct {
  ap_point ends[AP_ENDS];
  const ap_point *points;
  size_t segment_count;
} course_t;

static course_t course_of(const ap_sketch *sketch, const ap_sketch_edge *edge, size_t node) {
  const ap_item *tail = &sketch->items[edge->nodes[AP_TAIL]];
  const ap_item *head = &sketch->items[edge->nodes[AP_HEAD]];
  if (edge->nodes[AP_TAIL] == node || edge->nodes[AP_HEAD] == node ||
      tail->placement == AP_UNPLACED || head->placement == AP_UNPLACED) {
    return (course_t){0};
  }
  return (course_t){{end_of(sketch, edge, AP_TAIL, tail->centre, head->centre),
                     end_of(sketch, edge, AP_HEAD, head->centre, tail->centre)},
                    sketch->points + edge->first,
                    edge->count > 0 ? edge->count - 1 : 1};
}

static void segment_of(const course_t *course, size_t index, ap_point segment[2]) {
  segment[0] = index == 0 ? course->ends[AP_TAIL] : course->points[index];
  segment[1] =
      index + 1 == course->segment_count ? course->ends[AP_HEAD] : course->points[index + 1];
}

static bool crosses(const course_t *course, const ap_point line[2]) {
  bool odd = false;
  for (size_t i = 0; i < course->segment_count; i++) {
    ap_point segment[2];
    segment_of(course, i, segment);
    odd ^= ap_segments_cross(segment, line);
  }
  return odd;
}

static bool touches(ap_box box, const ap_point segment[2]) {
  ap_path path = {segment, 2};
  return ap_boxes_meet(box, ap_path_bounds(path)) && ap_box_gap(box, path, 0) < 0;
}

static bool runs_under(const course_t *course, ap_box box) {
  for (size_t i = 0; i < course->segment_count; i++) {
    ap_point segment[2];
    segment_of(course, i, segment);
    if (touches(box, segment)) {
      return true;
    }
  }
  return false;
}

static double line_cost(const ap_sketch *sketch, size_t node, const ap_relative *relative) {
  ap_point line[2];
  line_to(sketch, node, sketch->items[node].centre, relative, line);
  line[0] = ap_add(line[0], (ap_point){OFF_CENTRE, OFF_CENTRE / 2});
  double cost = 0;
  for (const ap_sketch_edge *edge = sketch->edges; edge < sketch->edges + sketch->edge_count;
       edge++) {
    course_t course = course_of(sketch, edge, node);
    bool joined = edge->nodes[AP_TAIL] == relative->node || edge->nodes[AP_HEAD] == relative->node;
    cost += crosses(&course, line) ? CROSSING / (joined ? 2 : 1) : 0;
  }
  for (size_t i = 0; i < sketch->item_count; i++) {
    if (ap_is_placed(sketch, i) && touches(sketch->items[i].box, line) &&
        !ap_is_inside(sketch, node, i) && !ap_is_inside(sketch, relative->node, i)) {
      cost += DETOUR;
    }
  }
  return cost;
}

double ap_crossing_cost(const ap_sketch *sketch, size_t node, const ap_relatives *relatives) {
  double cost = 0;
  for (size_t i = 0; i < relatives->count; i++) {
    const ap_relative *each = &relatives->items[i];
    cost += each->pull > 0 ? each->pull * line_cost(sketch, node, each) : 0;
  }
  for (const ap_sketch_edge *edge = sketch->edges; edge < sketch->edges + sketch->edge_count;
       edge++) {
    course_t course = course_of(sketch, edge, node);
    cost += runs_under(&course, sketch->items[node].box) ? ON_EDGE : 0;
  }
  return cost;
}

static double growth(ap_box before, ap_box after) {
  ap_point more = ap_sub(ap_box_size(after), ap_box_size(before));
  return ap_box_is_empty(before) || ap_box_is_empty(after) ? 0 : more.x + more.y;
}

double ap_change_cost(const ap_sketch *before, const ap_sketch *after, size_t node) {
  double shift = 0;
  double clusters = 0;
  ap_box old_bounds = ap_box_empty();
  ap_box new_bounds = ap_box_empty();
  for (size_t i = 0; i < after->item_count; i++) {
    const ap_item *was = &before->items[i];
    const ap_item *now = &after->items[i];
    old_bounds = was->placement == AP_UNPLACED ? old_bounds : ap_box_union(old_bounds, was->box);
    new_bounds = now->placement == AP_UNPLACED ? new_bounds : ap_box_union(new_bounds, now->box);
    if (i >= after->node_count) {
      clusters += growth(was->box, now->box);
    } else if (i != node) {
      shift += ap_distance(was->centre, now->centre);
    }
  }
  return (shift > 1 ? ANY_SHIFT : 0) +
         ((MEAN_SHIFT / (double)after->node_count + EACH_SHIFT) * shift +
          CLUSTER_GROWTH * clusters + DRAWING_GROWTH * growth(old_bounds, new_bounds)) /
             after->pitch;
}
