/* The name of a graph's layout within the folder. It is a relative path with no "." or "..".
 * Each function returns text to be freed, or NULL with errno set. */
#ifndef CMD_STORE_NAMES_H
#define CMD_STORE_NAMES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* For the graph with that `number`, from 1, in a file. `folder` comes from resolve_path.
 * `graph_name` is NULL if the graph has no name that tells it from those before it. */
char *layout_name_of_file(const char *folder, const char *file, size_t number,
                          const char *graph_name);

/* The subfolder for graphs from standard input or a pipe. */
#define PIPED_FOLDER "@stdin"

char *layout_name_of_piped_graph(const char *graph_name);

/* For a piped graph that is found by a hash of its contents, and not by a name. */
char *layout_name_of_contents(uint64_t hash);
bool is_name_of_contents(const char *last_name);

/* As realpath, but the end of the path need not exist. */
char *resolve_path(const char *path);

char *join_path(const char *folder, const char *name);

#endif
