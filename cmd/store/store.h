/* --layouts=DIR: a folder that holds each graph's layout from one run to the next. */
#ifndef CMD_STORE_STORE_H
#define CMD_STORE_STORE_H

#include "../input.h"
#include "files.h"

/* What the folder holds for one graph. */
typedef struct {
  char *name;      /* of its file within the folder; NULL if its layout is not to be stored */
  char *earlier;   /* the path of a layout to start from, or NULL */
  bool is_damaged; /* the file is there, but is no layout */
  stored_file_t file;
  char *text; /* the new layout */
} entry_t;

typedef struct {
  char *folder;             /* absolute, without links; NULL if no layouts are stored */
  const char *given_folder; /* as the user wrote it, for messages */
  words_t graph_names;      /* those met so far in the input file that is being read */
  AP_LIST(entry_t) changed;
  bool has_failed;
} store_t;

/* `folder` may be NULL, and need not exist yet. Nothing is written before save_layouts. */
store_t open_store(const char *folder);
void store_free(store_t *store);

/* Finds the graph's stored layout, and warns of any trouble. Call it for each graph in the order
 * of the input. `engine` is as for lay_out. */
entry_t recall_layout(store_t *store, GVC_t *gvc, input_graph_t input, const char *engine);
void entry_free(entry_t *entry);

/* Lays the graph out as lay_out does, starting from its stored layout. */
void lay_out_from(const entry_t *entry, GVC_t *gvc, graph_t *graph, const char *engine);

/* Notes the layout of a graph that has been drawn. If it has changed, the store takes the entry's
 * contents. */
void note_layout(store_t *store, entry_t *entry, graph_t *graph);

/* Writes the changed layouts. Returns false, having said why, if any could not be stored. */
bool save_layouts(store_t *store);

#endif
