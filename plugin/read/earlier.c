#include "read/earlier.h"

#include "host/encoding.h"
#include "options/attributes.h"
#include "options/parse.h"

#include <string.h>
#include <sys/stat.h>

#define FROM "arrowplace_from"

void reject_earlier_layout(graph_t *graph, const char *cause) {
  attribute_t from = attribute_of(graph, AGRAPH, FROM);
  reject(&from, graph, cause);
}

/* The file's graph of the same name, or else its first. */
static graph_t *read_graph(FILE *file, const char *name) {
  graph_t *first = gv_read_aside(file);
  while (first && name[0] != '%' && strcmp(agnameof(first), name) != 0) {
    graph_t *next = gv_read_aside(file);
    if (!next) {
      break;
    }
    bool matches = strcmp(agnameof(next), name) == 0;
    agclose(matches ? first : next);
    first = matches ? next : first;
  }
  return first;
}

graph_t *open_earlier_layout(graph_t *graph) {
  const char *path = text_named(graph, FROM);
  struct stat status;
  if (is_blank(path)) {
    return NULL;
  }
  if (getenv("SERVER_NAME")) {
    reject_earlier_layout(graph, "no file is read while SERVER_NAME is set");
    return NULL;
  }
  if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) { /* a pipe would block */
    reject_earlier_layout(graph, "it is not a regular file");
    return NULL;
  }
  decoded_t file = decode_file(path);
  graph_t *earlier = file.stream ? read_graph(file.stream, agnameof(graph)) : NULL;
  if (!earlier) {
    reject_earlier_layout(graph,
                          file.stream ? "it holds no graph in the DOT language" : file.cause);
  }
  decoded_free(&file);
  return earlier;
}
