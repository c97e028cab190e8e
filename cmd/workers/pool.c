#include "pool.h"

#include "interrupts.h"
#include "lone.h"
#include "planner.h"
#include "progress.h"
#include "share.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <string.h>
#include <unistd.h>

/* Each share that waits for a slow file before it may have a file open. So no more are begun than
 * this many beyond one for each worker. */
#define MOST_WAITING 32
/* Milliseconds for which results pile up in the pipes before they are read. Waking for each small
 * graph would take the processor from a worker twice in every millisecond. */
#define NAP 10
/* Bytes that a pipe is asked to hold, so that no worker waits out a nap. */
#define PIPE_SIZE (1 << 19)
/* The greatest exit status that a shell does not take for something else. */
#define WORST_STATUS 125

typedef struct {
  const task_t *task;
  GVC_t *gvc;
  const words_t *files;
  size_t most_workers;
  planner_t planner;
  AP_LIST(share_t) shares; /* those begun and not yet gathered, in order */
  batch_meter_t meter;
  bool is_drained; /* the pipes were left empty */
  size_t gathered; /* files */
  /* dot exits with the worst status of a graph, or else with the number of files that it could not
   * open plus the status of what followed the last graph. */
  int worst, unopened, after_last_graph;
} pool_t;

static _Noreturn void give_up(const char *what) {
  fprintf(stderr, "arrowplace: %s: %s\n", what, strerror(errno));
  kill_workers();
  _exit(EXIT_FAILURE);
}

static size_t count_processors(void) {
  long count = sysconf(_SC_NPROCESSORS_ONLN);
#ifdef CPU_COUNT
  cpu_set_t allowed;
  count = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : count;
#endif
  return count < 1 ? 1 : count < MAX_WORKERS ? (size_t)count : MAX_WORKERS;
}

/* Listing the fonts is half of what a new worker costs, so it is done once for all. Unlike Pango,
 * Fontconfig starts no thread. Graphviz has loaded it if it will use it. */
static void list_fonts(void) {
  void *library = dlopen("libfontconfig.so.1", RTLD_LAZY | RTLD_NOLOAD);
  int (*initialize)(void) = NULL;
  *(void **)&initialize = library ? dlsym(library, "FcInit") : NULL;
  if (initialize) {
    initialize();
  }
}

/* One file on a terminal shows its own progress, and what -v says as it goes. */
static bool keeps_terminal(const pool_t *pool) {
  return pool->files->count <= 1 && !pool->task->forks && isatty(STDERR_FILENO);
}

static bool start_worker(pool_t *pool, share_t *share) {
  int ends[2];
  if (pipe(ends) != 0) {
    return false;
  }
#ifdef F_SETPIPE_SZ
  fcntl(ends[0], F_SETPIPE_SZ, PIPE_SIZE);
#endif
  pid_t worker = fork_worker();
  if (worker == 0) {
    close(ends[0]);
    for (size_t i = 0; i < pool->shares.count; i++) {
      if (pool->shares.items[i].worker) {
        close(pool->shares.items[i].pipe);
      }
    }
    run_worker(pool->task, pool->gvc, pool->files, &share->assignment, ends[1],
               keeps_terminal(pool));
    _exit(EXIT_SUCCESS);
  }
  int cause = errno;
  close(ends[1]);
  if (worker < 0) {
    close(ends[0]);
    errno = cause;
    return false;
  }
  share->worker = worker;
  share->pipe = ends[0];
  return true;
}

static void add_share(pool_t *pool, size_t first, size_t end) {
  if (!AP_PUSH(&pool->shares, (share_t){.assignment = {.file = first, .end = end}})) {
    give_up("cannot plan the work");
  }
}

/* If the system allows no more processes, those that are at work carry on. */
static void start_workers(pool_t *pool) {
  size_t busy = 0;
  for (size_t i = 0; i < pool->shares.count; i++) {
    busy += pool->shares.items[i].worker != 0;
  }
  for (size_t i = 0; busy < pool->most_workers; i++) {
    size_t next = pool->planner.next;
    if (i == pool->shares.count) {
      if (next == pool->files->count || i >= pool->most_workers + MOST_WAITING) {
        return;
      }
      take_share(&pool->planner);
      add_share(pool, next, pool->planner.next);
    }
    share_t *share = &pool->shares.items[i];
    if (share->worker || is_finished(share)) {
      continue;
    }
    if (!start_worker(pool, share)) {
      if (busy == 0) {
        give_up("cannot start a process");
      }
      return;
    }
    busy++;
  }
}

