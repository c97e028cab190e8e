#include "edit/ranked/heights.h"

/* dot rounds the gaps between ranks, so a gap that is short by no more points than this will do. */
#define ROUNDED_GAP 2.0
/* Two lines of text differ by less than this many points between versions of Graphviz. */
#define REMEASURED_GAP 5.0
/* A new rank stays close to its neighbours, but draws no old node along. */
#define CLOSING 0.3

typedef struct {
  double borders[2]; /* the reach of the clusters that end there */
  double need;       /* the least distance to the next rank */
  double inertia;    /* what moving it costs: 1 for each node that it had before too */
} rank_room_t;

typedef struct {
  const ap_sketch *sketch;
  const ap_ranking *ranking;
  ap_heights *heights;
  rank_room_t *ranks;
} height_finder_t;

static size_t rank_of(const height_finder_t *finder, size_t node) {
  return finder->ranking->nodes[node].rank;
}

static ap_height *height_of_rank(const height_finder_t *finder, size_t rank) {
  return &finder->heights->items[2 * rank];
}

/* How many points of room old things may go without. Where nothing has changed, they lack room only
 * because this Graphviz measures text otherwise. Pinned nodes cannot make any. */
static double tolerance_of(const height_finder_t *finder, bool changed) {
  bool strict = (changed || finder->sketch->edits->new_rank_gap) && !finder->sketch->has_pins;
  return strict ? ROUNDED_GAP : REMEASURED_GAP;
}

static void thicken(ap_height *height, double thickness) {
  height->reach[AP_UPPER] = ap_max(height->reach[AP_UPPER], thickness / 2);
  height->reach[AP_LOWER] = ap_max(height->reach[AP_LOWER], thickness / 2);
}

static void measure_nodes(const height_finder_t *finder) {
  const ap_sketch *sketch = finder->sketch;
  ap_height *items = finder->heights->items;
  for (size_t i = 0; i < finder->heights->count; i++) {
    items[i].old_y = NAN;
  }
  for (size_t i = 0; i < sketch->node_count; i++) {
    const ap_node_rank *node = &finder->ranking->nodes[i];
    thicken(&items[2 * node->rank], ap_own_size(sketch, i).y);
    items[2 * node->rank].changed |=
        sketch->items[i].changed || node->strayed || !ap_is_placed(sketch, i);
    if (node->old_rank != AP_NONE && !node->strayed) {
      items[2 * node->rank].old_y = finder->ranking->old_positions[node->old_rank];
      finder->ranks[node->rank].inertia += sketch->items[i].pinned ? AP_PINNED : 1;
    }
  }
  for (size_t i = 1; i < finder->heights->count; i += 2) {
    items[i].old_y = (items[i - 1].old_y + items[i - 1].reach[AP_LOWER] + items[i + 1].old_y -
                      items[i + 1].reach[AP_UPPER]) /
                     2;
  }
}

/* The rank or band, strictly between two others, that was nearest to an old label. */
static size_t nearest_height(const height_finder_t *finder, size_t first, size_t last, double y) {
  const ap_height *items = finder->heights->items;
  size_t best = first + 1;
  for (size_t i = first + 1; i < last; i++) {
    if (isnan(items[i].old_y)) {
      return AP_NONE;
    }
    best = fabs(items[i].old_y - y) < fabs(items[best].old_y - y) ? i : best;
  }
  return best;
}

/* The rank at which an edge leaves its node, or the cluster at which it ends. */
static size_t rank_of_end(const height_finder_t *finder, const ap_sketch_edge *edge, int end,
                          int side) {
  size_t item = edge->items[end];
  size_t nodes = finder->sketch->node_count;
  return item < nodes ? rank_of(finder, item)
                      : finder->heights->clusters[item - nodes].ranks[!side];
}

static int upper_end_of(const height_finder_t *finder, const ap_sketch_edge *edge) {
  return rank_of(finder, edge->nodes[AP_TAIL]) > rank_of(finder, edge->nodes[AP_HEAD]);
}

