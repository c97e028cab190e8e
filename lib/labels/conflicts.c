#include "labels/conflicts.h"

#include "geometry/index.h"
#include "geometry/sort.h"

/* So many pairs of labels may be able to meet. */
#define NEIGHBOURS_BASE 2000000
/* So many more pairs are allowed for each label. */
#define NEIGHBOURS_PER_FEATURE 200

static bool passes_over(const ap_led_label *led, ap_box box, double room) {
  return led && ap_gap_to_segment(box, led->line.points, room) < room;
}

bool ap_leaders_clash(const ap_label_candidate *a, const ap_label_candidate *b) {
  const double text_room = AP_TOUCHING + AP_RULE_MARGIN;
  const double foot_room = 2 * AP_RULE_MARGIN; /* points of a clump may all but coincide */
  bool clash = passes_over(a->led, ap_text_of(b), text_room) ||
               passes_over(b->led, ap_text_of(a), text_room);
  if (clash || !a->led || !b->led) {
    return clash;
  }
  const ap_point *first = a->led->line.points;
  const ap_point *second = b->led->line.points;
  /* Their other ends are at their labels, which neither passes. */
  return ap_segments_cross(first, second) ||
         passes_over(a->led, (ap_box){second[0], second[0]}, foot_room) ||
         passes_over(b->led, (ap_box){first[0], first[0]}, foot_room);
}

bool ap_add_feature(ap_conflict_graph *graph, ap_point site, size_t count) {
  ap_feature feature = {.first = (uint32_t)(graph->candidates.count - count),
                        .count = (uint32_t)count,
                        .site = site,
                        .layers = AP_ALL_LAYERS,
                        .reach = ap_box_empty()};
  for (size_t i = 0; i < count; i++) {
    feature.reach = ap_box_union(feature.reach, ap_candidates_of(graph, &feature)[i].box);
  }
  ap_choose(graph, &feature, 0);
  return AP_PUSH(&graph->features, feature);
}

ap_status ap_link_features(ap_conflict_graph *graph) {
  ap_index index = {0};
  ap_ids found = {0};
  uint32_t count = (uint32_t)graph->features.count;
  size_t limit = NEIGHBOURS_BASE + (size_t)NEIGHBOURS_PER_FEATURE * count;
  bool ok = true;
  for (uint32_t id = 0; ok && id < count; id++) {
    ok = ap_index_add(&index, graph->features.items[id].reach, id);
  }
  ok = ok && ap_index_pack(&index);
  for (uint32_t id = 0; ok && id < count && graph->neighbours.count <= limit; id++) {
    ap_feature *feature = &graph->features.items[id];
    ap_box reach = ap_box_grown(feature->reach, graph->pair_costs.stack_gap);
    ok = ap_index_find(&index, reach, &found) && AP_RESERVE(&graph->neighbours, found.count);
    ap_sort_ids(&found);
    feature->first_neighbour = (uint32_t)graph->neighbours.count;
    for (size_t i = 0; ok && i < found.count; i++) {
      uint32_t other = found.items[i];
      if (other != id && (feature->layers & graph->features.items[other].layers) &&
          ap_box_depth(feature->reach, graph->features.items[other].reach) >
              -graph->pair_costs.stack_gap) {
        graph->neighbours.items[graph->neighbours.count++] = other;
        feature->neighbour_count++;
      }
    }
  }
  ap_index_free(&index);
  free(found.items);
  if (!ok) {
    return AP_NO_MEMORY;
  }
  return graph->neighbours.count > limit ? AP_TOO_LARGE : AP_OK;
}

void ap_cost_candidates(const ap_conflict_graph *graph, const ap_feature *feature, double *costs) {
  const ap_label_candidate *candidates = ap_candidates_of(graph, feature);
  for (size_t i = 0; i < feature->count; i++) {
    costs[i] = candidates[i].cost;
  }
  for (size_t k = 0; k < feature->neighbour_count; k++) {
    const ap_label_candidate *other = &ap_neighbour_feature(graph, feature, k)->shown;
    if (ap_box_depth(feature->reach, other->box) > -graph->pair_costs.stack_gap) {
      for (size_t i = 0; i < feature->count; i++) {
        costs[i] += ap_pair_cost(&graph->pair_costs, &candidates[i], other);
      }
    }
  }
}

double ap_current_cost(const ap_conflict_graph *graph, const ap_feature *feature) {
  double cost = feature->shown.cost;
  for (size_t k = 0; k < feature->neighbour_count; k++) {
    cost += ap_pair_cost(&graph->pair_costs, &feature->shown,
                         &ap_neighbour_feature(graph, feature, k)->shown);
  }
  return cost;
}

double ap_total_cost(const ap_conflict_graph *graph) {
  double value = 0;
  for (size_t id = 0; id < graph->features.count; id++) {
    const ap_feature *feature = &graph->features.items[id];
    value += feature->shown.cost;
    for (size_t k = 0; k < feature->neighbour_count; k++) {
      const ap_feature *other = ap_neighbour_feature(graph, feature, k);
      value +=
          other < feature ? ap_pair_cost(&graph->pair_costs, &feature->shown, &other->shown) : 0;
    }
  }
  return value;
}

void ap_conflict_graph_free(ap_conflict_graph *graph) {
  free(graph->features.items);
  free(graph->candidates.items);
  free(graph->neighbours.items);
}
