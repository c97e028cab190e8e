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
  char *text; /* the new layout, if it differs */
} entry_t;

typedef struct {
  char *folder;             /* absolute, without links; NULL if no layouts are stored */
  const char *given_folder; /* as the user wrote it, for messages */
  bool is_locked;           /* layouts are compared, and never written */
  AP_LIST(entry_t) received;
  char *swept; /* the name of the last layout whose subfolder was cleared of temporary files */
  bool has_failed;
} store_t;

/* `folder` may be NULL, and need not exist yet. Nothing is written before save_layouts. */
store_t open_store(const char *folder, bool is_locked);
void store_free(store_t *store);

/* Finds the graph's stored layout, and warns of any trouble. `engine` is as for lay_out. */
entry_t recall_layout(store_t *store, GVC_t *gvc, input_graph_t input, const char *engine);
void entry_free(entry_t *entry);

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
