#include "planner.h"

#include <sys/stat.h>

/* A file weighs its bytes and this many more, for what even the smallest graph costs. */
#define FILE_WEIGHT 256
/* A share weighs at most this many bytes, so that a long batch keeps many processors busy. */
#define HEAVIEST_SHARE ((size_t)128 << 10)
/* Graphs of this many bytes take about three times as long as starting a process and its fonts. */
#define LIGHTEST_SHARE ((size_t)16 << 10)
/* A batch of fewer bytes is over before a second process could help. */
#define LIGHTEST_BATCH ((size_t)2 << 10)
/* A share takes one part in this many of what is left, so that the workers end together. */
#define PARTS 4

static size_t smaller(size_t a, size_t b) {
  return a < b ? a : b;
}

bool is_pipe(const char *file) {
  struct stat status;
  return stat(file, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

/* A pipe may keep its reader waiting, so it has a share to itself. */
static size_t weight_of(const char *file) {
  struct stat status;
  if (stat(file, &status) != 0) {
    return FILE_WEIGHT;
  }
  return S_ISREG(status.st_mode) ? FILE_WEIGHT + (size_t)status.st_size : HEAVIEST_SHARE;
}

planner_t plan_shares(const words_t *files) {
  planner_t planner = {.files = files};
  for (size_t i = 0; i < files->count; i++) {
    planner.total += weight_of(files->items[i]);
  }
  planner.left = planner.total;
  return planner;
}

void take_share(planner_t *planner) {
  size_t least = planner->total < LIGHTEST_BATCH ? LIGHTEST_BATCH
                                                 : smaller(LIGHTEST_SHARE, planner->total / PARTS);
  size_t most = smaller(HEAVIEST_SHARE, planner->left / PARTS);
  size_t room = most > least ? most : least;
  size_t first = planner->next;
  for (size_t taken = 0; planner->next < planner->files->count; planner->next++) {
    size_t weight = weight_of(planner->files->items[planner->next]);
    taken += weight;
    if (taken > room && planner->next > first) {
      return;
    }
    planner->left -= smaller(weight, planner->left);
  }
}