static void place_label(const height_finder_t *finder, size_t number) {
  const ap_sketch_edge *edge = &finder->sketch->edges[number];
  ap_height *items = finder->heights->items;
  int upper = upper_end_of(finder, edge);
  size_t first = 2 * rank_of(finder, edge->nodes[upper]);
  size_t last = 2 * rank_of(finder, edge->nodes[!upper]);
  if (first == last) { /* a loop's label lies beside its node, and any other above its edge */
    items[first].changed |= edge->changed;
    bool loop = edge->nodes[AP_TAIL] == edge->nodes[AP_HEAD];
    thicken(&items[first], loop ? edge->label.y : edge->changed ? 2 * edge->label.y : 0);
    return;
  }
  if (rank_of_end(finder, edge, upper, AP_UPPER) < rank_of_end(finder, edge, !upper, AP_LOWER)) {
    first = 2 * rank_of_end(finder, edge, upper, AP_UPPER);
    last = 2 * rank_of_end(finder, edge, !upper, AP_LOWER);
  }
  size_t *chosen = &finder->heights->labels[number];
  if (!ap_box_is_empty(edge->old_label)) {
    *chosen = nearest_height(finder, first, last, ap_box_centre(edge->old_label).y);
  }
  if (*chosen == AP_NONE) {
    *chosen = (first + last) / 2;
    items[*chosen].changed = true;
  }
  thicken(&items[*chosen], edge->label.y);
}

static ap_cluster_height *cluster_around(const height_finder_t *finder, size_t item) {
  size_t parent = finder->sketch->items[item].parent;
  return parent == AP_NONE ? NULL : &finder->heights->clusters[parent - finder->sketch->node_count];
}

/* Makes the cluster around an item reach as far as the item does. */
static void take_in(const height_finder_t *finder, size_t item, const ap_cluster_height *own) {
  ap_cluster_height *around = cluster_around(finder, item);
  for (int side = AP_UPPER; around && side <= AP_LOWER; side++) {
    bool beyond = side == AP_UPPER ? own->ranks[side] < around->ranks[side]
                                   : own->ranks[side] > around->ranks[side];
    if (beyond || own->ranks[side] == around->ranks[side]) {
      around->reach[side] = ap_max(beyond ? 0 : around->reach[side], own->reach[side]);
      around->ranks[side] = own->ranks[side];
    }
  }
}

/* Adds the cluster's padding. An old border stays where it leaves about that much. */
static void pad_cluster(const height_finder_t *finder, size_t item, ap_cluster_height *own) {
  const ap_margins *margins = ap_margins_of(finder->sketch, item);
  const ap_item *old = &finder->sketch->items[item];
  own->reach[AP_UPPER] += margins->padding.min.y;
  own->reach[AP_LOWER] += margins->padding.max.y;
  for (int side = AP_UPPER; side <= AP_LOWER; side++) {
    ap_height *rank = height_of_rank(finder, own->ranks[side]);
    double y = old->placement == AP_PLACED ? rank->old_y : NAN;
    double had = side == AP_UPPER ? y - old->box.min.y : old->box.max.y - y;
    double slack = had - own->reach[side];
    if (slack >= -tolerance_of(finder, old->changed || rank->changed) &&
        slack <= ap_max(AP_LARGE_SLACK / 3, margins->least_size.y / 2)) {
      own->reach[side] = had;
    } else {
      rank->changed = true;
    }
  }
  double lack = margins->least_size.y - own->reach[AP_UPPER] - own->reach[AP_LOWER];
  for (int side = AP_UPPER; side <= AP_LOWER; side++) {
    own->reach[side] +=
        own->ranks[AP_UPPER] == own->ranks[AP_LOWER] && lack > ROUNDED_GAP ? lack / 2 : 0;
    double *border = &finder->ranks[own->ranks[side]].borders[side];
    *border = ap_max(*border, own->reach[side]);
  }
}

