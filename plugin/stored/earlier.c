#include "stored/earlier.h"

#include "host/encoding.h"
#include "host/message.h"
#include "options/attributes.h"
#include "options/parse.h"
#include "stored/parsing.h"

#include <string.h>
#include <sys/stat.h>

#define FROM "arrowplace_from"

void reject_earlier_layout(graph_t *graph, const char *cause) {
  attribute_t from = attribute_of(graph, AGRAPH, FROM);
  reject(&from, graph, cause);
}

/* The file's graph of the same name, or else its first. */
static graph_t *read_graph(FILE *file, const char *name) {
  graph_t *first = read_stored_graph(file);
  while (first && name[0] != '%' && strcmp(agnameof(first), name) != 0) {
    graph_t *next = read_stored_graph(file);
    if (!next) {
      break;
    }
    bool matches = strcmp(agnameof(next), name) == 0;
    agclose(matches ? first : next);
    first = matches ? next : first;
  }
  return first;
}

/* The rest of such a file is still of use. One warning stands for all. */
static void warn_of_bad_positions(graph_t *graph, graph_t *earlier) {
  for (node_t *node = agfstnode(earlier); node; node = agnxtnode(earlier, node)) {
    const char *text = text_named(node, "pos");
    ap_point position;
    if (!is_blank(text) && parse_position(text, &position)) {
      warn_about(graph, FROM "=%s is damaged: node %s has pos=%s, so it is placed anew",
                 quoted(text_named(graph, FROM)).text, quoted(agnameof(node)).text,
                 quoted(text).text);
      return;
    }
  }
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
    reject_earlier_layout(
        graph, file.stream ? "it is damaged: it holds no graph in the DOT language" : file.cause);
  } else {
    warn_of_bad_positions(graph, earlier);
  }
  decoded_free(&file);
  return earlier;
}
