/* The main process's side of one share: its worker, its results, and what follows a crash. */
#ifndef CMD_WORKERS_SHARE_H
#define CMD_WORKERS_SHARE_H

#include "backlog.h"

#include <sys/types.h>

typedef struct {
  assignment_t assignment;
  pid_t worker; /* 0 if none is at work */
  int pipe;
  buffer_t received; /* the start of a frame */
  buffer_t messages; /* for the next result */
  bool is_behind;    /* the last reading may have left more in the pipe */
  bool has_begun;    /* the worker has sent FRAME_BEGUN */
  bool is_leaving;   /* the worker has sent its last frame */
  backlog_t results;
} share_t;

static inline bool is_finished(const share_t *share) {
  return !share->worker && share->assignment.file == share->assignment.end;
}

/* Reads what the worker has sent. If it has ended, `worker` becomes 0, and the assignment says what
 * the next one must do. False if memory ran out. */
bool receive(share_t *share, const words_t *files);

/* The same for a `pipe` that is a file, and holds all of a share that has been done. */
bool receive_all(share_t *share, const words_t *files);

/* Its results must have been released. */
void share_free(share_t *share);

#endif
