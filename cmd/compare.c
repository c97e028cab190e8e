/* A worker reads a file, and starts two processes for each graph: one for each side, stock and
 * ours. So a crash loses one drawing, and neither side sees what Graphviz keeps of the other. The
 * worker itself draws nothing, since Pango would start threads that its children would lack. */
#include "compare.h"

#include "input.h"
#include "layout.h"
#include "side.h"
#include "workers/interrupts.h"
#include "workers/pool.h"

#include <errno.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* A side's status: there is a picture, but Graphviz reported an error. */
#define EXIT_FLAWED 100
/* Our side's status: there is a picture, but --locked fails on its layout. */
#define EXIT_OUTDATED 101
/* It follows the records of a file that could not be read to its end. */
#define UNREAD '\0'

/* A process whose standard output and error go to temporary files. */
typedef struct {
  pid_t pid; /* 0 in the child itself */
  FILE *output, *errors;
} child_t;

typedef struct {
  int status; /* with which it exited; EXIT_FAILURE if it did not */
  bool has_crashed;
  char *output, *errors; /* never NULL */
} outcome_t;

/* What all the graphs are drawn with. */
typedef struct {
  GVC_t *gvc;
  const request_t *request;
  store_t *store;
  FILE *page;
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
  child.pid = fork_worker();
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
  int status = await_worker(child.pid);
  if (WIFSIGNALED(status)) {
    fprintf(child.errors, "%s crashed: %s\n", who, strsignal(WTERMSIG(status)));
  }
  return (outcome_t){WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_FAILURE, WIFSIGNALED(status),
                     read_back(child.output), read_back(child.errors)};
}

static void outcome_free(outcome_t *outcome) {
  free(outcome->output);
  free(outcome->errors);
}

static child_t start_side(const comparison_t *comparison, input_graph_t input, const entry_t *entry,
                          int side) {
  GVC_t *gvc = comparison->gvc;
  graph_t *graph = input.graph;
  child_t child = start_child();
  if (child.pid != 0) {
    return child;
  }
  if (side == STOCK) {
    lay_out_stock(gvc, graph, comparison->request->engine);
  } else {
    lay_out_from(entry, gvc, graph, comparison->request->engine);
  }
  if ((side == OURS && agerrors() > 0) || !GD_drawing(graph) || !print_side(gvc, graph)) {
    end_child(EXIT_FAILURE);
  }
  comparison->store->has_failed = false;
  if (side == OURS) {
    note_layout(comparison->store, entry, input, NULL);
  }
  end_child(agerrors() > 0                  ? EXIT_FLAWED
            : comparison->store->has_failed ? EXIT_OUTDATED
                                            : EXIT_SUCCESS);
}

/* Our side is alone already, so after a crash it is tried without Graphviz's routers. */
static void draw_sides(const comparison_t *comparison, input_graph_t input, outcome_t *outcomes) {
  entry_t entry =
      recall_layout(comparison->store, comparison->gvc, input, comparison->request->engine);
  child_t stock = start_side(comparison, input, &entry, STOCK);
  outcomes[OURS] = await_child(start_side(comparison, input, &entry, OURS), "arrowplace");
  outcomes[STOCK] = await_child(stock, "Stock Graphviz");
  if (outcomes[OURS].has_crashed) {
    outcome_free(&outcomes[OURS]);
    avoid_graphviz_routers(input.graph);
    outcomes[OURS] = await_child(start_side(comparison, input, &entry, OURS), "arrowplace");
  }
  entry_free(&entry);
}

/* Writes the graph's record. Only a failure of our own side fails the graph. */
static bool compare_graph(const comparison_t *comparison, input_graph_t input, origin_t origin,
                          FILE *out) {
  outcome_t outcomes[SIDES];
  side_t sides[SIDES] = {0};
  draw_sides(comparison, input, outcomes);
  for (int side = STOCK; side < SIDES; side++) {
    int status = outcomes[side].status;
    if (status == EXIT_SUCCESS || status == (side == STOCK ? EXIT_FLAWED : EXIT_OUTDATED)) {
      split_side(outcomes[side].output, &sides[side]);
    }
    sides[side].messages = side == OURS || status != EXIT_SUCCESS ? outcomes[side].errors : "";
  }
  if (sides[OURS].svg) {
    write_comparison(out, origin, sides);
    fputs(outcomes[OURS].status == EXIT_OUTDATED ? sides[OURS].messages : "", stderr);
  } else {
    write_failure(out, origin, sides[OURS].messages);
    fprintf(stderr, "%s: %s", origin.file, sides[OURS].messages);
  }
  bool ok = sides[OURS].svg && outcomes[OURS].status == EXIT_SUCCESS;
  outcome_free(&outcomes[STOCK]);
  outcome_free(&outcomes[OURS]);
  return ok;
}

/* All the graphs are read first, since a record says whether its file has several. */
static int compare_file(void *comparison, worker_t *worker, input_t *input) {
  AP_LIST(input_graph_t) graphs = {0};
  input_graph_t next = next_graph(input);
  for (; next.graph; next = next_graph(input)) {
    if (!AP_PUSH(&graphs, next)) {
      give_up("cannot read the graphs");
    }
  }
  if (graphs.count == 0 && agerrors() == 0) {
    agerr(AGERR, "%s: there is no graph in it\n", next.file);
  }
  bool is_read = agreseterrors() == 0;
  bool ok = true;
  for (size_t i = 0; i < graphs.count; i++) {
    origin_t origin = {next.file, graphs.count > 1 ? i + 1 : 0};
    ok &= compare_graph(comparison, graphs.items[i], origin, result_stream(worker));
    agclose(graphs.items[i].graph);
  }
  free(graphs.items);
  if (!is_read) {
    putc(UNREAD, result_stream(worker));
  }
  return ok && is_read ? EXIT_SUCCESS : EXIT_FAILURE;
}

/* A file that could not be opened, or that killed its workers, has no bytes at all. */
static void add_to_page(void *context, const result_t *result) {
  const comparison_t *comparison = context;
  span_t records = result->bytes;
  bool is_unread = records.size > 0 && records.bytes[records.size - 1] == UNREAD;
  fwrite(records.bytes, 1, records.size - is_unread, comparison->page);
  if (is_unread || records.size == 0) {
    write_failure(comparison->page, (origin_t){result->file, 0}, result->messages);
  }
}

int compare_files(GVC_t *gvc, const request_t *request, store_t *store) {
  FILE *page = request->page ? fopen(request->page, "w") : stdout;
  if (!page) {
    give_up_writing(request->page);
  }
  remove_if_interrupted(request->page);
  comparison_t comparison = {gvc, request, store, page};
  task_t task = {"comparing", true, true, false, &comparison, compare_file, add_to_page};
  begin_page(page, gvcVersion(gvc));
  int status = run_batch(&task, gvc, request);
  if (fflush(page) != 0 || ferror(page) || (page != stdout && fclose(page) != 0)) {
    give_up_writing(request->page ? request->page : "standard output");
  }
  remove_if_interrupted(NULL);
  return status == 0 && !store->has_failed ? EXIT_SUCCESS : EXIT_FAILURE;
}
