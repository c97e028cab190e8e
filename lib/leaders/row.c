/* A row of labels with the fewest bent leaders.
 *
 * Take from each label's start the room of all labels before it (Kim's x'). Labels then do
 * not overlap exactly if these numbers never decrease, and a leader is straight exactly if its
 * label's number lies in an interval. */
#include "drawing/scene.h"
#include "leaders/chain.h"

/* Leaders whose middle parts come within this many points go on different tracks. */
#define TRACK_CLEARANCE 2.0

/* Neighbours that touch, and so share one number. */
typedef struct {
  size_t count;
  double sum; /* of their wishes */
  ap_interval allowed;
} block_t;

typedef struct {
  size_t count;
  ap_interval *straight_if;
  double *centred; /* the number that centres a label on its site */
  double *numbers;
  bool *straight;
  block_t *blocks;
} label_row_t;

static double number_of(block_t block) {
  return ap_clamp(block.sum / (double)block.count, block.allowed.from, block.allowed.to);
}

/* The non-decreasing numbers nearest to the centred ones, in least squares, that keep the straight
 * leaders straight: pooling of adjacent violators. */
static void fit_numbers(label_row_t *row) {
  size_t top = 0;
  for (size_t i = 0; i < row->count; i++) {
    block_t next = {1, row->centred[i],
                    row->straight[i] ? row->straight_if[i] : (ap_interval){-INFINITY, INFINITY}};
    while (top > 0 && number_of(row->blocks[top - 1]) > number_of(next)) {
      block_t last = row->blocks[--top];
      next = (block_t){
          last.count + next.count,
          last.sum + next.sum,
          {ap_max(last.allowed.from, next.allowed.from), ap_min(last.allowed.to, next.allowed.to)}};
    }
    row->blocks[top++] = next;
  }
  for (size_t b = 0, i = 0; b < top; b++) {
    for (size_t k = 0; k < row->blocks[b].count; k++) {
      row->numbers[i++] = number_of(row->blocks[b]);
    }
  }
}

/* Sites and labels are in the same order, so only leaders that bend the same way can meet. Of two
 * that would, the one further in that direction must bend lower. */
static size_t assign_tracks(const ap_site *sites, size_t count, ap_slot *slots) {
  size_t tracks = 0;
  for (int way = -1; way <= 1; way += 2) {
    for (size_t k = 0, ahead = AP_NONE; k < count; k++) {
      size_t i = way < 0 ? k : count - 1 - k;
      bool bends = way * (slots[i].attach - sites[i].position) > 0;
      if (bends && ahead != AP_NONE &&
          way * (sites[ahead].position - slots[i].attach) < TRACK_CLEARANCE) {
        slots[i].track = slots[ahead].track + 1;
      }
      tracks = bends && slots[i].track >= tracks ? slots[i].track + 1 : tracks;
      ahead = bends ? i : AP_NONE;
    }
  }
  return tracks;
}

static bool arrange(label_row_t *row, const ap_site *sites, const ap_row_options *options,
                    ap_slot *slots, ap_row_result *result, ap_arena *scratch) {
  double before = 0;
  for (size_t i = 0; i < row->count; i++) {
    double play = ap_max(0, sites[i].width / 2 - options->inset);
    row->centred[i] = sites[i].position - sites[i].width / 2 - before;
    row->straight_if[i] = (ap_interval){row->centred[i] - play, row->centred[i] + play};
    before += sites[i].width + options->gap;
  }
  fit_numbers(row); /* with nothing held straight: the row with the shortest leaders */
  if (!ap_longest_chain(row->straight_if, row->numbers, row->count, row->straight, scratch)) {
    return false;
  }
  fit_numbers(row);
  *result = (ap_row_result){0};
  for (size_t i = 0; i < row->count; i++) {
    double middle = sites[i].position + (row->numbers[i] - row->centred[i]);
    slots[i] =
        (ap_slot){middle - sites[i].width / 2, row->straight[i] ? sites[i].position : middle, 0};
    result->straight += row->straight[i];
  }
  result->bent = row->count - result->straight;
  result->tracks = assign_tracks(sites, row->count, slots);
  return true;
}

ap_status ap_arrange_row(const ap_site *sites, size_t count, const ap_row_options *options,
                         ap_slot *slots, ap_row_result *result) {
  if (count > AP_MAX_OBJECTS) {
    return AP_TOO_LARGE;
  }
  bool valid = options->gap >= 0 && ap_in_range(options->gap) && options->inset >= 0;
  for (size_t i = 0; valid && i < count; i++) {
    valid = ap_in_range(sites[i].position) && ap_in_range(sites[i].width) && sites[i].width >= 0 &&
            (i == 0 || sites[i - 1].position < sites[i].position);
  }
  if (!valid) {
    return AP_INVALID;
  }
  ap_arena scratch = {0};
  label_row_t row = {count,
                     ap_arena_new(&scratch, count, sizeof(ap_interval)),
                     ap_arena_new(&scratch, count, sizeof(double)),
                     ap_arena_new(&scratch, count, sizeof(double)),
                     ap_arena_new(&scratch, count, sizeof(bool)),
                     ap_arena_new(&scratch, count, sizeof(block_t))};
  bool ok = !scratch.failed && arrange(&row, sites, options, slots, result, &scratch);
  ap_arena_free(&scratch);
  return ok ? AP_OK : AP_NO_MEMORY;
}
