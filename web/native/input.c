/* Reads DOT text, so that a string may have any length and each message names its true line. */
#include "input.h"

#include "host/encoding.h"
#include "imports.h"
#include "options/attributes.h"

#include <string.h>
#include <strings.h>

/* Sets the parser's count of lines. New versions lack it, and count rightly by themselves. */
__attribute__((weak)) void agreadline(int line); /* NOLINT(readability-redundant-declaration) */

void *__real_parseHTML(char *text, int *is_flawed, void *environment);

static struct {
  FILE *stream;
  const char *text; /* as it was given */
  char *name;
  size_t reads;
  int line; /* that the parser is in, from 1 */
  bool within_line;
  bool is_preprocessed; /* a file has had a line such as `# 100 "a.gv"`, which renumbers the rest */
} input;

/* Graphviz 2 does not count the line ends within a quoted string, so its count is set here. */
static void count_line(const char *piece, int length) {
  if (!input.within_line) {
    input.line++;
    input.is_preprocessed |= input.name && piece[0] == '#';
  }
  input.within_line = piece[length - 1] != '\n';
  if (agreadline && !input.is_preprocessed) {
    agreadline(input.line);
  }
}

/* Graphviz's own reader calls fgets, which gives nothing when there is room for one byte. The
 * parser takes that for the end of the input, as soon as a long string has filled its buffer. */
static int read_line(void *stream, char *buffer, int size) {
  int length = size == 1                     ? (int)fread(buffer, 1, 1, stream)
               : fgets(buffer, size, stream) ? (int)strlen(buffer)
                                             : 0;
  if (length > 0 && stream == input.stream) {
    count_line(buffer, length);
  }
  return length;
}

void install_reader(void) {
  AgIoDisc.afread = read_line;
}

/* Chooses the text for readGraph. A zero must follow it. Its name, which may be NULL, is for
 * messages. */
EXPORTED(openInput) bool web_open_input(char *bytes, size_t size, char *name) {
  FILE *raw = size > 0 ? fmemopen(bytes, size, "r") : fmemopen("\n", 1, "r");
  decoded_t decoded = raw ? decode_stream(raw) : (decoded_t){.cause = "out of memory"};
  input = (__typeof__(input)){.stream = decoded.stream, .text = bytes, .name = name};
  if (!input.stream) {
    agerr(AGERR, "%s: %s\n", name ? name : "the input", decoded.cause);
  }
  return input.stream != NULL;
}

EXPORTED(readGraph) graph_t *web_read_graph(void) {
  return gv_read_named(input.stream, input.name, input.reads++ == 0);
}

/* Reads what follows the one graph that is drawn, so that nothing is dropped in silence. */
EXPORTED(readRest) void web_read_rest(void) {
  int end = input.line;
  if (input.stream && web_read_graph()) {
    agerr(AGWARN, "only the first graph is drawn, which ends in line %d\n", end);
    while (web_read_graph()) {
    }
  }
}

/* A JavaScript string is Unicode, whatever the file that it came from said in `charset`. */
EXPORTED(markUnicode) void web_mark_unicode(graph_t *graph) {
  const char *charset = text_named(graph, "charset");
  if (charset[0] && strncasecmp(charset, "utf", 3) != 0) {
    agset(graph, "charset", "UTF-8");
  }
}

/* The line of the input in which an HTML label starts, or 0 if it is not found there. The parser
 * was given no carriage returns, so they are passed over. */
static int line_of_label(const char *label) {
  int line = 1;
  for (const char *start = input.text; start && *start; line += *start++ == '\n') {
    const char *wanted = label;
    const char *next = start + 1;
    for (; *start == '<' && *wanted && (*next == *wanted || *next == '\r'); next++) {
      wanted += *next == *wanted;
    }
    if (*start == '<' && !*wanted && *next == '>') {
      return line;
    }
  }
  return 0;
}

/* A message about an HTML label counts lines from the label's start, so this says where that is.
 * The linker's --wrap sends Graphviz's calls here. */
void *__wrap_parseHTML(char *text, int *is_flawed, void *environment) {
  void *label = __real_parseHTML(text, is_flawed, environment);
  int line = *is_flawed ? line_of_label(text) : 0;
  if (line > 0) {
    agerr(AGPREV, "the label starts in line %d of the input\n", line);
  }
  return label;
}
