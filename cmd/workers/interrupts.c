#include "interrupts.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

static const int interrupts[] = {SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM};
enum { INTERRUPTS = sizeof interrupts / sizeof *interrupts };

/* A signal handler has no context. `workers` changes only while interrupts are held. */
static volatile pid_t workers[MAX_WORKERS];
static const char *volatile unfinished_file;

static sigset_t set_of_interrupts(void) {
  sigset_t set;
  sigemptyset(&set);
  for (size_t i = 0; i < INTERRUPTS; i++) {
    sigaddset(&set, interrupts[i]);
  }
  return set;
}

sigset_t hold_interrupts(void) {
  sigset_t set = set_of_interrupts();
  sigset_t held;
  sigprocmask(SIG_BLOCK, &set, &held);
  return held;
}

void release_interrupts(sigset_t held) {
  sigprocmask(SIG_SETMASK, &held, NULL);
}

bool remove_if_interrupted(const char *file) {
  struct stat status;
  unfinished_file = file && lstat(file, &status) == 0 && S_ISREG(status.st_mode) ? file : NULL;
  return unfinished_file != NULL;
}

/* A worker writes no file, so it has nothing to clear up. */
void kill_workers(void) {
  for (size_t i = 0; i < MAX_WORKERS; i++) {
    if (workers[i] > 0) {
      kill(workers[i], SIGKILL);
      waitpid(workers[i], NULL, 0);
      workers[i] = 0;
    }
  }
  if (unfinished_file) {
    unlink(unfinished_file);
  }
}

static void end_by_signal(int number) {
  kill_workers();
  signal(number, SIG_DFL);
  raise(number);
}

void watch_interrupts(void) {
  struct sigaction action = {.sa_handler = end_by_signal, .sa_mask = set_of_interrupts()};
  for (size_t i = 0; i < INTERRUPTS; i++) {
    struct sigaction before;
    if (sigaction(interrupts[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN) {
      sigaction(interrupts[i], &action, NULL);
    }
  }
  signal(SIGCHLD, SIG_DFL); /* If the caller ignores it, no child leaves a status. */
}

static void replace_worker(pid_t old, pid_t new) {
  for (size_t i = 0; i < MAX_WORKERS; i++) {
    if (workers[i] == old) {
      workers[i] = new;
      return;
    }
  }
}

/* SIGKILL leaves the parent no time to end its children. Elsewhere than on Linux, a child then ends
 * when it next writes to the parent. */
static void become_child(pid_t parent) {
  for (size_t i = 0; i < MAX_WORKERS; i++) {
    workers[i] = 0;
  }
  unfinished_file = NULL;
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  if (getppid() != parent) {
    _exit(EXIT_FAILURE);
  }
}

pid_t fork_worker(void) {
  fflush(NULL); /* A child that calls exit would write the buffers again. */
  pid_t parent = getpid();
  sigset_t held = hold_interrupts();
  pid_t child = fork();
  int cause = errno;
  if (child == 0) {
    become_child(parent);
  } else if (child > 0) {
    replace_worker(0, child);
  }
  release_interrupts(held);
  errno = cause;
  return child;
}

/* The child keeps its id until it is off the list, so that no other process is ever killed. */
int await_worker(pid_t worker) {
  siginfo_t ended;
  while (waitid(P_PID, (id_t)worker, &ended, WEXITED | WNOWAIT) != 0 && errno == EINTR) {
  }
  sigset_t held = hold_interrupts();
  int status = 0;
  waitpid(worker, &status, 0);
  replace_worker(worker, 0);
  release_interrupts(held);
  return status;
}
