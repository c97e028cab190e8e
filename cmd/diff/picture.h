/* Draws two versions of a graph as one picture, laid out as the old one was. */
#ifndef CMD_DIFF_PICTURE_H
#define CMD_DIFF_PICTURE_H

#include "../store/store.h"
#include "changes.h"

/* What the old version's own layout is made from. */
typedef struct {
  graph_t *graph; /* a copy of it; NULL if it has no nodes */
  const entry_t *entry;
} old_layout_t;

/* Makes the picture of one of the graphs of `versions`, which it alters. Returns that graph, laid
 * out; or NULL, after a message. */
graph_t *lay_out_changes(GVC_t *gvc, const char *engine, old_layout_t layout,
                         const versions_t *versions, const changes_t *changes);

#endif
