/* The orthogonal router's ordering against brute force. */
#include "route/orthogonal/order.h"
#include "support.h"

#include <string.h>

enum { FEW_BARS = 7, MOST_BARS = 30, SEEDS = 300 };
/* Coordinates are multiples of this, so they differ by more than a lane. */
#define UNIT (2 * AP_ORTHO_LEAST_LANE)
#define WIDTH (1000 * UNIT)

/* Each bar is the middle of a route of three segments, whose arms leave the channel. */
typedef struct {
  size_t count;
  ap_ortho_bar bars[MOST_BARS];
  ap_ortho_arm arms[2 * MOST_BARS];
  uint32_t order[MOST_BARS];
} channel_t;

static channel_t make_channel(size_t count, bool confined, uint64_t seed) {
  ap_random random = {seed};
  channel_t made = {.count = count};
  ap_keyed keys[MOST_BARS];
  for (uint32_t i = 0; i < count; i++) {
    double at = UNIT * (double)(MOST_BARS * ap_random_below(&random, 30) + i);
    double from = UNIT * (double)(100 * ap_random_below(&random, 10) + i);
    double to = UNIT * (double)(100 * ap_random_below(&random, 10) + i + 50);
    ap_ortho_span range = {0, WIDTH};
    if (confined && ap_random_below(&random, 2)) {
      range = ap_span_around(at, MOST_BARS * UNIT * (double)ap_random_below(&random, 8));
    }
    made.bars[i] =
        (ap_ortho_bar){ap_span_between(from, to), range, at, .first_arm = 2 * i, .arm_count = 2};
    made.arms[2 * (size_t)i] = (ap_ortho_arm){from, AP_ORTHO_NONE, ap_random_below(&random, 2)};
    made.arms[2 * (size_t)i + 1] = (ap_ortho_arm){to, AP_ORTHO_NONE, ap_random_below(&random, 2)};
    keys[i] = (ap_keyed){at, i};
  }
  ap_sort_keyed(keys, count);
  for (size_t i = 0; i < count; i++) {
    made.order[i] = (uint32_t)keys[i].id;
  }
  return made;
}

/* Draws the bars in that order, and counts where lines cross. -1 if the ranges forbid the order. */
static int count_crossings(const channel_t *channel, const uint32_t *order) {
  int crossings = 0;
  for (size_t i = 0; i < channel->count; i++) {
    const ap_ortho_bar *own = &channel->bars[order[i]];
    for (size_t k = 0; k < channel->count; k++) {
      const ap_ortho_bar *other = &channel->bars[order[k]];
      if (i < k && own->range.low > other->range.high) {
        return -1;
      }
      const ap_point bar[2] = {{other->span.low, (double)k}, {other->span.high, (double)k}};
      for (uint32_t end = 0; end < 2; end++) {
        const ap_ortho_arm *arm = &channel->arms[own->first_arm + end];
        const ap_point line[2] = {{arm->at, (double)i}, {arm->at, arm->rising ? WIDTH : -WIDTH}};
        crossings += ap_segments_cross(bar, line);
      }
    }
  }
  return crossings;
}

static void swap(uint32_t *order, size_t a, size_t b) {
  uint32_t held = order[a];
  order[a] = order[b];
  order[b] = held;
}

static int fewest_crossings(const channel_t *channel, uint32_t *order, size_t fixed) {
  int fewest = fixed == channel->count ? count_crossings(channel, order) : -1;
  for (size_t i = fixed; i < channel->count; i++) {
    swap(order, fixed, i);
    int found = fewest_crossings(channel, order, fixed + 1);
    fewest = fewest < 0 || (found >= 0 && found < fewest) ? found : fewest;
    swap(order, fixed, i);
  }
  return fewest;
}

static void order(channel_t *channel) {
  size_t count = channel->count;
  ap_keyed keys[MOST_BARS];
  for (size_t i = 0; i < count; i++) {
    keys[i] = (ap_keyed){0, channel->order[i]};
  }
  ap_ortho_order(&(ap_ortho_bars){.bars = {channel->bars, count, count},
                                  .arms = {channel->arms, 2 * count, 2 * count},
                                  .order = {keys, count, count}});
  for (size_t i = 0; i < count; i++) {
    channel->order[i] = (uint32_t)keys[i].id;
  }
}

static void small_channels_nearly_always_get_the_fewest_crossings(void) {
  int improvable = 0;
  int missed = 0;
  for (uint64_t seed = 0; seed < SEEDS; seed++) {
    channel_t channel = make_channel(1 + seed % FEW_BARS, seed % 2, seed);
    int before = count_crossings(&channel, channel.order);
    int fewest = fewest_crossings(&channel, channel.order, 0);
    const channel_t given = channel;
    order(&channel);
    int found = count_crossings(&channel, channel.order);
    CU_ASSERT(fewest <= found && found <= before);
    CU_ASSERT(fewest < before || memcmp(given.order, channel.order, sizeof given.order) == 0);
    improvable += fewest < before;
    missed += found > fewest;
  }
  CU_ASSERT(improvable > SEEDS / 3 && missed < improvable / 20);
}

static void large_channels_only_gain(void) {
  int before = 0;
  int after = 0;
  for (uint64_t seed = 0; seed < SEEDS; seed++) {
    channel_t channel = make_channel(FEW_BARS + 1 + seed % 20, seed % 2, seed);
    int given = count_crossings(&channel, channel.order);
    order(&channel);
    int found = count_crossings(&channel, channel.order);
    uint32_t seen = 0;
    for (size_t i = 0; i < channel.count; i++) {
      seen |= 1U << channel.order[i];
    }
    CU_ASSERT(found >= 0 && found <= given && seen == (1U << channel.count) - 1);
    before += given;
    after += found;
  }
  CU_ASSERT(after < before * 3 / 4);
}

int main(void) {
  return RUN_TESTS(TEST(small_channels_nearly_always_get_the_fewest_crossings),
                   TEST(large_channels_only_gain));
}
