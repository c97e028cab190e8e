/* A laid-out graph as a scene, with the way back from each part to its Graphviz object. */
#ifndef PLUGIN_READ_SOURCE_H
#define PLUGIN_READ_SOURCE_H

#include "arena.h"
#include "run.h"

typedef struct {
  textlabel_t *label;
  void *owner;
  ap_point ink_offset; /* from the label's position to the centre of its box in the scene */
  ap_box box;          /* as it was read */
} label_source_t;

typedef struct {
  graph_t *graph;
  bool quiet; /* it has been read before, so its bad attributes have been reported */
  ap_scene scene;
  node_t **nodes; /* these are parallel to the scene's arrays */
  edge_t **edges; /* NULL for a leader line */
  graph_t **clusters;
  label_source_t *labels;
  size_t *node_numbers; /* by AGSEQ */
  arena_t arena;
} source_t;

/* drawing.c. Free the drawing even if this fails. */
ap_status read_drawing(source_t *read, graph_t *graph, bool quiet);
void drawing_free(source_t *drawing);

static inline size_t node_number(const source_t *drawing, node_t *node) {
  return drawing->node_numbers[AGSEQ(node)];
}

/* Each reader returns false if memory ran out. */

/* nodes.c */
bool read_nodes(source_t *drawing);
bool read_clusters(source_t *drawing);
/* The box that Graphviz keeps free for the node. */
ap_box node_box(node_t *node);

/* edges.c */
bool read_edges(source_t *drawing);
/* Adds a copy of the line as an edge with no ends. There is room for one to each node. */
bool add_leader_to_scene(source_t *drawing, ap_path line);
/* Cuts the edges whose arrowheads moved. On failure the graph is unchanged. */
bool write_arrows(const source_t *drawing, run_t *run);

/* labels.c */
bool read_labels(source_t *drawing);
/* What the label's text covers if it stands at `centre`; an empty box if it is blank. */
ap_box ink_of(const textlabel_t *label, ap_point centre);
/* Whether the label has its position in an attribute. */
bool has_given_place(const source_t *drawing, size_t label);
/* Moves, shows and hides the labels that changed. On failure the graph is unchanged. */
bool write_labels(const source_t *drawing, run_t *run);

#endif
