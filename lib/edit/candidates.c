#include "edit/candidates.h"

#include "edit/cost.h"

/* Candidates are listed in this many ranks. */
#define BEST_RANKS 4
/* However large `minlen` is, a node goes no more ranks than this beyond the drawing. */
#define MAX_RANKS_BEYOND 64
#define OPENING 2.5 /* the cost of one more rank between two others */
#define OFF_IDEAL                                                                                  \
  0.15 /* for each rank's pitch between a position and the best point in its rank                  \
        */
/* In points: beside an edge or a cluster; and from a node that is to be pushed aside. */
#define CLEARANCE 12.0
#define NUDGE 1.0

typedef struct {
  const ap_sketch *sketch;
  const ap_order *ranks;
  size_t node;
  const ap_relatives *relatives;
  size_t cluster; /* the innermost item around the node that has a box; or AP_NONE */
  ap_node_candidates *candidates;
} candidate_lister_t;

typedef struct {
  double y;
  double rank_cost, opening;
  double estimate; /* of the whole cost of a position in it */
} rank_t;

/* Where the rank with this index lies; it may be one between, before or after those there are. */
static double rank_position(const candidate_lister_t *lister, double index, const double outer[2]) {
  const ap_order *ranks = lister->ranks;
  double last = (double)ranks->line_count - 1;
  double half = ap_own_size(lister->sketch, lister->node).y / 2;
  double gap = lister->sketch->edits->rank_gap;
  if (index < 0 || index > last) {
    return index < 0 ? outer[0] - half + index * gap : outer[1] + half + (index - last) * gap;
  }
  return (ranks->lines[(size_t)floor(index)] + ranks->lines[(size_t)ceil(index)]) / 2;
}

static rank_t rank_at(const candidate_lister_t *lister, double index, const double outer[2]) {
  const ap_sketch *sketch = lister->sketch;
  rank_t rank = {.y = rank_position(lister, index, outer),
                 .opening = index != floor(index) ? OPENING : 0};
  rank.rank_cost =
      ap_rank_cost(sketch, lister->ranks, lister->node, lister->relatives, index, rank.y);
  double distance = lister->relatives->count == 0 ? fabs(rank.y - lister->ranks->lines[0]) / 16 : 0;
  for (size_t i = 0; i < lister->relatives->count; i++) {
    const ap_relative *each = &lister->relatives->items[i];
    distance += each->pull * fabs(sketch->items[each->node].centre.y - rank.y);
  }
  if (lister->cluster != AP_NONE) {
    ap_box box = sketch->items[lister->cluster].box;
    distance += fabs(rank.y - ap_clamp(rank.y, box.min.y, box.max.y)) / 2;
  }
  rank.estimate = rank.rank_cost + rank.opening + distance / sketch->pitch;
  return rank;
}

/* Keeps the `count` ranks with the least estimates, in order. */
static void keep_best(rank_t *best, size_t count, rank_t rank) {
  for (size_t i = 0; i < count; i++) {
    if (rank.estimate < best[i].estimate) {
      rank_t passed = best[i];
      best[i] = rank;
      rank = passed;
    }
  }
}

