/* One child process reads each file, and starts two more for each graph: one for each side, stock
 * and ours. So a crash loses one drawing, and neither side sees what Graphviz keeps of the other.
 * No process forks after it has drawn, since Pango may have started a thread by then. */
#include "compare.h"

#include "input.h"
#include "layout.h"
#include "side.h"

#include <errno.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
  EXIT_LISTED = 100, /* A reader's status: a graph failed, and the page says so already. */
  EXIT_FLAWED        /* A side's status: there is a picture, but Graphviz reported an error. */
};

/* A process whose standard output and error go to temporary files. */
typedef struct {
  pid_t pid; /* 0 in the child itself */
  FILE *output, *errors;
} child_t;

typedef struct {
  int status;            /* with which it exited; EXIT_FAILURE if it did not */
  char *output, *errors; /* never NULL */
} outcome_t;

/* What all the graphs are drawn with. */
typedef struct {
  GVC_t *gvc;
  const request_t *request;
  store_t *store;
} comparison_t;

static _Noreturn void give_up(const char *what) {
  fprintf(stderr, "arrowplace: %s: %s\n", what, strerror(errno));
  _exit(EXIT_FAILURE);
}

static _Noreturn void give_up_writing(const char *file) {
  fprintf(stderr, "arrowplace: cannot write %s: %s\n", file, strerror(errno));
  _exit(EXIT_FAILURE);
}

static child_t start_child(void) {
  child_t child = {.output = tmpfile(), .errors = tmpfile()};
  if (!child.output || !child.errors) {
    give_up("cannot make a temporary file");
  }
  fflush(NULL);
  child.pid = fork();
  if (child.pid < 0) {
    give_up("cannot start a process");
  }
  if (child.pid == 0) {
    dup2(fileno(child.output), STDOUT_FILENO);
    dup2(fileno(child.errors), STDERR_FILENO);
    clearerr(stdout);
  }
  return child;
}

static _Noreturn void end_child(int status) {
  if (fflush(stdout) != 0 || ferror(stdout)) {
    give_up("cannot write a temporary file");
  }
  _exit(status);
}

/* Closes the file. */
static char *read_back(FILE *file) {
  long size = fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
  char *text = size >= 0 ? calloc((size_t)size + 1, 1) : NULL;
  rewind(file);
  if (!text || fread(text, 1, (size_t)size, file) != (size_t)size) {
    give_up("cannot read a temporary file");
  }
  fclose(file);
  return text;
}

static outcome_t await_child(child_t child, const char *who) {
  int status = 0;
  if (waitpid(child.pid, &status, 0) < 0) {
    give_up("cannot wait for a process");
  }
  if (WIFSIGNALED(status)) {
    fprintf(child.errors, "%s crashed: %s\n", who, strsignal(WTERMSIG(status)));
  }
  return (outcome_t){WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_FAILURE,
                     read_back(child.output), read_back(child.errors)};
}

static void outcome_free(outcome_t *outcome) {
  free(outcome->output);
  free(outcome->errors);
}

static child_t start_side(const comparison_t *comparison, graph_t *graph, const entry_t *entry,
                          int side) {
  GVC_t *gvc = comparison->gvc;
  child_t child = start_child();
  if (child.pid == 0) {
    if (side == STOCK) {
      lay_out_stock(gvc, graph, comparison->request->engine);
    } else {
      lay_out_from(entry, gvc, graph, comparison->request->engine);
    }
    bool is_drawn =
        (side == STOCK || agerrors() == 0) && GD_drawing(graph) && print_side(gvc, graph);
    end_child(!is_drawn ? EXIT_FAILURE : agerrors() > 0 ? EXIT_FLAWED : EXIT_SUCCESS);
  }
  return child;
}

