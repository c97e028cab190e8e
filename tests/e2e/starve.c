/* For LD_PRELOAD: makes the plugin's own allocation number STARVE_AT fail, and says so. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for dladdr */
#include <dlfcn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EXPORTED __attribute__((visibility("default")))

/* NOLINTBEGIN(bugprone-reserved-identifier): glibc's names */
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *items, size_t size);
/* NOLINTEND(bugprone-reserved-identifier) */

static bool fails(const void *caller) {
  static long count;
  Dl_info library;
  const char *doomed = getenv("STARVE_AT");
  if (!doomed || !dladdr(caller, &library) || !strstr(library.dli_fname, "gvplugin_arrowplace") ||
      count++ != strtol(doomed, NULL, 10)) {
    return false;
  }
  fputs("starved\n", stderr);
  return true;
}

EXPORTED void *calloc(size_t nmemb, size_t size) {
  return fails(__builtin_return_address(0)) ? NULL : __libc_calloc(nmemb, size);
}

EXPORTED void *realloc(void *ptr, size_t size) {
  return fails(__builtin_return_address(0)) ? NULL : __libc_realloc(ptr, size);
}
