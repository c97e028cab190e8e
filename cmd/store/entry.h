/* The folder of layouts, and what it holds for one graph. */
#ifndef CMD_STORE_ENTRY_H
#define CMD_STORE_ENTRY_H

#include "../input.h"
#include "files.h"

typedef struct {
  char *name; /* of its file within the folder; NULL if its layout is not to be stored */
  stored_file_t file;
  bool is_damaged;   /* the file is there, but is no layout */
  char *earlier;     /* the path of a layout to start from, or NULL */
  graph_t *layout;   /* that layout */
  uint64_t contents; /* the hash of a piped graph that is stored under its name; else 0 */
  char *text;        /* the new layout, or "" if it is as stored */
} entry_t;

typedef struct {
  char *folder;             /* absolute, without links; NULL if no layouts are stored */
  const char *given_folder; /* as the user wrote it, for messages */
  bool is_locked;           /* layouts are compared, and never written */
  AP_LIST(entry_t) received;
  char *swept; /* the name of the last layout whose subfolder was cleared of temporary files */
  bool has_failed;
} store_t;

/* Reads the file of that name, which the entry takes over, and tells of any trouble as the graph's.
 * A name of NULL is a failure whose cause is in errno. With no graph, nothing is said. */
entry_t read_entry(store_t *store, graph_t *graph, char *name);

/* The graph will be drawn fresh. */
void forget_earlier_layout(entry_t *entry);
void entry_free(entry_t *entry);

/* `name` is NULL for the folder itself. */
void report_failure(store_t *store, const char *verb, const char *name, int cause);

#endif
