/* A drawing in ranks as rows of vertices, as Sugiyama, Tagawa and Toda describe it in "Methods for
 * Visual Understanding of Hierarchical System Structures".
 *
 * A tier is a rank, or a band between two ranks that holds labels or parallel edges. An edge has a
 * lane in each tier that it passes, and one of its lanes is as wide as its label. A cluster has a
 * left and a right border in each of its tiers. Coordinates are those of the sketch. */
#ifndef AP_EDIT_RANKED_HIERARCHY_H
#define AP_EDIT_RANKED_HIERARCHY_H

#include "edit/incidence.h"
#include "edit/ranked/heights.h"

#define AP_ABSENT UINT32_MAX
/* Points between a label and its own edge. */
#define AP_BESIDE_EDGE 3.0

typedef enum { AP_NODE_VERTEX, AP_LANE, AP_LEFT_BORDER, AP_RIGHT_BORDER } ap_vertex_kind;

typedef struct {
  ap_vertex_kind kind;
  uint32_t owner; /* the item of a node or a cluster, or the edge of a lane */
  uint32_t tier;
  uint32_t index; /* in the tier's order, or AP_ABSENT until it is put there */
  double x;
  ap_point old;  /* where it was; x is NAN if it was nowhere, or has left its old neighbours */
  ap_box extent; /* of the node or the label, from the vertex */
  bool changed;  /* it gets all the room that it wants, even from old neighbours */
  bool labelled;
} ap_tier_vertex;

/* An edge, from its upper end to its lower. One within a rank has no lanes. */
typedef struct {
  uint32_t nodes[2];
  double ports[2]; /* across the flow, from the nodes' centres */
  int upper_end;   /* AP_TAIL or AP_HEAD */
  uint32_t first_lane, lane_count;
  uint32_t label;  /* the lane that holds it, or AP_ABSENT */
  bool present;    /* its lanes are in their tiers */
  bool kept;       /* its lanes lie on its old route, which it may keep */
  bool old_way;    /* its lanes pass each node on the side that they did */
  bool takes_room; /* false if the edge is not drawn along them */
} ap_chain;

/* A piece of an edge or of a cluster's border, from one tier to the next. */
typedef struct {
  uint32_t vertices[2];
  double ports[2];
  uint32_t edge; /* AP_ABSENT for a border */
} ap_tier_segment;

typedef struct {
  size_t height; /* its number among the heights */
  size_t first;  /* its place in `orders`, which has room for its vertices and one more */
  size_t count;  /* of the vertices that are there now */
  AP_LIST(ap_tier_segment) segments; /* to the next tier */
  ap_ids flat_edges;                 /* those within it */
} ap_tier;

/* All that changes as the vertices are arranged. */
typedef struct {
  ap_tier_vertex *vertices; /* the nodes, then the lanes, then the borders */
  ap_chain *chains;         /* by edge */
  ap_tier *tiers;
  uint32_t *orders;
} ap_arrangement;

typedef struct {
  const ap_sketch *sketch;
  const ap_ranking *ranking;
  const ap_heights *heights;
  ap_arrangement now;
  ap_arrangement undo; /* from before the move that is being tried */
  size_t vertex_count, tier_count, order_count;
  uint32_t *borders; /* by cluster: its first left border. Right and left ones follow in turn */
  ap_incidence edges;
  struct ap_threading_scratch *scratch;
  bool bends; /* edges follow their lanes, and do not merely pass near them */
  bool loose; /* old positions across the flow only break ties */
  size_t work;
  ap_status status;
} ap_hierarchy;

/* Memory for a copy of the arrangement, from the sketch's arena, which tells whether it ran out. */
ap_arrangement ap_new_arrangement(const ap_hierarchy *hierarchy);
void ap_copy_arrangement(ap_hierarchy *hierarchy, const ap_arrangement *from,
                         const ap_arrangement *to);

