#include "input.h"

#include "host/encoding.h"
#include "identities.h"
#include "options/attributes.h"
#include "words.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

/* Bytes. The longest byte-order mark, and the most that is read at once. */
enum { MARK_SIZE = 4, BLOCK_SIZE = 65536 };

struct input {
  input_graph_t current;
  int descriptor;
  replay_t replay;
  bool is_at_end;
  buffer_t text;  /* all that has been read */
  size_t parsed;  /* how much of it the parser has had */
  bool non_ascii; /* it was marked as Unicode, and has characters beyond ASCII */
  words_t graph_names;
  uint64_t identities;
};

/* Graphviz's parser hands its reader no context. */
static input_t *parsing;

const char *own_name(void *object) {
  const char *name = agnameof(object);
  return name && name[0] && name[0] != '%' ? name : NULL;
}

static void refuse_text(input_t *input, const char *cause) {
  agerr(AGERR, "%s: %s\n", input->current.file, cause);
  input->text.count = input->parsed;
  input->is_at_end = true;
}

/* As for dot, a folder is an empty file. */
static void read_block(input_t *input) {
  char block[BLOCK_SIZE];
  ssize_t size = read(input->descriptor, block, sizeof block);
  if (size < 0 && errno == EINTR) {
    return;
  }
  if (size < 0 && errno != EISDIR) {
    refuse_text(input, strerror(errno));
    return;
  }
  span_t bytes = {block, size > 0 ? (size_t)size : 0};
  input->is_at_end = bytes.size == 0;
  if (input->replay.note && !input->current.is_regular_file) {
    input->replay.note(input->replay.context, bytes);
  }
  if (!append_bytes(&input->text, bytes.bytes, bytes.size)) {
    refuse_text(input, ap_status_text(AP_NO_MEMORY));
  }
}

static void read_up_to(input_t *input, size_t size) {
  while (!input->is_at_end && input->text.count < size) {
    read_block(input);
  }
}

static FILE *open_text(const input_t *input) {
  return input->text.count > 0 ? fmemopen(input->text.items, input->text.count, "r") : NULL;
}

static bool is_encoded(input_t *input) {
  read_up_to(input, MARK_SIZE);
  FILE *raw = open_text(input);
  bool encoded = raw && needs_decoding(raw);
  if (raw) {
    fclose(raw);
  }
  return encoded;
}

static void decode_text(input_t *input) {
  read_up_to(input, SIZE_MAX);
  FILE *raw = open_text(input);
  if (!raw) {
    refuse_text(input, ap_status_text(AP_NO_MEMORY));
    return;
  }
  decoded_t decoded = decode_stream(raw);
  fclose(raw);
  input->text.count = 0;
  input->non_ascii = decoded.non_ascii;
  char block[BUFSIZ];
  bool ok = decoded.stream != NULL;
  for (size_t size; ok && (size = fread(block, 1, sizeof block, decoded.stream)) > 0;) {
    ok = append_bytes(&input->text, block, size);
  }
  if (!ok) {
    refuse_text(input, decoded.stream ? ap_status_text(AP_NO_MEMORY) : decoded.cause);
  }
  decoded_free(&decoded);
}

input_t *open_input(const char *file, const replay_t *replay) {
  input_t *input = ap_new(1, sizeof *input);
  replay_t earlier = replay ? *replay : (replay_t){0};
  int descriptor = !input ? -1 : file && !earlier.is_at_end ? open(file, O_RDONLY) : STDIN_FILENO;
  if (descriptor < 0) {
    agerr(AGERR, "arrowplace: can't open %s: %s\n", file ? file : STANDARD_INPUT, strerror(errno));
    free(input);
    return NULL;
  }
  struct stat status;
  *input = (input_t){.current = {.file = file ? file : STANDARD_INPUT,
                                 .is_regular_file = file && !earlier.is_at_end &&
                                                    fstat(descriptor, &status) == 0 &&
                                                    S_ISREG(status.st_mode)},
                     .descriptor = descriptor,
                     .replay = earlier,
                     .is_at_end = earlier.is_at_end};
  if (!append_bytes(&input->text, earlier.taken.size > 0 ? earlier.taken.bytes : "",
                    earlier.taken.size)) {
    refuse_text(input, ap_status_text(AP_NO_MEMORY));
  }
  if (file) {
    read_up_to(input, SIZE_MAX);
  }
  if (is_encoded(input)) {
    decode_text(input);
  }
  return input;
}

void close_input(input_t *input) {
  if (!input) {
    return;
  }
  if (input->descriptor != STDIN_FILENO) {
    close(input->descriptor);
  }
  for (size_t i = 0; i < input->graph_names.count; i++) {
    free(input->graph_names.items[i]);
  }
  free(input->graph_names.items);
  free(input->text.items);
  free(input);
}

/* Gives the parser what fgets would. */
static int read_line(void *stream, char *buffer, int size) {
  (void)stream;
  input_t *input = parsing;
  size_t most = size > 1 ? (size_t)size - 1 : 0;
  size_t length = 0;
  for (bool is_whole = false; !is_whole;) {
    const char *start = input->text.items + input->parsed;
    length = input->text.count - input->parsed < most ? input->text.count - input->parsed : most;
    const char *end = length > 0 ? memchr(start, '\n', length) : NULL;
    length = end ? (size_t)(end + 1 - start) : length;
    is_whole = end || length == most || input->is_at_end;
    if (!is_whole) {
      read_block(input);
    } else if (length > 0) {
      memcpy(buffer, start, length);
    }
  }
  input->parsed += length;
  return (int)strnlen(buffer, length);
}

static bool claim_graph_name(input_t *input, const char *name) {
  for (size_t i = 0; name && i < input->graph_names.count; i++) {
    name = strcmp(input->graph_names.items[i], name) == 0 ? NULL : name;
  }
  char *copy = name ? strdup(name) : NULL;
  bool is_listed = copy && AP_PUSH(&input->graph_names, copy);
  if (!is_listed) {
    free(copy);
  }
  return is_listed;
}

static graph_t *parse_graph(input_t *input) {
  int (*own_reader)(void *, char *, int) = AgDefaultDisc.io->afread;
  AgDefaultDisc.io->afread = read_line;
  parsing = input;
  set_count_of_identities(input->identities);
  graph_t *graph = gv_read_named(stdin, (char *)input->current.file, input->current.number == 0);
  input->identities = count_of_identities();
  AgDefaultDisc.io->afread = own_reader;
  return graph;
}

input_graph_t next_graph(input_t *input) {
  graph_t *graph = parse_graph(input);
  input->current.graph = graph;
  if (!graph) {
    return input->current;
  }
  /* An editor that saves a file as Unicode does not update its `charset`, so the encoding wins. */
  const char *charset = text_named(graph, "charset");
  if (input->non_ascii && charset[0] && strncasecmp(charset, "utf", 3) != 0) {
    agset(graph, "charset", "UTF-8");
  }
  input->current.number++;
  input->current.has_unique_name = claim_graph_name(input, own_name(graph));
  input->current.source = input->text.items;
  input->current.source_size = input->text.count;
  return input->current;
}
