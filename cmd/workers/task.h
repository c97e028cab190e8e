/* What a batch does with each file: in a worker process, and then in the main process. */
#ifndef CMD_WORKERS_TASK_H
#define CMD_WORKERS_TASK_H

#include "../input.h"

typedef struct worker worker_t;

/* What became of a graph, or of the rest of a file after its last graph. */
typedef struct {
  const char *file;
  bool ends_file;
  int status;           /* with which dot would exit */
  const char *messages; /* They have been printed. */
  span_t bytes;
} result_t;

typedef struct {
  const char *verb; /* for the progress line */
  bool is_slow;     /* Even a small graph takes milliseconds, as it does for PNG. */
  bool forks;       /* The worker draws in processes of its own. */
  bool is_serial;   /* A file needs the results of all before it. */
  void *context;
  /* In a worker. It may hand back results for graphs. It returns the status of the file's last
   * result, which holds what it has written since. */
  int (*work)(void *context, worker_t *worker, input_t *input);
  /* In the main process, for each result in the order of the input. */
  void (*gather)(void *context, const result_t *result);
} task_t;

/* These are for `work`. */

/* The next graph that no earlier worker has dealt with. Its `graph` is NULL at the end. The worker
 * frees it, and its layout, when the next is taken. */
input_graph_t take_graph(worker_t *worker, input_t *input);

/* Takes the bytes of the next result. */
FILE *result_stream(const worker_t *worker);

void hand_back(worker_t *worker, int status);

#endif
