/* How Graphviz paints an edge. */
#ifndef PLUGIN_READ_PAINT_H
#define PLUGIN_READ_PAINT_H

#include "options/attributes.h"

typedef struct {
  stroke_attributes_t stroke;
  attribute_t colour, fill;
} paint_attributes_t;

typedef struct {
  double pen;
  size_t colours;   /* This many lines are drawn side by side. */
  bool tapered;     /* Graphviz then draws the first piece only. */
  bool fractions;   /* Colours share the length, and start afresh on each piece. */
  bool dashed;      /* It is dashed or dotted, and the pattern starts afresh on each piece. */
  bool translucent; /* A stretch that is drawn twice would be darker. */
  bool clear_fill;  /* Even a filled arrowhead shows what lies under it. */
  bool has_line;    /* `style=invisible` hides the line, but not the arrowheads. */
  bool has_arrows;
} paint_t;

/* Whether the colour is one of the names for no ink at all. */
bool is_clear(const char *colour);

paint_attributes_t paint_attributes_of(graph_t *graph);
paint_t paint_of(const paint_attributes_t *attributes, edge_t *edge);

/* Whether a line that ran on under this arrowhead would be seen in it. */
bool is_hollow(const paint_t *paint, uint32_t flags);

#endif
