/* Attributes set for a while, to steer a Graphviz engine, and then put back. */
#ifndef PLUGIN_HOST_OVERRIDES_H
#define PLUGIN_HOST_OVERRIDES_H

#include "core/list.h"
#include "host/compat.h"

typedef struct {
  void *object;
  Agsym_t *symbol;
  char *before;
} override_t;

/* A zeroed set is empty. */
typedef struct {
  AP_LIST(override_t) list;
  bool failed; /* memory ran out, so some attribute was not set */
} overrides_t;

void override_text(overrides_t *overrides, void *object, const char *name, const char *text);
void override_point(overrides_t *overrides, void *object, const char *name, ap_point point);
void override_box(overrides_t *overrides, void *object, const char *name, ap_box box);

/* Does nothing if the graph lacks the attribute. A declaration cannot be taken back, and Graphviz
 * reads some attributes, when empty, otherwise than when absent. */
void override_declared(overrides_t *overrides, graph_t *graph, const char *name, const char *text);

/* Puts them all back, which leaves the set empty. */
void restore_attributes(overrides_t *set);

/* Sets an attribute for good, without the side effects that agsafeset has on subgraphs. */
void set_attribute(void *object, const char *name, const char *text);

#endif
