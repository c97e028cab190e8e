/* The results of a share, while they wait for those of earlier shares. All but the newest wait in a
 * temporary file, so that memory does not grow with a batch. */
#ifndef CMD_WORKERS_BACKLOG_H
#define CMD_WORKERS_BACKLOG_H

#include "worker.h"

typedef struct {
  size_t file;
  frame_t frame;
  const char *messages, *bytes;
} held_result_t;

/* A zeroed backlog is empty. */
typedef struct {
  FILE *older;   /* NULL until it is needed */
  size_t chunks; /* how many times `newer` has been moved there */
  buffer_t newer;
  bool stays_in_memory; /* no temporary file can be written */
} backlog_t;

/* False if memory ran out. */
bool hold_result(backlog_t *backlog, held_result_t result);

/* Visits the results in order, and empties the backlog. False if they could not be read back. */
typedef void result_visitor_t(void *context, const held_result_t *result);
bool release_results(backlog_t *backlog, result_visitor_t *visit, void *context);

#endif