/* The best few, and then the best that the node's cluster reaches, where there always is room. */
static void choose_ranks(const candidate_lister_t *lister, rank_t best[BEST_RANKS + 1]) {
  const ap_sketch *sketch = lister->sketch;
  double outer[2] = {INFINITY, -INFINITY};
  for (size_t i = 0; i < sketch->node_count; i++) {
    if (sketch->items[i].placement != AP_UNPLACED) {
      outer[0] = ap_min(outer[0], sketch->items[i].box.min.y);
      outer[1] = ap_max(outer[1], sketch->items[i].box.max.y);
    }
  }
  double most = 1;
  for (size_t i = 0; i < lister->relatives->count; i++) {
    most = ap_clamp(lister->relatives->items[i].ranks, most, MAX_RANKS_BEYOND);
  }
  for (size_t i = 0; i <= BEST_RANKS; i++) {
    best[i].estimate = INFINITY;
  }
  int64_t beyond = 2 * (int64_t)most; /* these count half ranks */
  int64_t last = 2 * ((int64_t)lister->ranks->line_count - 1);
  for (int64_t halves = -beyond; halves <= last + beyond;
       halves += halves < 0 || halves >= last ? 2 : 1) {
    rank_t rank = rank_at(lister, (double)halves / 2, outer);
    keep_best(best, BEST_RANKS, rank);
    const ap_item_span *span =
        lister->cluster == AP_NONE ? NULL : &lister->ranks->spans[lister->cluster];
    if (span && halves >= 2 * (int64_t)span->first_line && halves <= 2 * (int64_t)span->last_line) {
      keep_best(best + BEST_RANKS, 1, rank);
    }
  }
}

/* Where a node with no relatives belongs: in its cluster, or else beside the drawing. */
static double isolated_position(const candidate_lister_t *lister, double y) {
  const ap_sketch *sketch = lister->sketch;
  if (lister->cluster != AP_NONE) {
    return ap_box_centre(sketch->items[lister->cluster].box).x;
  }
  double level = -INFINITY;
  double any = -INFINITY;
  for (size_t i = 0; i < sketch->item_count; i++) {
    ap_box box = sketch->items[i].box;
    if (sketch->items[i].placement != AP_UNPLACED) {
      any = ap_max(any, box.max.x);
      level = box.min.y <= y && y <= box.max.y ? ap_max(level, box.max.x) : level;
    }
  }
  return (isfinite(level) ? level : any) + sketch->edits->node_gap +
         ap_own_size(sketch, lister->node).x / 2;
}

/* The paper's point, with a line for the rank, and each relative as far away as its own rank is. */
static ap_status find_ideal(const candidate_lister_t *lister, double y, double *x) {
  const ap_sketch *sketch = lister->sketch;
  ap_anchors anchors = {0};
  for (size_t i = 0; i < lister->relatives->count; i++) {
    const ap_relative *each = &lister->relatives->items[i];
    ap_point point = sketch->items[each->node].centre;
    if (each->edge) {
      int own = each->edge->nodes[AP_HEAD] == lister->node ? AP_HEAD : AP_TAIL;
      point.x += each->edge->ports[!own].x - each->edge->ports[own].x;
    }
    if (each->pull > 0) {
      ap_add_anchor(&anchors, point, fabs(point.y - y), each->pull / sketch->pitch);
    }
  }
  if (anchors.count == 0) {
    *x = isolated_position(lister, y);
    return AP_OK;
  }
  ap_add_rank_anchor(&anchors, (ap_point){0, 1}, y, 1 / sketch->pitch);
  ap_point ideal;
  double error = 0;
  ap_status status = ap_best_point(anchors.items, anchors.count, &ideal, &error);
  *x = round(ideal.x * 100) / 100;
  return status;
}

typedef struct {
  const candidate_lister_t *lister;
  rank_t rank;
  double ideal;
  ap_box reach; /* of the node from its centre, with the padding of clusters that are new with it */
  bool out_of_memory;
} rank_row_t;

static void offer(rank_row_t *row, double x) {
  const ap_sketch *sketch = row->lister->sketch;
  double cost =
      row->rank.rank_cost + row->rank.opening + OFF_IDEAL * fabs(x - row->ideal) / sketch->pitch;
  row->out_of_memory |=
      !AP_PUSH(row->lister->candidates, (ap_node_candidate){{x, row->rank.y}, cost});
}

static void offer_beside(rank_row_t *row, double left, double right, double gap) {
  offer(row, left - gap - row->reach.max.x);
  offer(row, right + gap - row->reach.min.x);
}

