/* Graphviz opens, flushes and closes its output files within one call, and ignores what fflush and
 * fclose return. So this program defines those two functions, and passes each call on to the C
 * library. Where the dynamic linker does not let it stand in (macOS), only an output that is still
 * open at the end is checked. */
#include "output.h"

#include <dlfcn.h>
#include <errno.h>
#include <string.h>

#define STANDS_IN __attribute__((visibility("default")))

/* The C library's functions have no context of ours. */
static struct {
  GVJ_t *jobs;  /* Graphviz's list, with one job for each -T */
  FILE *blamed; /* the open stream whose failure has been reported */
  bool has_failed;
} output;

static const GVJ_t *job_writing_to(const FILE *stream) {
  const GVJ_t *job = stream ? output.jobs : NULL;
  while (job && job->output_file != stream) {
    job = job->next;
  }
  return job;
}

/* `file` is NULL for standard output. */
static void report_failure(FILE *stream, const char *file, int cause) {
  if (stream != output.blamed) {
    fprintf(stderr, "arrowplace: cannot write %s: %s\n", file ? file : "standard output",
            strerror(cause ? cause : EIO));
  }
  output.blamed = stream;
  output.has_failed = true;
}

static int call_and_check(const char *function, FILE *stream) {
  int (*call)(FILE *) = NULL;
  *(void **)&call = dlsym(RTLD_NEXT, function);
  const GVJ_t *job = job_writing_to(stream);
  int result = call(stream);
  if (job && result != 0) {
    report_failure(stream, job->output_filename, errno);
  }
  return result;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): stdio.h's names are reserved */
STANDS_IN int fflush(FILE *stream) {
  return call_and_check("fflush", stream);
}

STANDS_IN int fclose(FILE *stream) {
  bool was_output = job_writing_to(stream) != NULL;
  int result = call_and_check("fclose", stream);
  if (was_output) {
    output.blamed = NULL; /* the next stream may get the same address */
  }
  return result;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

/* This also runs when Graphviz exits over a short write, for which it names no file or cause. */
static void check_open_outputs(void) {
  int cause = errno;
  for (const GVJ_t *job = output.jobs; job; job = job->next) {
    if (job->output_file && ferror(job->output_file)) {
      report_failure(job->output_file, job->output_filename, cause);
    }
  }
}

void watch_output(GVC_t *gvc) {
  output.jobs = gvjobs_first(gvc);
  atexit(check_open_outputs);
}

bool flush_standard_output(void) {
  bool ok = fflush(stdout) == 0 && !ferror(stdout);
  if (!ok && !output.has_failed) {
    report_failure(stdout, NULL, errno);
  }
  return ok;
}

bool end_output(GVC_t *gvc) {
  check_open_outputs();
  gvFinalize(gvc);
  output.jobs = NULL;
  return flush_standard_output() && !output.has_failed;
}
