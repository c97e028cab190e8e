/* --layouts=DIR: a folder that holds each graph's layout from one run to the next. */
#ifndef CMD_STORE_STORE_H
#define CMD_STORE_STORE_H

#include "entry.h"

/* `folder` may be NULL, and need not exist yet. Nothing is written before save_layouts. */
store_t open_store(const char *folder, bool is_locked);
void store_free(store_t *store);

/* Finds the graph's stored layout, and warns of any trouble. `engine` is as for lay_out. */
entry_t recall_layout(store_t *store, GVC_t *gvc, input_graph_t input, const char *engine);

/* Lays the graph out as lay_out does, starting from its stored layout. */
void lay_out_from(const entry_t *entry, GVC_t *gvc, graph_t *graph, const char *engine);

/* In a worker, once the graph has been drawn. Puts its layout to `out` for receive_layout, unless
 * `out` is NULL. If the store is locked, it fails instead where the layout would be written. */
void note_layout(store_t *store, const entry_t *entry, input_graph_t input, FILE *out);

/* In the main process. The first takes a layout off `rest`, and the second writes those taken.
 * They return false, having said why, if one cannot be stored. */
bool receive_layout(store_t *store, span_t *rest);
bool save_layouts(store_t *store);

#endif
