/* A laid-out graph as a drawing, with the Graphviz object behind each thing in it. */
#ifndef PLUGIN_READ_SOURCE_H
#define PLUGIN_READ_SOURCE_H

#include "drawing/drawing.h"
#include "host/compat.h"

typedef struct {
  textlabel_t *label;
  void *owner;
  ap_point ink_offset; /* from the label's position to the centre of its box in the scene */
  ap_box box;          /* as it was read */
} label_source_t;

/* What the reader must know of the base layout. */
typedef struct {
  bool quiet;           /* The graph has been read before, and its bad attributes reported. */
  bool ranked;          /* dot made it, which alone obeys `compound`, `samehead` and `sametail`. */
  bool takes_positions; /* It took the positions of its labels from attributes. */
  bool unknown_origin;  /* It came with the graph, and any engine may have made it. */
  bool omits_edges;     /* The engine draws no edge, whatever `splines` says. */
} reading_t;

typedef struct {
  graph_t *graph;
  reading_t reading;
  ap_drawing drawing;
  node_t **nodes; /* This and the next four are parallel to the scene's arrays. */
  edge_t **edges;
  uint32_t (*arrow_flags)[AP_ENDS];
  graph_t **clusters;
  label_source_t *labels;
  size_t edge_count;    /* The scene's edges beyond this many are leaders. */
  size_t *node_numbers; /* It maps a node's AGSEQ to its index in the scene. */
} source_t;

static inline size_t node_number(const source_t *source, node_t *node) {
  return source->node_numbers[AGSEQ(node)];
}

#endif