void ap_put_vertex(ap_hierarchy *hierarchy, uint32_t vertex, size_t index);
void ap_take_vertex(ap_hierarchy *hierarchy, uint32_t vertex);

/* The index at which something at `x` belongs in a tier, among what lies directly in a cluster, or
 * in none if the item is AP_NONE. Clusters that are put in by this rule keep one order in all
 * tiers.
 */
size_t ap_index_within(const ap_hierarchy *hierarchy, size_t item, uint32_t tier, double x);

/* Puts the borders of a cluster, with nothing between them, within the cluster around it. */
void ap_put_cluster(ap_hierarchy *hierarchy, size_t item, double left, double right);

/* The edge gives up its old route, and its label goes beside its lane, on the side that it was. */
void ap_release_chain(ap_hierarchy *hierarchy, size_t edge);

/* Nothing is then held to its old route, or to its old position but to break a tie. */
void ap_loosen_hierarchy(ap_hierarchy *hierarchy);

/* From the leftmost to the rightmost thing in some tiers; empty if nothing is there. */
ap_box ap_extent_of_tiers(const ap_hierarchy *hierarchy, size_t first, size_t last);

/* The space that two neighbours in a tier want between them. */
double ap_wanted_gap(const ap_hierarchy *hierarchy, const ap_tier_vertex *left,
                     const ap_tier_vertex *right);

static inline const uint32_t *ap_order_of(const ap_hierarchy *hierarchy, size_t tier) {
  return hierarchy->now.orders + hierarchy->now.tiers[tier].first;
}

static inline const ap_height *ap_height_of(const ap_hierarchy *hierarchy, size_t tier) {
  return &hierarchy->heights->items[hierarchy->now.tiers[tier].height];
}

static inline bool ap_is_present(const ap_hierarchy *hierarchy, size_t vertex) {
  return hierarchy->now.vertices[vertex].index != AP_ABSENT;
}

static inline bool ap_is_border(const ap_tier_vertex *vertex) {
  return vertex->kind == AP_LEFT_BORDER || vertex->kind == AP_RIGHT_BORDER;
}

static inline uint32_t ap_first_border(const ap_hierarchy *hierarchy, size_t item) {
  return hierarchy->borders[item - hierarchy->sketch->node_count];
}

static inline bool ap_is_flat(const ap_hierarchy *hierarchy, const ap_chain *chain) {
  const ap_tier_vertex *vertices = hierarchy->now.vertices;
  return vertices[chain->nodes[AP_UPPER]].tier == vertices[chain->nodes[AP_LOWER]].tier;
}

/* Vertex `step` of a chain, from its upper node, which is 0, to its lower. */
static inline uint32_t ap_chain_vertex(const ap_chain *chain, size_t step) {
  return step == 0                  ? chain->nodes[AP_UPPER]
         : step > chain->lane_count ? chain->nodes[AP_LOWER]
                                    : chain->first_lane + (uint32_t)step - 1;
}

/* The piece of a chain from that vertex to the next. */
static inline ap_tier_segment ap_chain_segment(const ap_hierarchy *hierarchy, size_t edge,
                                               size_t step) {
  const ap_chain *chain = &hierarchy->now.chains[edge];
  return (ap_tier_segment){{ap_chain_vertex(chain, step), ap_chain_vertex(chain, step + 1)},
                           {step == 0 ? chain->ports[AP_UPPER] : 0,
                            step == chain->lane_count ? chain->ports[AP_LOWER] : 0},
                           (uint32_t)edge};
}

/* How far the segment runs across the flow. */
static inline double ap_segment_run(const ap_hierarchy *hierarchy, const ap_tier_segment *segment) {
  const ap_tier_vertex *vertices = hierarchy->now.vertices;
  return vertices[segment->vertices[AP_LOWER]].x + segment->ports[AP_LOWER] -
         vertices[segment->vertices[AP_UPPER]].x - segment->ports[AP_UPPER];
}

#endif
