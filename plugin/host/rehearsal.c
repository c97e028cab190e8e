#include "host/rehearsal.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* A child that waits on a lock uses no processor, so real time has a looser limit of its own. */
#define PATIENCE 30

/* exit() would flush and rewind the streams that the child shares with its parent. */
static void quit(void) {
  _exit(EXIT_FAILURE);
}

static void confine(unsigned seconds) {
  atexit(quit);
  int nowhere = open("/dev/null", O_WRONLY);
  dup2(nowhere, STDOUT_FILENO);
  dup2(nowhere, STDERR_FILENO);
  setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
  setrlimit(RLIMIT_CPU, &(struct rlimit){seconds, seconds});
  signal(SIGALRM, SIG_DFL);
  alarm(PATIENCE * seconds);
}

/* The answer comes by pipe, since the host program may reap children itself. */
bool survives_rehearsal(void (*act)(void *context), void *context, unsigned seconds) {
  int ends[2];
  if (pipe(ends) != 0) {
    return false;
  }
  char survived = 0;
  pid_t child = fork();
  if (child == 0) {
    confine(seconds);
    act(context);
    _exit(write(ends[1], "y", 1) == 1 ? EXIT_SUCCESS : EXIT_FAILURE);
  }
  close(ends[1]);
  while (read(ends[0], &survived, 1) < 0 && errno == EINTR) {
  }
  close(ends[0]);
  while (child > 0 && waitpid(child, NULL, 0) < 0 && errno == EINTR) {
  }
  return survived != 0;
}
