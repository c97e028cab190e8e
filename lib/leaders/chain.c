/* A set of kept values stands for Kim's step function: as many of them are at most x as the
 * longest choice so far that ends at or below x. Each interval drops the least kept value above
 * it, and keeps its own low end. Undoing those steps then recovers a choice. */
#include "leaders/chain.h"

#include "geometry/sort.h"

/* How many intervals past a usable one are searched for a better. */
#define LOOKAHEAD 8

typedef struct {
  size_t count;
  double *lows; /* the distinct low ends, in order */
  size_t low_count;
  uint32_t *tree;    /* Fenwick's, counting the kept values by their index in `lows`, from 1 */
  uint32_t *kept;    /* by interval: the index that it kept, */
  uint32_t *dropped; /* and the one that it dropped, or 0 */
  size_t done;       /* the steps now in force */
} history_t;

static void tally(history_t *history, size_t index, uint32_t change) {
  for (; index > 0 && index <= history->low_count; index += index & -index) {
    history->tree[index] += change;
  }
}

static size_t kept_up_to(const history_t *history, double x) {
  size_t sum = 0;
  for (size_t index = ap_count_up_to(history->lows, history->low_count, x); index > 0;
       index -= index & -index) {
    sum += history->tree[index];
  }
  return sum;
}

/* The index of the kept value that has `before` others before it, or 0 if there is none. */
static uint32_t find_kept(const history_t *history, size_t before) {
  size_t index = 0;
  for (size_t step = (size_t)1 << 24; step > 0; step /= 2) {
    if (index + step <= history->low_count && history->tree[index + step] <= before) {
      index += step;
      before -= history->tree[index];
    }
  }
  return index < history->low_count ? (uint32_t)index + 1 : 0;
}

/* Redoes or undoes steps until the first `done` are in force. */
static void go_to(history_t *history, size_t done) {
  while (history->done != done) {
    bool forward = history->done < done;
    size_t step = forward ? history->done++ : --history->done;
    tally(history, history->kept[step], forward ? 1 : UINT32_MAX);
    tally(history, history->dropped[step], forward ? UINT32_MAX : 1);
  }
}

static void record(history_t *history, const ap_interval *intervals) {
  for (size_t i = 0; i < history->count; i++) {
    history->lows[i] = intervals[i].from;
  }
  history->low_count = ap_sort_distinct(history->lows, history->count);
  for (size_t i = 0; i < history->count; i++) {
    history->kept[i] =
        (uint32_t)ap_count_up_to(history->lows, history->low_count, intervals[i].from);
    history->dropped[i] = find_kept(history, kept_up_to(history, intervals[i].to));
    go_to(history, i + 1);
  }
}

/* Finds an interval before `end` to be the last of `length` numbers that are at most `top`. */
static size_t choose_last(history_t *history, const ap_interval *intervals, const double *wishes,
                          size_t end, size_t length, double top) {
  size_t pick = AP_NONE;
  double least = INFINITY;
  for (size_t i = end; i-- > 0 && least > 0 && (pick == AP_NONE || pick - i <= LOOKAHEAD);) {
    double high = ap_min(intervals[i].to, top);
    double miss = ap_max(0, ap_max(intervals[i].from - wishes[i], wishes[i] - high));
    if (intervals[i].from <= high && miss < least) {
      go_to(history, i);
      if (kept_up_to(history, high) + 1 >= length) {
        pick = i;
        least = miss;
      }
    }
  }
  return pick;
}

bool ap_longest_chain(const ap_interval *intervals, const double *wishes, size_t count,
                      bool *chosen, ap_arena *scratch) {
  history_t history = {.count = count,
                       .lows = ap_arena_new(scratch, count, sizeof(double)),
                       .tree = ap_arena_new(scratch, count + 1, sizeof(uint32_t)),
                       .kept = ap_arena_new(scratch, count, sizeof(uint32_t)),
                       .dropped = ap_arena_new(scratch, count, sizeof(uint32_t))};
  if (scratch->failed) {
    return false;
  }
  record(&history, intervals);
  double top = INFINITY;
  size_t end = count;
  for (size_t length = kept_up_to(&history, top); length > 0; length--) {
    end = choose_last(&history, intervals, wishes, end, length, top);
    chosen[end] = true;
    top = ap_min(top, intervals[end].to);
  }
  return true;
}
