/* The edge-end stage finds the arrowheads that have a defect. At each of their nodes it bows
 * coinciding edges apart, aligns the arrowheads at each port, and spreads the ends on each rim. */
#include "ends/stage.h"

#include "check/arrowheads.h"
#include "drawing/scene.h"
#include "ends/hub.h"
#include "ends/parallel.h"
#include "ends/ports.h"
#include "geometry/overlap.h"
#include "geometry/sort.h"

/* A node with more ends than this is left alone. Joining them in trunks would take seconds. */
#define MAX_ENDS 4000
/* So is one with this many more ends than there are nodes: a heap of loops or parallel edges. */
#define MAX_SURPLUS 1000
/* Among more passing segments than this, no candidate is much better than another. */
#define MAX_PASSING 128
/* A tip that is this many points off a rim is still on it. Inside a node the allowance is larger,
 * because Graphviz ends edges under a folder's tab. */
#define ON_RIM 1.5
#define UNDER_TAB 4.5
/* Graphviz ends an edge at the sharp corner of a rounded box, this many points outside its line. */
#define CORNER_CUT 6.0

typedef struct {
  ap_mover mover;
  const ap_ends_options *options;
  uint32_t *first; /* by node, then by cluster: where its ends start in `ends` */
  uint32_t *ends;  /* each is twice its edge, plus its side */
  AP_LIST(ap_end) described;
  AP_LIST(ap_keyed) keys;
  ap_ids edges;
  ap_hub hub;
  ap_arrow_defect *defects; /* by arrowhead */
  bool *coinciding;         /* by owner: parallel edges that lie on one line end there */
  size_t crowded;
} spreader_t;

/* The node, or after the nodes the cluster, at which an end lands. */
static size_t owner_of(const ap_drawing *drawing, size_t edge, int side) {
  size_t cluster = drawing->edges[edge].ends[side].cluster;
  return cluster != AP_NONE ? drawing->scene.node_count + cluster
                            : ap_node_at(&drawing->scene.edges[edge], side);
}

static bool takes_part(const ap_drawing *drawing, size_t number) {
  const ap_edge *edge = &drawing->scene.edges[number];
  return edge->tail != AP_NONE && edge->piece_count > 0 && drawing->edges[number].visible &&
         edge->piece_count == drawing->edges[number].curve_count;
}

static bool list_ends(spreader_t *spreader, size_t owners) {
  const ap_drawing *drawing = spreader->mover.drawing;
  uint32_t count = (uint32_t)(AP_ENDS * drawing->scene.edge_count);
  uint32_t *first = spreader->first = ap_new(owners + 2, sizeof *first);
  spreader->ends = ap_new(count, sizeof *spreader->ends);
  if (!first || !spreader->ends) {
    return false;
  }
  for (uint32_t id = 0; id < count; id++) {
    if (takes_part(drawing, id / 2)) {
      first[owner_of(drawing, id / 2, (int)(id % 2)) + 2]++;
    }
  }
  for (size_t i = 2; i < owners + 2; i++) {
    first[i] += first[i - 1];
  }
  for (uint32_t id = 0; id < count; id++) {
    if (takes_part(drawing, id / 2)) {
      spreader->ends[first[owner_of(drawing, id / 2, (int)(id % 2)) + 1]++] = id;
    }
  }
  return true;
}

static bool has_defect(const spreader_t *spreader, size_t edge, int side) {
  size_t arrow = spreader->mover.drawing->edges[edge].ends[side].arrow;
  return arrow != AP_NONE && spreader->defects[arrow] != AP_ARROW_SOUND;
}

static bool has_work(const spreader_t *spreader, size_t owner) {
  /* An edge that this stage has bent is no reason to look at its other node. */
  const ap_mover *mover = &spreader->mover;
  const ap_edge_detail *edges = (mover->edges ? &mover->change.before : mover->drawing)->edges;
  uint32_t first = spreader->first[owner];
  uint32_t stop = spreader->first[owner + 1];
  if (stop - first > MAX_ENDS ||
      stop - first > spreader->mover.drawing->scene.node_count + MAX_SURPLUS) {
    return false;
  }
  for (uint32_t i = first; i < stop; i++) {
    size_t edge = spreader->ends[i] / 2;
    if (!edges[edge].settled || edges[edge].changed) {
      return true;
    }
  }
  return false;
}

/* Bows apart the coinciding edges between this owner and the later ones. */
static bool bow_parallel_edges(spreader_t *spreader, size_t owner, bool *found) {
  const ap_drawing *drawing = spreader->mover.drawing;
  bool ok = true;
  spreader->keys.count = 0;
  for (uint32_t i = spreader->first[owner]; ok && i < spreader->first[owner + 1]; i++) {
    uint32_t id = spreader->ends[i];
    size_t far = owner_of(drawing, id / 2, id % 2 == 0);
    ok = far <= owner || AP_PUSH(&spreader->keys, (ap_keyed){(double)far, id / 2});
  }
  ap_keyed *keys = spreader->keys.items;
  ap_sort_keyed(keys, spreader->keys.count);
  for (size_t i = 0; ok && i < spreader->keys.count;) {
    spreader->edges.count = 0;
    double far = keys[i].key;
    for (; ok && i < spreader->keys.count && keys[i].key == far; i++) {
      ok = AP_PUSH(&spreader->edges, (uint32_t)keys[i].id);
    }
    bool *coinciding = &spreader->coinciding[(size_t)far];
    bool here = false;
    ok = ok && ap_bow_parallel_edges(&spreader->mover, spreader->edges.items, spreader->edges.count,
                                     &here);
    *coinciding |= here;
    *found |= here;
  }
  return ok;
}

