/* Whether two bars cross each other's arms depends only on which comes first. The best order is
 * therefore a linear ordering problem, which is NP-hard. Small ones are solved over subsets. In
 * larger ones each bar in turn moves to its best position, until none gains. */
#include "route/orthogonal/order.h"

#include <string.h>

/* A crossing outweighs any number of departures from the given order, which cost 1 each. */
#define CROSSING ((int64_t)1 << 16)
#define FORBIDDEN ((int64_t)1 << 48)
/* Two arms that would lie on each other, and cannot be parted, are as bad as this many crossings.
 */
#define OVERLAP 4

enum { MOST_ROUNDS = 4, FURTHEST_MOVE = 200 };

static bool comes_first(const ap_ortho_channel *channel, uint32_t a, uint32_t b) {
  return channel->bars[a].at < channel->bars[b].at ||
         (channel->bars[a].at == channel->bars[b].at && a < b);
}

static bool lies_on_arm(const ap_ortho_channel *channel, const ap_ortho_arm *arm,
                        const ap_ortho_bar *other) {
  for (uint32_t i = 0; arm->rigid && i < other->arm_count; i++) {
    const ap_ortho_arm *its = &channel->arms[other->first_arm + i];
    if (its->rigid && its->rising != arm->rising && fabs(its->at - arm->at) < channel->lane) {
      return true;
    }
  }
  return false;
}

/* The cost of the arms of one bar, if the other lies on the given side of it. */
static int64_t arms_cost(const ap_ortho_channel *channel, uint32_t own, uint32_t other,
                         bool above) {
  const ap_ortho_bar *bar = &channel->bars[own];
  int64_t cost = 0;
  for (uint32_t i = 0; i < bar->arm_count; i++) {
    const ap_ortho_arm *arm = &channel->arms[bar->first_arm + i];
    if (arm->bar == other) {
      cost += arm->rising == above ? 0 : FORBIDDEN;
    } else if (arm->rising == above) {
      cost += lies_on_arm(channel, arm, &channel->bars[other])
                  ? OVERLAP * CROSSING
                  : CROSSING * ap_span_holds(channel->bars[other].span, arm->at);
    }
  }
  return cost;
}

/* The cost of `low` coming before `high`. */
static int64_t pair_cost(const ap_ortho_channel *channel, uint32_t low, uint32_t high) {
  const ap_ortho_bar *a = &channel->bars[low];
  const ap_ortho_bar *b = &channel->bars[high];
  bool beside = ap_spans_meet(ap_span_grown(a->span, channel->lane), b->span);
  bool swapped = !comes_first(channel, low, high);
  if (swapped && a->range.low + (beside ? channel->lane : 0) > b->range.high) {
    return FORBIDDEN;
  }
  return swapped +
         (beside ? arms_cost(channel, low, high, true) + arms_cost(channel, high, low, false) : 0);
}

static void order_exactly(const ap_ortho_channel *channel, uint32_t *order, size_t count) {
  int64_t costs[AP_ORTHO_EXACT_BARS][AP_ORTHO_EXACT_BARS] = {{0}};
  bool improvable = false;
  for (size_t i = 0; i < count; i++) {
    for (size_t k = 0; k < i; k++) {
      costs[k][i] = pair_cost(channel, order[k], order[i]);
      costs[i][k] = pair_cost(channel, order[i], order[k]);
      improvable |= costs[i][k] < costs[k][i];
    }
  }
  if (!improvable) {
    return;
  }
  /* For each set of bars, the least cost among them, and which of them then comes last. */
  int64_t least[1U << AP_ORTHO_EXACT_BARS] = {0};
  uint8_t last[1U << AP_ORTHO_EXACT_BARS] = {0};
  unsigned all = (1U << count) - 1;
  for (unsigned set = 1; set <= all; set++) {
    least[set] = INT64_MAX;
    for (size_t i = 0; i < count; i++) {
      if (!(set >> i & 1)) {
        continue;
      }
      int64_t cost = least[set ^ 1U << i];
      for (size_t k = 0; k < count; k++) {
        cost += set >> k & 1 ? costs[k][i] : 0;
      }
      if (cost < least[set]) {
        least[set] = cost;
        last[set] = (uint8_t)i;
      }
    }
  }
  uint32_t given[AP_ORTHO_EXACT_BARS];
  memcpy(given, order, count * sizeof *order);
  for (unsigned set = all; count > 0; set ^= 1U << last[set]) {
    order[--count] = given[last[set]];
  }
}

/* Moves one bar to its best position. Returns whether that is another. */
static bool sift(const ap_ortho_channel *channel, uint32_t *order, size_t count, size_t from) {
  uint32_t bar = order[from];
  size_t best = from;
  int64_t least = 0;
  for (int rising = 0; rising < 2; rising++) {
    int64_t change = 0;
    size_t room = rising ? count - 1 - from : from;
    for (size_t steps = 1; steps <= room && steps <= FURTHEST_MOVE && change < FORBIDDEN / 2;
         steps++) {
      size_t to = rising ? from + steps : from - steps;
      int64_t passing = pair_cost(channel, order[to], bar) - pair_cost(channel, bar, order[to]);
      change += rising ? passing : -passing;
      if (change < least) {
        least = change;
        best = to;
      }
    }
  }
  if (best < from) {
    memmove(order + best + 1, order + best, (from - best) * sizeof *order);
  } else {
    memmove(order + from, order + from + 1, (best - from) * sizeof *order);
  }
  order[best] = bar;
  return best != from;
}

void ap_ortho_order(const ap_ortho_channel *channel, uint32_t *order, size_t count) {
  if (count <= AP_ORTHO_EXACT_BARS) {
    order_exactly(channel, order, count);
    return;
  }
  bool moved = true;
  for (int round = 0; moved && round < MOST_ROUNDS; round++) {
    moved = false;
    for (size_t i = 0; i < count; i++) {
      moved |= sift(channel, order, count, round % 2 ? count - 1 - i : i);
    }
  }
}