/* Writes the graph's record to standard output. Only a failure of our own side fails the graph. */
static bool compare_graph(const comparison_t *comparison, input_graph_t input, origin_t origin) {
  static const char *const names[SIDES] = {"Stock Graphviz", "arrowplace"};
  child_t children[SIDES];
  outcome_t outcomes[SIDES];
  side_t sides[SIDES] = {0};
  entry_t entry =
      recall_layout(comparison->store, comparison->gvc, input, comparison->request->engine);
  for (int side = STOCK; side < SIDES; side++) {
    children[side] = start_side(comparison, input.graph, &entry, side);
  }
  entry_free(&entry);
  for (int side = STOCK; side < SIDES; side++) {
    outcomes[side] = await_child(children[side], names[side]);
    int status = outcomes[side].status;
    if (status == EXIT_SUCCESS || (side == STOCK && status == EXIT_FLAWED)) {
      split_side(outcomes[side].output, &sides[side]);
    }
    sides[side].messages = side == OURS || status != EXIT_SUCCESS ? outcomes[side].errors : "";
  }
  bool ok = sides[OURS].svg != NULL;
  if (ok) {
    write_comparison(stdout, origin, sides);
  } else {
    write_failure(stdout, origin, sides[OURS].messages);
    fprintf(stderr, "%s: %s", origin.file, sides[OURS].messages);
  }
  outcome_free(&outcomes[STOCK]);
  outcome_free(&outcomes[OURS]);
  return ok;
}

/* Reads to the end before it forks: a child that calls exit would move the file's position. */
static _Noreturn void read_and_compare(const comparison_t *comparison, char *file) {
  GVC_t *gvc = comparison->gvc;
  char *arguments[] = {comparison->request->program, file, NULL};
  gvParseArgs(gvc, file ? 2 : 1, arguments);
  words_t files = {&file, file != NULL, 0};
  AP_LIST(input_graph_t) graphs = {0};
  for (input_graph_t input; (input = next_graph(gvc, &files)).graph;) {
    if (!AP_PUSH(&graphs, input)) {
      give_up("cannot read the graphs");
    }
  }
  origin_t origin = {file ? file : STANDARD_INPUT, 0};
  int status = agreseterrors() > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
  if (status == EXIT_SUCCESS && graphs.count == 0) {
    agerr(AGERR, "%s: there is no graph in it\n", origin.file);
    status = EXIT_FAILURE;
  }
  for (size_t i = 0; i < graphs.count; i++) {
    origin.number = graphs.count > 1 ? i + 1 : 0;
    if (!compare_graph(comparison, graphs.items[i], origin) && status == EXIT_SUCCESS) {
      status = EXIT_LISTED;
    }
  }
  end_child(status);
}

/* `file` is NULL for standard input. `margin` goes before any message. */
static bool compare_file(const comparison_t *comparison, char *file, FILE *page,
                         const char *margin) {
  child_t reader = start_child();
  if (reader.pid == 0) {
    read_and_compare(comparison, file);
  }
  outcome_t outcome = await_child(reader, "Graphviz's parser");
  char *last_end = strrchr(outcome.output, '\n'); /* A crash may leave half a record after it. */
  fwrite(outcome.output, 1, last_end ? (size_t)(last_end + 1 - outcome.output) : 0, page);
  if (outcome.status != EXIT_SUCCESS && outcome.status != EXIT_LISTED) {
    write_failure(page, (origin_t){file ? file : STANDARD_INPUT, 0}, outcome.errors);
  }
  if (outcome.errors[0]) {
    fprintf(stderr, "%s%s", margin, outcome.errors);
  }
  outcome_free(&outcome);
  return outcome.status == EXIT_SUCCESS;
}

int compare_files(GVC_t *gvc, const request_t *request, store_t *store) {
  const comparison_t comparison = {gvc, request, store};
  FILE *page = request->page ? fopen(request->page, "w") : stdout;
  if (!page) {
    give_up_writing(request->page);
  }
  const words_t *files = &request->files;
  const char *wipe = isatty(STDERR_FILENO) ? "\r\033[K" : "";
  begin_page(page, gvcVersion(gvc));
  bool ok = files->count > 0 || compare_file(&comparison, NULL, page, "");
  for (size_t i = 0; i < files->count; i++) {
    if (wipe[0]) {
      fprintf(stderr, "%sarrowplace: comparing file %zu of %zu", wipe, i + 1, files->count);
    }
    ok &= compare_file(&comparison, files->items[i], page, wipe);
  }
  fputs(wipe, stderr);
  if (ferror(page) || fclose(page) != 0) {
    give_up_writing(request->page ? request->page : "standard output");
  }
  return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