/* Gives the hub the segments in the box whose edges do not end at its node. */
static bool list_passing_segments(ap_mover *mover, ap_hub *hub, ap_box box) {
  const ap_drawing *drawing = mover->drawing;
  ap_ids *found = &mover->judge.found;
  bool ok = ap_open_mover(mover) &&
            ap_find_ink(drawing, box, drawing->nodes[hub->node].layers, SIZE_MAX, found);
  for (size_t i = 0; ok && i < found->count; i++) {
    const ap_ink_part *other = ap_ink_at(drawing, found->items[i]);
    bool passes =
        other->kind == AP_OF_EDGE && !ap_ends_at(&drawing->scene.edges[other->owner], hub->node);
    for (size_t k = 0; ok && passes && k + 1 < other->path.count; k++) {
      const ap_point *ends = other->path.points + k;
      ok = !ap_boxes_meet(box, ap_segment_box(ends[0], ends[1])) ||
           ap_box_gap(box, (ap_path){ends, 2}, 0) >= 0 ||
           (AP_PUSH(&hub->passing, ends[0]) && AP_PUSH(&hub->passing, ends[1]));
    }
  }
  return ok;
}

/* Finds the edges that pass the node, and marks the ends whose arrowheads they cross. */
static bool find_passing_edges(spreader_t *spreader) {
  ap_hub *hub = &spreader->hub;
  ap_end *ends = spreader->described.items;
  double reach = 0;
  for (size_t i = 0; i < spreader->described.count; i++) {
    reach = ap_max(reach, ends[i].glyph.count > 0 ? ends[i].reach : 0);
  }
  hub->passing.count = 0;
  if (hub->node == AP_NONE || reach == 0) {
    return true;
  }
  if (!list_passing_segments(&spreader->mover, hub,
                             ap_box_grown(hub->drawing->nodes[hub->node].box, reach))) {
    return false;
  }
  hub->passing.count = hub->passing.count > 2 * (size_t)MAX_PASSING ? 0 : hub->passing.count;
  for (size_t i = 0; i < spreader->described.count; i++) {
    ap_end_candidate rest = {.tip = ends[i].tip, .outward = ends[i].outward};
    ends[i].crossed = has_defect(spreader, ends[i].edge, ends[i].side) &&
                      ap_passing_cost(hub, &ends[i], &rest) > 0;
  }
  return true;
}

/* Finds the end's position on the rim, if it is on it or no more than `above` outside it. */
static bool locate(const ap_hub *hub, ap_end *end, double above) {
  const ap_edge *edge = &hub->drawing->scene.edges[end->edge];
  double height = 0;
  end->position = ap_rim_locate(&hub->rim, end->tip, &height);
  if (height < -(ap_end_detail(hub->drawing, end)->port ? ON_RIM : UNDER_TAB) || height > above) {
    return false;
  }
  /* Ends at one point are ordered by where they come from. Coinciding edges are ordered by number,
   * and the opposite way round at their two nodes, so that they part without crossing. */
  ap_point normal;
  ap_rim_at(&hub->rim, end->position, &normal);
  double way = ap_node_at(edge, end->side) < ap_node_at(edge, !end->side) ? 1 : -1;
  end->position += 0.25 * ap_cross(normal, end->outward) +
                   way * 0.01 * (double)(end->edge + 1) / (double)hub->drawing->scene.edge_count;
  double pen = hub->node == AP_NONE ? 1 : hub->drawing->scene.nodes[hub->node].pen;
  end->height = ap_clamp(height, 0, pen / 2);
  end->squareness = ap_max(ap_dot(normal, end->outward), 0.1);
  return true;
}

/* Spreads those of the described ends from `*done` on that land on this border. */
static bool spread_on(spreader_t *spreader, ap_path border, double above, size_t *done,
                      bool *crowded) {
  ap_hub *hub = &spreader->hub;
  if (!ap_rim_set(&hub->rim, border)) {
    return false;
  }
  hub->ends = spreader->described.items + *done;
  hub->count = 0;
  for (size_t i = 0; hub->rim.sides.count > 2 && *done + i < spreader->described.count; i++) {
    ap_end end = hub->ends[i];
    if (locate(hub, &end, above)) {
      hub->ends[i] = hub->ends[hub->count];
      hub->ends[hub->count++] = end;
    }
  }
  *done += hub->count;
  return hub->count == 0 || ap_spread_hub(&spreader->mover, hub, crowded);
}

