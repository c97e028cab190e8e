/* Runs a task on each file in worker processes, so that the command outlives Graphviz.
 *
 * A graph that kills its worker is tried again alone, and then without Graphviz's routers. If that
 * fails too, its result is a message that names the file. */
#ifndef CMD_WORKERS_POOL_H
#define CMD_WORKERS_POOL_H

#include "../request.h"
#include "task.h"

/* Prints each result's messages, and hands it to the task. Returns the status with which dot would
 * exit. This process must have drawn nothing, since Pango starts threads that a child would lack.
 */
int run_batch(const task_t *task, GVC_t *gvc, const request_t *request);

static inline int worse(int status, int other) {
  return other > status ? other : status;
}

#endif