static void hear_workers(pool_t *pool) {
  struct pollfd pipes[MAX_WORKERS];
  share_t *shares[MAX_WORKERS];
  nfds_t count = 0;
  for (size_t i = 0; i < pool->shares.count; i++) {
    if (pool->shares.items[i].worker) {
      shares[count] = &pool->shares.items[i];
      pipes[count++] = (struct pollfd){pool->shares.items[i].pipe, 0, 0};
    }
  }
  if (pool->files->count > 1 && pool->is_drained) {
    poll(pipes, count, NAP); /* Only a worker's end cuts it short. */
  }
  for (nfds_t i = 0; i < count; i++) {
    pipes[i].events = POLLIN;
  }
  int patience =
      pool->gathered < pool->files->count ? show_meter(&pool->meter, pool->gathered + 1) : -1;
  if (poll(pipes, count, patience) < 0 && errno != EINTR) {
    give_up("cannot wait for a process");
  }
  pool->is_drained = true;
  for (nfds_t i = 0; i < count; i++) {
    if (pipes[i].revents && !receive(shares[i], pool->files)) {
      give_up("cannot keep a result");
    }
    pool->is_drained &= !pipes[i].revents || !shares[i]->is_behind;
  }
}

static void note_status(pool_t *pool, frame_t frame) {
  if (frame.kind == FRAME_GRAPH) {
    pool->worst = worse(pool->worst, worse(frame.status, pool->after_last_graph));
    pool->after_last_graph = 0;
    return;
  }
  pool->after_last_graph = worse(pool->after_last_graph, frame.status);
  pool->unopened += frame.kind == FRAME_UNOPENED && pool->unopened + 1 < WORST_STATUS;
  pool->gathered++;
}

static void gather_result(void *context, const held_result_t *held) {
  pool_t *pool = context;
  result_t result = {.file =
                         pool->files->count > 0 ? pool->files->items[held->file] : STANDARD_INPUT,
                     .ends_file = held->frame.kind != FRAME_GRAPH,
                     .status = held->frame.status,
                     .messages = held->messages,
                     .bytes = {held->bytes, held->frame.size}};
  show_meter(&pool->meter, held->file + 1);
  wipe_meter(&pool->meter);
  fputs(result.messages, stderr);
  note_status(pool, held->frame);
  pool->task->gather(pool->task->context, &result);
}

static void gather_results(pool_t *pool) {
  while (pool->shares.count > 0) {
    share_t *first = pool->shares.items;
    if (!release_results(&first->results, gather_result, pool)) {
      give_up("cannot read a temporary file");
    }
    if (!is_finished(first)) {
      return;
    }
    share_free(first);
    memmove(first, first + 1, --pool->shares.count * sizeof *first);
  }
}

/* Does the only share in this process, if that may be done. */
static void work_without_worker(pool_t *pool, char **argv) {
  share_t *share = pool->shares.items;
  share->pipe = pool->task->forks ? -1 : begin_lone_work(pool->files->items[0], argv);
  if (share->pipe < 0) {
    return;
  }
  run_worker(pool->task, pool->gvc, pool->files, &share->assignment, share->pipe,
             keeps_terminal(pool));
  end_lone_work(share->pipe);
  if (!receive_all(share, pool->files)) {
    give_up("cannot keep a result");
  }
  trust_lone_work();
  gather_results(pool);
}

int run_batch(const task_t *task, GVC_t *gvc, const request_t *request) {
  const words_t *files = &request->files;
  pool_t pool = {task,
                 gvc,
                 files,
                 request->workers ? request->workers : count_processors(),
                 plan_shares(files, task->is_slow),
                 .meter = start_meter(task->verb, files->count, task->forks)};
  if (files->count <= 1 || task->is_serial) {
    add_share(&pool, 0, files->count > 0 ? files->count : 1);
    pool.planner.next = files->count;
  } else {
    list_fonts();
  }
  watch_interrupts();
  if (files->count == 1) {
    work_without_worker(&pool, request->argv);
  }
  for (start_workers(&pool); pool.shares.count > 0; start_workers(&pool)) {
    hear_workers(&pool);
    gather_results(&pool);
  }
  wipe_meter(&pool.meter);
  free(pool.shares.items);
  return worse(pool.worst, pool.unopened + pool.after_last_graph);
}
