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

static void *allocate(ap_hierarchy *hierarchy, size_t count, size_t item_size) {
  return ap_arena_new(&hierarchy->arena, count, item_size);
}

static size_t height_of_node(const ap_hierarchy *hierarchy, size_t node) {
  return 2 * hierarchy->ranking->nodes[node].rank;
}

/* Marks the bands that hold a label, or parallel edges between the two ranks beside them. */
static bool mark_bands(const tier_builder_t *builder) {
  const ap_hierarchy *hierarchy = builder->hierarchy;
  const ap_sketch *sketch = hierarchy->sketch;
  ap_keyed *pairs = ap_new(sketch->edge_count, sizeof *pairs);
  size_t count = 0;
  for (size_t i = 0; pairs && i < sketch->edge_count; i++) {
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
  bool ok = pairs != NULL;
  free(pairs);
  return ok;
}

static bool make_tiers(tier_builder_t *builder) {
  ap_hierarchy *hierarchy = builder->hierarchy;
  size_t count = hierarchy->heights->count;
  builder->tiers = allocate(hierarchy, count, sizeof *builder->tiers);
  hierarchy->now.tiers = allocate(hierarchy, count, sizeof(ap_tier));
  if (!builder->tiers || !hierarchy->now.tiers || !mark_bands(builder)) {
    return false;
  }
  for (size_t i = 0; i < count; i++) {
    bool is_tier = i % 2 == 0 || builder->tiers[i];
    builder->tiers[i] = (uint32_t)hierarchy->tier_count;
    if (is_tier) {
      hierarchy->now.tiers[hierarchy->tier_count++].height = i;
    }
  }
  return true;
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
static bool make_chains(const tier_builder_t *builder) {
  ap_hierarchy *hierarchy = builder->hierarchy;
  const ap_sketch *sketch = hierarchy->sketch;
  size_t clusters = sketch->item_count - sketch->node_count;
  hierarchy->now.chains = allocate(hierarchy, sketch->edge_count, sizeof(ap_chain));
  hierarchy->borders = allocate(hierarchy, clusters, sizeof *hierarchy->borders);
  if (!hierarchy->now.chains || !hierarchy->borders) {
    return false;
  }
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
  return true;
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

/* These two count things by tier at first, and file them once there is room. */
static void file_segment(ap_hierarchy *hierarchy, ap_tier_segment segment) {
  ap_tier *tier = &hierarchy->now.tiers[hierarchy->now.vertices[segment.vertices[AP_UPPER]].tier];
  if (hierarchy->segments) {
    hierarchy->segments[tier->first_segment + tier->segment_count] = segment;
  }
  tier->segment_count++;
}

static void file_flat_edge(ap_hierarchy *hierarchy, size_t edge) {
  uint32_t node = hierarchy->now.chains[edge].nodes[AP_UPPER];
  ap_tier *tier = &hierarchy->now.tiers[hierarchy->now.vertices[node].tier];
  if (hierarchy->flat_edges) {
    hierarchy->flat_edges[tier->first_flat + tier->flat_count] = (uint32_t)edge;
  }
  tier->flat_count++;
}

static void file_all(ap_hierarchy *hierarchy) {
  const ap_tier_vertex *vertices = hierarchy->now.vertices;
  for (size_t i = 0; i < hierarchy->sketch->edge_count; i++) {
    const ap_chain *chain = &hierarchy->now.chains[i];
    bool flat = ap_is_flat(hierarchy, chain);
    if (flat && chain->nodes[AP_UPPER] != chain->nodes[AP_LOWER]) {
      file_flat_edge(hierarchy, i);
    }
    for (size_t step = 0; !flat && step <= chain->lane_count; step++) {
      file_segment(hierarchy, ap_chain_segment(hierarchy, i, step));
    }
  }
  for (uint32_t i = 0; i + 2 < hierarchy->vertex_count; i++) {
    if (ap_is_border(&vertices[i]) && vertices[i + 2].owner == vertices[i].owner) {
      file_segment(hierarchy, (ap_tier_segment){.vertices = {i, i + 2}, .edge = AP_ABSENT});
    }
  }
}

static bool make_segments(ap_hierarchy *hierarchy) {
  size_t segments = 0;
  size_t flat_edges = 0;
  file_all(hierarchy);
  for (ap_tier *tier = hierarchy->now.tiers; tier < hierarchy->now.tiers + hierarchy->tier_count;
       tier++) {
    tier->first_segment = segments;
    tier->first_flat = flat_edges;
    segments += tier->segment_count;
    flat_edges += tier->flat_count;
    tier->segment_count = tier->flat_count = 0;
  }
  hierarchy->segments = allocate(hierarchy, segments, sizeof(ap_tier_segment));
  hierarchy->flat_edges = allocate(hierarchy, flat_edges, sizeof(uint32_t));
  if (!hierarchy->segments || !hierarchy->flat_edges) {
    return false;
  }
  file_all(hierarchy);
  return true;
}

ap_status ap_hierarchy_init(ap_hierarchy *hierarchy, const ap_drawing *drawing,
                            const ap_sketch *sketch, const ap_ranking *ranking,
                            const ap_heights *heights) {
  *hierarchy = (ap_hierarchy){.sketch = sketch,
                              .ranking = ranking,
                              .heights = heights,
                              .bends = drawing->routing >= AP_POLYLINES,
                              .loose = sketch->edits->new_node_gap};
  tier_builder_t builder = {.hierarchy = hierarchy, .drawing = drawing};
  if (!make_tiers(&builder) || !make_chains(&builder)) {
    return AP_NO_MEMORY;
  }
  if (hierarchy->vertex_count > MAX_VERTICES) {
    return AP_TOO_LARGE;
  }
  hierarchy->now.vertices = allocate(hierarchy, hierarchy->vertex_count, sizeof(ap_tier_vertex));
  if (!hierarchy->now.vertices) {
    return AP_NO_MEMORY;
  }
  make_vertices(&builder);
  hierarchy->now.orders = allocate(hierarchy, hierarchy->order_count, sizeof(uint32_t));
  return hierarchy->now.orders && make_segments(hierarchy) &&
                 ap_incidence_init(&hierarchy->edges, &sketch->edits->layout) &&
                 ap_restore_order(hierarchy, drawing)
             ? AP_OK
             : AP_NO_MEMORY;
}

void ap_hierarchy_free(ap_hierarchy *hierarchy) {
  ap_incidence_free(&hierarchy->edges);
  ap_arena_free(&hierarchy->arena);
}
