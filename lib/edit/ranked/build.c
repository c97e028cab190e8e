#include "edit/ranked/build.h"

#include "edit/ranked/old_order.h"
#include "geometry/sort.h"

/* Past this many vertices, an edit is fitted in without the hierarchy, which is quicker. */
#define MAX_VERTICES 200000

typedef struct {
  ap_hierarchy *hierarchy;
  const ap_drawing *drawing;
  uint32_t *tiers; /* by height: its tier, or the next if it is none */
} tier_builder_t;

static size_t height_of_node(const ap_hierarchy *hierarchy, size_t node) {
  return 2 * hierarchy->ranking->nodes[node].rank;
}

/* Marks the bands that hold a label, or parallel edges between the two ranks beside them. */
static void mark_bands(const tier_builder_t *builder, ap_keyed *pairs) {
  const ap_hierarchy *hierarchy = builder->hierarchy;
  const ap_sketch *sketch = hierarchy->sketch;
  size_t count = 0;
  for (size_t i = 0; i < sketch->edge_count; i++) {
    const size_t *nodes = sketch->edges[i].nodes;
    int upper =
        height_of_node(hierarchy, nodes[AP_TAIL]) > height_of_node(hierarchy, nodes[AP_HEAD]);
    size_t band = height_of_node(hierarchy, nodes[upper]) + 1;
    if (hierarchy->heights->labels[i] != AP_NONE) {
      builder->tiers[hierarchy->heights->labels[i]] = true;
    }
    if (band + 1 == height_of_node(hierarchy, nodes[!upper])) {
      pairs[count++] = (ap_keyed){
          (double)nodes[upper] * (double)sketch->node_count + (double)nodes[!upper], band};
    }
  }
  ap_sort_keyed(pairs, count);
  for (size_t i = 1; i < count; i++) {
    builder->tiers[pairs[i].id] |= pairs[i].key == pairs[i - 1].key;
  }
}

static void make_tiers(const tier_builder_t *builder) {
  ap_hierarchy *hierarchy = builder->hierarchy;
  for (size_t i = 0; i < hierarchy->heights->count; i++) {
    bool is_tier = i % 2 == 0 || builder->tiers[i];
    builder->tiers[i] = (uint32_t)hierarchy->tier_count;
    if (is_tier) {
      hierarchy->now.tiers[hierarchy->tier_count++].height = i;
    }
  }
}

static uint32_t tier_of_node(const tier_builder_t *builder, size_t node) {
  return builder->tiers[height_of_node(builder->hierarchy, node)];
}

static uint32_t tier_of_cluster(const tier_builder_t *builder, size_t cluster, int side) {
  return builder->tiers[2 * builder->hierarchy->heights->clusters[cluster].ranks[side]];
}

static double port_of(const tier_builder_t *builder, size_t edge, int end) {
  const ap_sketch *sketch = builder->hierarchy->sketch;
  const ap_port *port = builder->drawing->edges[edge].ends[end].port;
  const ap_sketch_edge *own = &sketch->edges[edge];
  if (!port || !port->has_compass) {
    return own->ports[end].x;
  }
  ap_point size =
      port->has_cell ? ap_box_size(port->cell) : sketch->edits->layout.bodies[own->nodes[end]].size;
  ap_point step = ap_compass_step(port->compass);
  ap_point arm = {step.x * size.x / 2, step.y * size.y / 2};
  return own->ports[end].x + ap_into_sketch(arm, sketch->edits->flow).x;
}

/* Edges that merge take room only for their labels. */
static bool takes_room(const ap_drawing *drawing, size_t edge) {
  const ap_edge_detail *detail = &drawing->edges[edge];
  return drawing->routing != AP_NO_ROUTES && (detail->needs_route || detail->curve_count == 1);
}

/* Numbers the vertices too. */
static void make_chains(const tier_builder_t *builder) {
  ap_hierarchy *hierarchy = builder->hierarchy;
  const ap_sketch *sketch = hierarchy->sketch;
  size_t clusters = sketch->item_count - sketch->node_count;
  size_t count = sketch->node_count;
  for (size_t i = 0; i < sketch->edge_count; i++) {
    const size_t *nodes = sketch->edges[i].nodes;
    int upper = tier_of_node(builder, nodes[AP_TAIL]) > tier_of_node(builder, nodes[AP_HEAD]);
    uint32_t first = tier_of_node(builder, nodes[upper]);
    uint32_t span = tier_of_node(builder, nodes[!upper]) - first;
    size_t label = hierarchy->heights->labels[i];
    hierarchy->now.chains[i] = (ap_chain){
        .nodes = {(uint32_t)nodes[upper], (uint32_t)nodes[!upper]},
        .ports = {port_of(builder, i, upper), port_of(builder, i, !upper)},
        .upper_end = upper,
        .first_lane = (uint32_t)count,
        .lane_count = span > 0 ? span - 1 : 0,
        .label = label == AP_NONE ? AP_ABSENT : (uint32_t)count + builder->tiers[label] - first - 1,
        .takes_room = takes_room(builder->drawing, i)};
    count += hierarchy->now.chains[i].lane_count;
  }
  for (size_t i = 0; i < clusters; i++) {
    hierarchy->borders[i] = (uint32_t)count;
    count += 2 * (size_t)(tier_of_cluster(builder, i, AP_LOWER) + 1 -
                          tier_of_cluster(builder, i, AP_UPPER));
  }
  hierarchy->vertex_count = count;
}

