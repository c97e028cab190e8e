/* Reads and replaces the files in the folder of layouts, safely beside other processes. No link
 * within the folder is followed. A function that returns int gives 0, or a value of errno. */
#ifndef CMD_STORE_FILES_H
#define CMD_STORE_FILES_H

#include "host/compat.h"

#include <sys/stat.h>

typedef struct {
  bool exists;
  struct stat status; /* tells whether another process has replaced it since */
  char *text;         /* to be freed; NULL if it is not valid text */
} stored_file_t;

typedef struct {
  char text[288];
} aside_name_t;

/* A missing file is no error. */
int read_stored_file(const char *folder, const char *name, stored_file_t *file);

/* The file's graph, to be closed with agclose; or NULL. */
graph_t *parse_stored_file(const stored_file_t *file);

/* Puts `text` in place of `old` in one step, making folders as needed. If another process has
 * written the file since it was read, that one stays. With `aside`, the old file is kept under a
 * new name, which is returned there. */
int replace_stored_file(const char *folder, const char *name, const stored_file_t *old,
                        const char *text, aside_name_t *aside);

/* Calls `visit` with the last part of the name of each file that lies beside the named one. */
typedef void file_visitor_t(void *context, int parent, const char *last_name);
void visit_neighbours(const char *folder, const char *name, file_visitor_t *visit, void *context);

/* Removes the temporary files that killed processes have left beside the named file. */
void remove_abandoned_files(const char *folder, const char *name);

bool are_in_one_folder(const char *name, const char *other);

#endif