static void offer_beside_items(rank_row_t *row) {
  const ap_sketch *sketch = row->lister->sketch;
  for (size_t i = 0; i < sketch->item_count; i++) {
    const ap_item *item = &sketch->items[i];
    if (!ap_is_placed(sketch, i) || item->box.min.y > row->rank.y ||
        item->box.max.y < row->rank.y) {
      continue;
    }
    bool node = i < sketch->node_count;
    if (!ap_is_inside(sketch, row->lister->node, i)) {
      offer_beside(row, item->box.min.x, item->box.max.x,
                   node ? sketch->edits->node_gap : CLEARANCE);
    }
    if (node) {
      offer(row, item->centre.x - NUDGE);
      offer(row, item->centre.x + NUDGE);
      offer(row, item->box.min.x - sketch->edits->node_gap / 2);
      offer(row, item->box.max.x + sketch->edits->node_gap / 2);
    }
  }
}

static void offer_beside_edges(rank_row_t *row) {
  const ap_sketch *sketch = row->lister->sketch;
  for (const ap_sketch_edge *edge = sketch->edges; edge < sketch->edges + sketch->edge_count;
       edge++) {
    const ap_point *points = sketch->points + edge->first;
    for (size_t i = 1; i < edge->count; i++) {
      if ((points[i - 1].y < row->rank.y) != (points[i].y < row->rank.y)) {
        double share = (row->rank.y - points[i - 1].y) / (points[i].y - points[i - 1].y);
        double x = round(ap_lerp(points[i - 1], points[i], share).x);
        offer_beside(row, x, x, CLEARANCE);
      }
    }
  }
}

static ap_status list_in_rank(const candidate_lister_t *lister, rank_t rank, ap_box reach) {
  const ap_sketch *sketch = lister->sketch;
  rank_row_t row = {.lister = lister, .rank = rank, .reach = reach};
  ap_status status = find_ideal(lister, rank.y, &row.ideal);
  if (status != AP_OK) {
    return status;
  }
  offer(&row, row.ideal);
  for (size_t i = 0; i < sketch->node_count; i++) { /* in line with itself, or a fellow member */
    if (i == lister->node ? sketch->items[i].placement == AP_TENTATIVE
                          : lister->cluster != AP_NONE && ap_is_placed(sketch, i) &&
                                sketch->items[i].parent == lister->cluster) {
      offer(&row, sketch->items[i].centre.x);
    }
  }
  for (size_t i = 0; i < lister->relatives->count; i++) {
    offer(&row, sketch->items[lister->relatives->items[i].node].centre.x);
  }
  offer_beside_items(&row);
  offer_beside_edges(&row);
  return row.out_of_memory ? AP_NO_MEMORY : AP_OK;
}

ap_status ap_list_node_candidates(const ap_sketch *sketch, const ap_order *ranks, size_t node,
                                  const ap_relatives *relatives, ap_node_candidates *candidates) {
  const ap_item *item = &sketch->items[node];
  candidate_lister_t lister = {sketch, ranks, node, relatives, item->parent, candidates};
  ap_box reach = ap_box_moved(item->box, ap_scale(item->centre, -1));
  while (lister.cluster != AP_NONE && !ap_is_placed(sketch, lister.cluster)) {
    reach = ap_padded(ap_margins_of(sketch, lister.cluster), reach);
    lister.cluster = sketch->items[lister.cluster].parent;
  }
  rank_t best[BEST_RANKS + 1];
  choose_ranks(&lister, best);
  candidates->count = 0;
  ap_status status = AP_OK;
  for (size_t i = 0; status == AP_OK && i <= BEST_RANKS; i++) {
    bool listed = !isfinite(best[i].estimate);
    for (size_t k = 0; !listed && k < i; k++) {
      listed = isfinite(best[k].estimate) && best[k].y == best[i].y;
    }
    status = listed ? AP_OK : list_in_rank(&lister, best[i], reach);
  }
  return status;
}
