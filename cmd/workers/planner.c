#include "planner.h"

#include <math.h>
#include <sys/stat.h>

/* A weight guesses a file's time, as the bytes of small graphs that would take as long. */

/* Even the smallest graph weighs this much. */
#define LEAST_WEIGHT 256.0
/* Layout time grows faster than size: a file of this many bytes weighs twice its size. */
#define LARGE_FILE 32e3
/* A share of this weight takes over ten times as long as a process needs to load many fonts. */
#define SHARE_WEIGHT 600e3
/* A slow task's shares are this many times smaller. */
#define SLOWNESS 16
/* A batch of no more files than this uses few fonts, and one slow graph may be most of its time. */
#define FEW_FILES 64
/* So such a batch has a share for each weight of this much. */
#define SMALL_SHARE_WEIGHT 16e3
/* It gets no more than this many shares for that reason. */
#define SHARES_OF_FEW 8
/* A batch that weighs less is over before a second process could help. */
#define LIGHTEST_BATCH 2e3

bool is_pipe(const char *file) {
  struct stat status;
  return stat(file, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

static double weight_of(const char *file) {
  struct stat status;
  double size = stat(file, &status) == 0 && S_ISREG(status.st_mode) ? (double)status.st_size : 0;
  return LEAST_WEIGHT + size + size * size / LARGE_FILE;
}

planner_t plan_shares(const words_t *files, bool is_slow) {
  planner_t planner = {.files = files, .shares = 1};
  for (size_t i = 0; i < files->count; i++) {
    planner.left += weight_of(files->items[i]);
  }
  if (planner.left >= LIGHTEST_BATCH) {
    /* The number is even, so that two workers end together. */
    planner.shares = 2 * ceil(planner.left * (is_slow ? SLOWNESS : 1) / SHARE_WEIGHT / 2);
    planner.shares =
        files->count <= FEW_FILES
            ? fmax(planner.shares, fmin(ceil(planner.left / SMALL_SHARE_WEIGHT), SHARES_OF_FEW))
            : planner.shares;
  }
  return planner;
}

/* A pipe may keep its reader waiting, so it has a share to itself. */
void take_share(planner_t *planner) {
  double room = planner->shares > 1 ? planner->left / planner->shares : INFINITY;
  planner->shares--;
  for (size_t first = planner->next; planner->next < planner->files->count && room > 0;
       planner->next++) {
    const char *file = planner->files->items[planner->next];
    double weight = weight_of(file);
    bool is_apart = is_pipe(file);
    if (planner->next > first && (is_apart || weight / 2 > room)) {
      return;
    }
    room = is_apart ? 0 : room - weight;
    planner->left -= weight;
  }
}