static void measure_clusters(const height_finder_t *finder) {
  const ap_sketch *sketch = finder->sketch;
  ap_cluster_height *clusters = finder->heights->clusters;
  for (size_t i = sketch->node_count; i < sketch->item_count; i++) {
    clusters[i - sketch->node_count].ranks[AP_UPPER] = AP_NONE;
  }
  for (size_t i = 0; i < sketch->node_count; i++) {
    double half = ap_own_size(sketch, i).y / 2;
    take_in(finder, i,
            &(ap_cluster_height){{rank_of(finder, i), rank_of(finder, i)}, {half, half}});
  }
  for (size_t i = sketch->item_count; i-- > sketch->node_count;) { /* inner clusters come later */
    pad_cluster(finder, i, &clusters[i - sketch->node_count]);
    take_in(finder, i, &clusters[i - sketch->node_count]);
  }
}

/* How far a label in the next band keeps from the middle of a rank. */
static double clear_of_rank(const height_finder_t *finder, size_t rank, int side) {
  return ap_max(height_of_rank(finder, rank)->reach[side] + finder->sketch->edits->rank_gap / 2,
                finder->ranks[rank].borders[side] + AP_AROUND_CLUSTER);
}

static void find_needs(const height_finder_t *finder) {
  const ap_edits *edits = finder->sketch->edits;
  double most = 0;
  for (size_t i = 0; i + 1 < finder->ranking->count; i++) {
    const ap_height *upper = height_of_rank(finder, i);
    const ap_height *lower = height_of_rank(finder, i + 1);
    double band = 2 * upper[1].reach[AP_LOWER];
    double borders = ap_max(finder->ranks[i].borders[AP_LOWER], upper->reach[AP_LOWER]) +
                     AP_AROUND_CLUSTER +
                     ap_max(finder->ranks[i + 1].borders[AP_UPPER], lower->reach[AP_UPPER]);
    bool bordered = finder->ranks[i].borders[AP_LOWER] + finder->ranks[i + 1].borders[AP_UPPER] > 0;
    finder->ranks[i].need =
        band > 0
            ? clear_of_rank(finder, i, AP_LOWER) + band + clear_of_rank(finder, i + 1, AP_UPPER)
            : ap_max(upper->reach[AP_LOWER] + edits->rank_gap + lower->reach[AP_UPPER],
                     bordered ? borders : 0);
    most = ap_max(most, finder->ranks[i].need);
  }
  for (size_t i = 0; i + 1 < finder->ranking->count; i++) {
    double need = edits->equal_ranks ? most : finder->ranks[i].need;
    const ap_height *upper = height_of_rank(finder, i);
    double had = upper[2].old_y - upper->old_y;
    double tolerance = tolerance_of(finder, upper->changed || upper[1].changed || upper[2].changed);
    finder->ranks[i].need = need > had && need <= had + tolerance ? had : need;
  }
}

static void space_ranks(const height_finder_t *finder, ap_simplex *problem, bool loose) {
  size_t count = finder->ranking->count;
  for (size_t i = 0; i < count; i++) {
    double old_y = height_of_rank(finder, i)->old_y;
    ap_simplex_add(problem, isnan(old_y) ? 0 : old_y, finder->ranks[i].inertia);
  }
  for (size_t i = 0; i + 1 < count; i++) {
    bool is_old = !isnan(height_of_rank(finder, i)->old_y + height_of_rank(finder, i + 1)->old_y);
    double closing = loose ? (double)finder->sketch->node_count : is_old ? 0 : CLOSING;
    ap_simplex_cost(problem, i, i + 1, finder->ranks[i].need, closing, AP_CONSTRAINT);
  }
}

static double reach_of_end(const height_finder_t *finder, size_t item, int side) {
  const ap_sketch *sketch = finder->sketch;
  return item < sketch->node_count
             ? ap_own_size(sketch, item).y / 2
             : finder->heights->clusters[item - sketch->node_count].reach[side];
}

