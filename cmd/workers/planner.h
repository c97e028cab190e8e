/* Parts the files into shares: runs of files, each for a new process.
 *
 * Graphviz carries some state from one graph to the next, such as the counter in the ids of an
 * SVG's gradients. A process for each file would cost five times what a small graph does. So the
 * shares depend on the files alone, and the output is then the same for any number of workers. */
#ifndef CMD_WORKERS_PLANNER_H
#define CMD_WORKERS_PLANNER_H

#include "../words.h"

typedef struct {
  const words_t *files;
  size_t next;   /* the first file that is in no share yet */
  double left;   /* the weight of the files from `next` on */
  double shares; /* how many more are planned */
} planner_t;

/* A task that `is_slow` takes many times as long on a file as writing SVG does. */
planner_t plan_shares(const words_t *files, bool is_slow);

/* Moves `next` past the next share, which has at least one file. */
void take_share(planner_t *planner);

/* Whether a file can be read only once, as a pipe can. */
bool is_pipe(const char *file);

#endif