static bool spread_on_box(spreader_t *spreader, ap_box box, size_t *done, bool *crowded) {
  ap_point corners[4];
  ap_box_corners(box, corners);
  return spread_on(spreader, (ap_path){corners, 4}, ON_RIM, done, crowded);
}

/* Most ends land on the node's border. The rest may be on the cells of its table. */
static bool spread_at_node(spreader_t *spreader, size_t node, bool *crowded) {
  const ap_drawing *drawing = spreader->mover.drawing;
  const ap_node_detail *detail = &drawing->nodes[node];
  ap_point spare = ap_sub(ap_box_size(detail->box), ap_box_size(ap_path_bounds(detail->border)));
  double above =
      CORNER_CUT + drawing->scene.nodes[node].pen + ap_max(0, ap_max(spare.x, spare.y)) / 2;
  size_t done = 0;
  bool ok = ap_align_at_ports(&spreader->mover, spreader->described.items,
                              spreader->described.count, crowded) &&
            spread_on(spreader, detail->border, above, &done, crowded);
  while (ok && done + 1 < spreader->described.count) {
    const ap_port *port = ap_end_detail(drawing, &spreader->described.items[done])->port;
    size_t before = done;
    if (port && port->has_cell) {
      ok = spread_on_box(spreader, ap_box_moved(port->cell, drawing->scene.nodes[node].centre),
                         &done, crowded);
    }
    done += done == before;
  }
  return ok;
}

static bool spread_at(spreader_t *spreader, size_t owner, bool *crowded) {
  const ap_drawing *drawing = spreader->mover.drawing;
  const uint32_t *ids = spreader->ends + spreader->first[owner];
  size_t count = spreader->first[owner + 1] - spreader->first[owner];
  bool ok = bow_parallel_edges(spreader, owner, crowded);
  bool any_defect = *crowded || spreader->coinciding[owner];
  for (size_t i = 0; i < count; i++) {
    any_defect |= has_defect(spreader, ids[i] / 2, (int)(ids[i] % 2));
  }
  spreader->described.count = 0;
  for (size_t i = 0; ok && any_defect && i < count; i++) {
    ok = AP_PUSH(&spreader->described, ap_end_of(drawing, ids[i] / 2, (int)(ids[i] % 2)));
  }
  size_t done = 0;
  size_t nodes = drawing->scene.node_count;
  spreader->hub.node = owner < nodes ? owner : AP_NONE;
  ok = ok && (!any_defect || find_passing_edges(spreader));
  if (!ok || !any_defect) {
    return ok;
  }
  return owner < nodes
             ? spread_at_node(spreader, owner, crowded)
             : spread_on_box(spreader, drawing->scene.clusters[owner - nodes].box, &done, crowded);
}

static ap_ends_result count_changes(const spreader_t *spreader) {
  ap_ends_result result = {.crowded = spreader->crowded};
  for (size_t i = 0; spreader->mover.edges && i < spreader->hub.drawing->scene.edge_count; i++) {
    for (int side = AP_TAIL; side < AP_ENDS; side++) {
      result.moved += spreader->mover.edges[i].moved[side];
      result.merged += spreader->mover.edges[i].merged[side];
    }
  }
  return result;
}

static void free_spreader(spreader_t *spreader) {
  free(spreader->defects);
  free(spreader->coinciding);
  free(spreader->first);
  free(spreader->ends);
  free(spreader->described.items);
  free(spreader->keys.items);
  free(spreader->edges.items);
  free(spreader->hub.rim.sides.items);
  free(spreader->hub.passing.items);
}

static bool spread_everywhere(spreader_t *spreader, size_t owners) {
  bool ok = true;
  for (size_t owner = 0; ok && owner < owners; owner++) {
    bool crowded = false;
    ok = !has_work(spreader, owner) || spread_at(spreader, owner, &crowded);
    spreader->crowded += crowded;
    ap_progress_report(spreader->options->progress, (double)owner / (double)owners);
  }
  return ok;
}

ap_status ap_spread_ends(ap_drawing *drawing, const ap_ends_options *options,
                         ap_ends_result *result) {
  size_t owners = drawing->scene.node_count + drawing->scene.cluster_count;
  spreader_t spreader = {.mover = {.drawing = drawing},
                         .options = options,
                         .hub = {.drawing = drawing, .margin = options->margin},
                         .defects = ap_new(drawing->scene.arrow_count, sizeof(ap_arrow_defect)),
                         .coinciding = ap_new(owners, sizeof(bool))};
  ap_status status = spreader.defects && spreader.coinciding
                         ? ap_find_arrow_defects(drawing, options->margin, NULL, spreader.defects)
                         : AP_NO_MEMORY;
  if (status == AP_OK && (!list_ends(&spreader, owners) || !spread_everywhere(&spreader, owners) ||
                          spreader.mover.judge.out_of_memory)) {
    status = ap_mover_is_exhausted(&spreader.mover) ? AP_TOO_LARGE : AP_NO_MEMORY;
  }
  if (status == AP_OK) {
    *result = count_changes(&spreader);
  }
  ap_close_mover(&spreader.mover, status == AP_OK);
  free_spreader(&spreader);
  return status;
}