static ap_tier_vertex *new_vertex(ap_hierarchy *hierarchy, size_t number, ap_vertex_kind kind,
                                  size_t owner, uint32_t tier) {
  ap_tier_vertex *vertex = &hierarchy->now.vertices[number];
  *vertex = (ap_tier_vertex){kind, (uint32_t)owner, tier, AP_ABSENT, .old = {NAN, NAN}};
  hierarchy->now.tiers[tier].count++;
  return vertex;
}

static void make_vertices(const tier_builder_t *builder) {
  ap_hierarchy *hierarchy = builder->hierarchy;
  const ap_sketch *sketch = hierarchy->sketch;
  size_t next = 0;
  for (size_t i = 0; i < sketch->node_count; i++) {
    ap_tier_vertex *node =
        new_vertex(hierarchy, next++, AP_NODE_VERTEX, i, tier_of_node(builder, i));
    node->extent = ap_box_moved(sketch->items[i].box, ap_scale(sketch->items[i].centre, -1));
    node->changed = sketch->items[i].changed || !ap_is_placed(sketch, i);
  }
  for (size_t i = 0; i < sketch->edge_count; i++) {
    const ap_chain *chain = &hierarchy->now.chains[i];
    for (uint32_t k = 1; k <= chain->lane_count; k++, next++) {
      new_vertex(hierarchy, next, AP_LANE, i, tier_of_node(builder, chain->nodes[AP_UPPER]) + k)
          ->labelled = next == chain->label;
    }
    ap_release_chain(hierarchy, i);
  }
  for (size_t i = sketch->node_count; i < sketch->item_count; i++) {
    size_t cluster = i - sketch->node_count;
    for (uint32_t tier = tier_of_cluster(builder, cluster, AP_UPPER);
         tier <= tier_of_cluster(builder, cluster, AP_LOWER); tier++) {
      new_vertex(hierarchy, next++, AP_LEFT_BORDER, i, tier);
      new_vertex(hierarchy, next++, AP_RIGHT_BORDER, i, tier);
    }
  }
  for (ap_tier *tier = hierarchy->now.tiers; tier < hierarchy->now.tiers + hierarchy->tier_count;
       tier++) {
    tier->first = hierarchy->order_count;
    hierarchy->order_count += tier->count + 1;
    tier->count = 0;
  }
}

static ap_tier *tier_of(const ap_hierarchy *hierarchy, uint32_t vertex) {
  return &hierarchy->now.tiers[hierarchy->now.vertices[vertex].tier];
}

static bool make_segments(const ap_hierarchy *hierarchy) {
  const ap_tier_vertex *vertices = hierarchy->now.vertices;
  bool ok = true;
  for (uint32_t i = 0; ok && i < hierarchy->sketch->edge_count; i++) {
    const ap_chain *chain = &hierarchy->now.chains[i];
    ap_tier *first = tier_of(hierarchy, chain->nodes[AP_UPPER]);
    bool flat = ap_is_flat(hierarchy, chain);
    ok =
        !flat || chain->nodes[AP_UPPER] == chain->nodes[AP_LOWER] || AP_PUSH(&first->flat_edges, i);
    for (size_t step = 0; ok && !flat && step <= chain->lane_count; step++) {
      ok = AP_PUSH(&first[step].segments, ap_chain_segment(hierarchy, i, step));
    }
  }
  for (uint32_t i = 0; ok && i + 2 < hierarchy->vertex_count; i++) {
    ap_tier *tier = tier_of(hierarchy, i);
    ok = !ap_is_border(&vertices[i]) || vertices[i + 2].owner != vertices[i].owner ||
         AP_PUSH(&tier->segments, (ap_tier_segment){.vertices = {i, i + 2}, .edge = AP_ABSENT});
  }
  return ok;
}

ap_status ap_build_hierarchy(ap_hierarchy *hierarchy, const ap_drawing *drawing) {
  const ap_sketch *sketch = hierarchy->sketch;
  ap_arena *arena = sketch->arena;
  size_t heights = hierarchy->heights->count;
  tier_builder_t builder = {hierarchy, drawing, ap_arena_new(arena, heights, sizeof(uint32_t))};
  ap_keyed *pairs = ap_arena_new(arena, sketch->edge_count, sizeof *pairs);
  hierarchy->now.tiers = ap_arena_new(arena, heights, sizeof(ap_tier));
  hierarchy->now.chains = ap_arena_new(arena, sketch->edge_count, sizeof(ap_chain));
  hierarchy->borders =
      ap_arena_new(arena, sketch->item_count - sketch->node_count, sizeof(uint32_t));
  if (!ap_incidence_init(&hierarchy->edges, &sketch->edits->layout, arena)) {
    return AP_NO_MEMORY;
  }
  mark_bands(&builder, pairs);
  make_tiers(&builder);
  make_chains(&builder);
  if (hierarchy->vertex_count > MAX_VERTICES) {
    return AP_TOO_LARGE;
  }
  size_t count = hierarchy->vertex_count;
  hierarchy->now.vertices = ap_arena_new(arena, count, sizeof(ap_tier_vertex));
  hierarchy->now.orders = ap_arena_new(arena, count + hierarchy->tier_count, sizeof(uint32_t));
  if (arena->failed) {
    return AP_NO_MEMORY;
  }
  hierarchy->bends = drawing->routing >= AP_POLYLINES;
  hierarchy->loose = sketch->edits->new_node_gap;
  make_vertices(&builder);
  return make_segments(hierarchy) && ap_restore_order(hierarchy, drawing) ? AP_OK : AP_NO_MEMORY;
}

void ap_hierarchy_free(ap_hierarchy *hierarchy) {
  for (size_t i = 0; i < hierarchy->tier_count; i++) {
    free(hierarchy->now.tiers[i].segments.items);
    free(hierarchy->now.tiers[i].flat_edges.items);
  }
}
