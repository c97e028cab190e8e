/* A worker process, and what it tells the main process. */
#ifndef CMD_WORKERS_WORKER_H
#define CMD_WORKERS_WORKER_H

#include "../words.h"
#include "task.h"

/* Each attempt at a graph follows a worker's death in the one before. */
typedef enum { IN_COMPANY, ALONE, WITHOUT_ROUTERS } attempt_t;

/* What is left of a share. */
typedef struct {
  size_t file, end; /* indexes into the files. With no files, 0 stands for standard input. */
  size_t graphs;    /* how many of the first file's graphs have been dealt with */
  attempt_t attempt;
  buffer_t taken; /* what has been read of the first file, if that is a pipe */
  bool is_all_taken;
} assignment_t;

/* A worker's standard error is its pipe to the main process, so that what Graphviz or the C library
 * says as it dies is kept. Among that text, a zero byte starts a frame: this, and `size` bytes. */
typedef struct {
  enum {
    FRAME_INPUT, /* bytes that were taken from a pipe; none at its end */
    FRAME_BEGUN, /* the graph of a last attempt has been parsed, so a later one can be reached */
    FRAME_GRAPH,
    FRAME_END,      /* of a file */
    FRAME_UNOPENED, /* the end of a file that could not be opened */
  } kind;
  int status;
  bool is_last; /* the worker will end without taking up another file */
  size_t size;
} frame_t;

/* With `keeps_terminal`, messages are not sent but printed at once. */
void run_worker(const task_t *task, GVC_t *gvc, const words_t *files,
                const assignment_t *assignment, int pipe, bool keeps_terminal);

#endif
