/* Graphviz itself opens and names the files, so -O and its messages are the same as dot's. We
 * replace only the function through which its parser reads each line. */
#include "input.h"

#include "host/encoding.h"
#include "options/attributes.h"

#include <strings.h>
#include <sys/stat.h>
#include <wchar.h>

/* The parser hands its reader no context. */
static struct {
  int (*read_line)(void *stream, char *buffer, int size); /* Graphviz's own */
  const words_t *files;
  size_t next_file; /* the first that has not been opened */
  input_graph_t current;
  bool is_decoded; /* the open file is read from `decoded` */
  decoded_t decoded;
} input;

/* Graphviz does not say which file it has opened, but it takes them in order. */
static input_graph_t identify_file(FILE *stream) {
  struct stat opened;
  struct stat named;
  for (size_t i = input.next_file; i < input.files->count; i++) {
    const char *name = input.files->items[i];
    if (fstat(fileno(stream), &opened) == 0 && stat(name, &named) == 0 &&
        named.st_dev == opened.st_dev && named.st_ino == opened.st_ino) {
      input.next_file = i + 1;
      return (input_graph_t){.file = name, .is_regular_file = S_ISREG(opened.st_mode)};
    }
  }
  return (input_graph_t){.file = STANDARD_INPUT};
}

static void begin_file(FILE *stream) {
  input.current = identify_file(stream);
  decoded_free(&input.decoded);
  input.is_decoded = needs_decoding(stream);
  if (input.is_decoded) {
    input.decoded = decode_stream(stream);
  }
  if (input.is_decoded && !input.decoded.stream) {
    agerr(AGERR, "%s: %s\n", input.current.file, input.decoded.cause);
  }
}

static int read_decoded_line(void *stream, char *buffer, int size) {
  if (fwide(stream, 0) == 0) { /* A stream has no orientation until it is first used. */
    fwide(stream, -1);
    begin_file(stream);
  }
  FILE *source = input.is_decoded ? input.decoded.stream : stream;
  return source ? input.read_line(source, buffer, size) : 0;
}

input_graph_t next_graph(GVC_t *gvc, const words_t *files) {
  input.files = files;
  input.read_line = AgDefaultDisc.io->afread;
  AgDefaultDisc.io->afread = read_decoded_line;
  graph_t *graph = gvNextInputGraph(gvc);
  AgDefaultDisc.io->afread = input.read_line;
  if (!graph) {
    decoded_free(&input.decoded);
    return (input_graph_t){0};
  }
  /* An editor that saves a file as Unicode does not update its `charset`, so the encoding wins. */
  const char *charset = text_named(graph, "charset");
  if (input.decoded.non_ascii && charset[0] && strncasecmp(charset, "utf", 3) != 0) {
    agset(graph, "charset", "UTF-8");
  }
  input.current.graph = graph;
  input.current.number++;
  return input.current;
}
