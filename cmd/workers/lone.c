#include "lone.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* It is set in the environment of the command that starts again. */
#define AGAIN "ARROWPLACE_USES_WORKER"
#define OWN_PROGRAM "/proc/self/exe"
/* Bytes. Beside the time of a larger file, a worker's start is nothing. */
#define SMALL_FILE 16384
/* Bytes for the handler, as a crash may be for want of stack. */
#define HANDLER_STACK 65536

static const int crashes[] = {SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV};

/* A signal handler has no context. */
static char **volatile arguments; /* NULL unless the work is under way */
static int standard_error = -1;

static void start_again(void) {
  if (arguments) {
    dup2(standard_error, STDERR_FILENO);
    execv(OWN_PROGRAM, arguments);
  }
}

static void handle_crash(int number) {
  start_again();
  raise(number);
}

static void catch_crashes(void) {
  static char stack[HANDLER_STACK];
  sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
  struct sigaction action = {.sa_handler = handle_crash,
                             .sa_flags = (int)(SA_ONSTACK | SA_NODEFER | SA_RESETHAND)};
  for (size_t i = 0; i < sizeof crashes / sizeof *crashes; i++) {
    sigaction(crashes[i], &action, NULL);
  }
}

static int open_memory_file(void) {
#ifdef MFD_CLOEXEC
  return memfd_create("results", MFD_CLOEXEC);
#else
  return -1;
#endif
}

int begin_lone_work(const char *file, char **argv) {
  struct stat status;
  if (getenv(AGAIN) || stat(file, &status) != 0 || !S_ISREG(status.st_mode) ||
      status.st_size > SMALL_FILE || access(OWN_PROGRAM, X_OK) != 0 || setenv(AGAIN, "1", 1) != 0 ||
      atexit(start_again) != 0) {
    return -1;
  }
  standard_error = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  int pipe = standard_error >= 0 ? open_memory_file() : -1;
  if (pipe >= 0) {
    arguments = argv;
    catch_crashes();
  }
  return pipe;
}

void end_lone_work(int pipe) {
  dup2(standard_error, STDERR_FILENO);
  lseek(pipe, 0, SEEK_SET);
}

void trust_lone_work(void) {
  arguments = NULL;
  close(standard_error);
}
