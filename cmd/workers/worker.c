#include "worker.h"

#include "../layout.h"

#include <errno.h>
#include <string.h>
#include <sys/uio.h>
#include <unistd.h>

struct worker {
  GVC_t *gvc;
  int pipe;
  size_t skipped; /* how many graphs of this file are still to be passed over */
  attempt_t attempt;
  bool has_failed; /* in this file */
  graph_t *graph;  /* the last one taken */
  FILE *stream;
  char *bytes;
  size_t size;
};

static _Noreturn void give_up(void) {
  fprintf(stderr, "arrowplace: %s\n", ap_status_text(AP_NO_MEMORY));
  _exit(EXIT_FAILURE);
}

static void send_frame(const worker_t *worker, frame_t frame, const char *bytes) {
  struct iovec parts[] = {{"", 1}, {&frame, sizeof frame}, {(char *)bytes, frame.size}};
  enum { PARTS = sizeof parts / sizeof *parts };
  for (size_t left = 1 + sizeof frame + frame.size; left > 0;) {
    ssize_t written = writev(worker->pipe, parts, PARTS);
    if (written < 0 && errno != EINTR) {
      _exit(EXIT_FAILURE);
    }
    size_t sent = written > 0 ? (size_t)written : 0;
    left -= sent;
    for (struct iovec *part = parts; part < parts + PARTS; part++) {
      size_t step = sent < part->iov_len ? sent : part->iov_len;
      *part = (struct iovec){(char *)part->iov_base + step, part->iov_len - step};
      sent -= step;
    }
  }
}

static void note_input(void *worker, span_t bytes) {
  send_frame(worker, (frame_t){FRAME_INPUT, .size = bytes.size}, bytes.bytes);
}

static void begin_result(worker_t *worker) {
  worker->stream = open_memstream(&worker->bytes, &worker->size);
  if (!worker->stream) {
    give_up();
  }
}

static void send_result(worker_t *worker, frame_t frame) {
  fflush(stdout); /* Some devices draw on the terminal itself. */
  if (ferror(worker->stream) || fclose(worker->stream) != 0) {
    give_up();
  }
  frame.size = worker->size;
  send_frame(worker, frame, worker->bytes);
  free(worker->bytes);
  begin_result(worker);
}

FILE *result_stream(const worker_t *worker) {
  return worker->stream;
}

void hand_back(worker_t *worker, int status) {
  worker->has_failed |= status != 0;
  send_result(worker, (frame_t){FRAME_GRAPH, .status = status});
}

/* The last graph of a share is never freed, which saves the time and spares it Graphviz's cleanup.
 */
input_graph_t take_graph(worker_t *worker, input_t *input) {
  for (; worker->skipped > 0; worker->skipped--) {
    agusererrf handler = hush_graphviz();
    graph_t *graph = next_graph(input).graph;
    unhush_graphviz(handler);
    if (graph) {
      agclose(graph);
    }
  }
  input_graph_t next = next_graph(input);
  if (next.graph && worker->graph) {
    gvFreeLayout(worker->gvc, worker->graph);
    agclose(worker->graph);
  }
  if (next.graph && worker->attempt == WITHOUT_ROUTERS) {
    send_frame(worker, (frame_t){.kind = FRAME_BEGUN}, "");
    avoid_graphviz_routers(next.graph);
  }
  worker->graph = next.graph ? next.graph : worker->graph;
  worker->attempt = IN_COMPANY;
  return next;
}

void run_worker(const task_t *task, GVC_t *gvc, const words_t *files,
                const assignment_t *assignment, int pipe, bool keeps_terminal) {
  worker_t worker = {gvc, pipe, assignment->graphs, assignment->attempt, .graph = NULL};
  replay_t replay = {{assignment->taken.items, assignment->taken.count},
                     assignment->is_all_taken,
                     &worker,
                     note_input};
  if (!keeps_terminal) {
    dup2(pipe, STDERR_FILENO);
  }
  agreseterrors();
  begin_result(&worker);
  for (size_t i = assignment->file;; i++) {
    input_t *input = open_input(files->count > 0 ? files->items[i] : NULL, &replay);
    int status = input ? task->work(task->context, &worker, input) : agreseterrors();
    /* An error may leave Graphviz in any state, such as in the middle of a string. */
    bool is_last = i + 1 == assignment->end || assignment->attempt != IN_COMPANY ||
                   (input && (status != 0 || worker.has_failed));
    send_result(&worker, (frame_t){input ? FRAME_END : FRAME_UNOPENED, status, is_last, 0});
    close_input(input);
    if (is_last) {
      break;
    }
    emit_once_reset(); /* Each file gets its own warnings. */
    replay = (replay_t){.context = &worker, .note = note_input};
  }
  fclose(worker.stream);
  free(worker.bytes);
}