/* An edge needs length for its `minlen`, and for an arrowhead at the border of a cluster. */
static void lengthen_edges(const height_finder_t *finder, ap_simplex *problem, bool loose) {
  const ap_sketch *sketch = finder->sketch;
  for (const ap_sketch_edge *edge = sketch->edges; edge < sketch->edges + sketch->edge_count;
       edge++) {
    int upper = upper_end_of(finder, edge);
    size_t from = rank_of_end(finder, edge, upper, AP_UPPER);
    size_t to = rank_of_end(finder, edge, !upper, AP_LOWER);
    bool at_cluster =
        edge->items[AP_TAIL] >= sketch->node_count || edge->items[AP_HEAD] >= sketch->node_count;
    double length = at_cluster ? AP_EDGE_TO_CLUSTER : edge->min_ranks * sketch->edits->rank_gap;
    if (from < to && (!ap_had_route(edge) || edge->changed || loose)) {
      ap_simplex_at_least(problem, from, to,
                          reach_of_end(finder, edge->items[upper], AP_LOWER) + length -
                              ROUNDED_GAP + reach_of_end(finder, edge->items[!upper], AP_UPPER));
    }
  }
}

static void fit_titles(const height_finder_t *finder, ap_simplex *problem) {
  const ap_sketch *sketch = finder->sketch;
  for (size_t i = sketch->node_count; i < sketch->item_count; i++) {
    const ap_cluster_height *own = &finder->heights->clusters[i - sketch->node_count];
    ap_simplex_at_least(problem, own->ranks[AP_UPPER], own->ranks[AP_LOWER],
                        ap_margins_of(sketch, i)->least_size.y - own->reach[AP_UPPER] -
                            own->reach[AP_LOWER] - ROUNDED_GAP);
  }
}

/* If `loose`, the ranks close up, wherever they were. */
static ap_status solve(const height_finder_t *finder, ap_simplex *problem, bool loose,
                       double *depth) {
  ap_simplex_clear(problem);
  space_ranks(finder, problem, loose);
  lengthen_edges(finder, problem, loose);
  fit_titles(finder, problem);
  ap_status status = ap_simplex_solve(problem, AP_EDIT_WORK);
  *depth = status == AP_OK ? ap_simplex_value(problem, finder->ranking->count - 1) -
                                 ap_simplex_value(problem, 0)
                           : 0;
  return status;
}

static ap_status find(const height_finder_t *finder, ap_simplex *problem) {
  measure_nodes(finder);
  measure_clusters(finder);
  for (size_t i = 0; i < finder->sketch->edge_count; i++) {
    finder->heights->labels[i] = AP_NONE;
    if (finder->sketch->edges[i].label.y > 0) {
      place_label(finder, i);
    }
  }
  find_needs(finder);
  double loose = 0;
  double held = 0;
  ap_status status = solve(finder, problem, true, &loose);
  status = status == AP_OK ? solve(finder, problem, false, &held) : status;
  if (status == AP_OK && (finder->sketch->edits->new_rank_gap ||
                          (ap_may_loosen(finder->sketch) && ap_is_slack(held, loose)))) {
    status = solve(finder, problem, true, &loose);
  }
  for (size_t i = 0; status == AP_OK && i < finder->ranking->count; i++) {
    ap_height *rank = height_of_rank(finder, i);
    rank->y = ap_simplex_value(problem, i);
    if (i > 0) {
      rank[-1].y = (rank[-2].y + clear_of_rank(finder, i - 1, AP_LOWER) + rank->y -
                    clear_of_rank(finder, i, AP_UPPER)) /
                   2;
    }
  }
  return status;
}

ap_status ap_find_heights(const ap_sketch *sketch, const ap_ranking *ranking, ap_heights *heights) {
  ap_arena *arena = sketch->arena;
  size_t clusters = sketch->item_count - sketch->node_count;
  *heights = (ap_heights){.items = ap_arena_new(arena, 2 * ranking->count, sizeof(ap_height)),
                          .count = 2 * ranking->count - 1,
                          .clusters = ap_arena_new(arena, clusters, sizeof(ap_cluster_height)),
                          .labels = ap_arena_new(arena, sketch->edge_count, sizeof(size_t))};
  height_finder_t finder = {sketch, ranking, heights,
                            ap_arena_new(arena, ranking->count, sizeof(rank_room_t))};
  return arena->failed ? AP_NO_MEMORY : find(&finder, sketch->problem);
}
