/* The stage that fits new and changed things into a kept layout. */
#ifndef PLUGIN_STAGES_INSERT_H
#define PLUGIN_STAGES_INSERT_H

#include "run.h"

/* from.c */
typedef struct {
  node_t *node;
  ap_point size;
} former_size_t;

typedef AP_LIST(former_size_t) former_sizes_t;

/* Takes positions from the file that arrowplace_from names. False if it gave none. */
bool take_earlier_layout(run_t *run, former_sizes_t *sizes);

/* keep.c: lays the graph out at its given positions, inserting the nodes that have none. Unless
 * `asked`, it does so only for arrowplace_from. False, with no layout made, if no node has one. */
bool keep_layout(run_t *run, bool asked);

void insert_nodes(run_t *run);

#endif
