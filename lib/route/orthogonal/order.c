/* Whether two bars cross each other's arms depends only on which comes first. The best order is
 * therefore a linear ordering problem, which is NP-hard. It is sought by sifting: each bar in turn
 * moves to its best position, until none gains. */
#include "route/orthogonal/order.h"

#include <string.h>

/* A crossing outweighs any number of departures from the given order, which cost 1 each. */
#define CROSSING ((int64_t)1 << 16)
/* An order that a range or an arm rules out outweighs any number of crossings. */
#define FORBIDDEN ((int64_t)1 << 48)
/* Each bar is sifted at most so many times. */
enum { MOST_ROUNDS = 4 };
/* It passes at most so many others at a time. */
enum { FURTHEST_MOVE = 400 };

/* The cost of the arms of one bar, if the other lies on the given side of it. */
static int64_t arms_cost(const ap_ortho_bars *set, size_t own, size_t other, bool above) {
  const ap_ortho_bar *bar = &set->bars.items[own];
  int64_t cost = 0;
  for (uint32_t i = 0; i < bar->arm_count; i++) {
    const ap_ortho_arm *arm = &set->arms.items[bar->first_arm + i];
    if (arm->bar == other) {
      cost += arm->rising == above ? 0 : FORBIDDEN;
    } else if (arm->rising == above) {
      cost += CROSSING * ap_span_holds(set->bars.items[other].span, arm->at);
    }
  }
  return cost;
}

/* The cost of `low` coming before `high`. */
static int64_t pair_cost(const ap_ortho_bars *set, size_t low, size_t high) {
  const ap_ortho_bar *a = &set->bars.items[low];
  const ap_ortho_bar *b = &set->bars.items[high];
  bool beside = ap_spans_meet(ap_span_grown(a->span, AP_ORTHO_LEAST_LANE), b->span);
  bool swapped = a->at > b->at || (a->at == b->at && low > high);
  if (swapped && a->range.low + (beside ? AP_ORTHO_LEAST_LANE : 0) > b->range.high) {
    return FORBIDDEN;
  }
  return swapped +
         (beside ? arms_cost(set, low, high, true) + arms_cost(set, high, low, false) : 0);
}

/* Moves one bar to its best position. Returns whether that is another. */
static bool sift(ap_ortho_bars *set, size_t from) {
  ap_keyed *order = set->order.items;
  const ap_keyed bar = order[from];
  size_t best = from;
  int64_t least = 0;
  for (int rising = 0; rising < 2; rising++) {
    int64_t change = 0;
    size_t room = rising ? set->order.count - 1 - from : from;
    for (size_t steps = 1; steps <= room && steps <= FURTHEST_MOVE && change < FORBIDDEN / 2;
         steps++) {
      size_t to = rising ? from + steps : from - steps;
      int64_t passing = pair_cost(set, order[to].id, bar.id) - pair_cost(set, bar.id, order[to].id);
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

void ap_ortho_order(ap_ortho_bars *set) {
  size_t count = set->order.count;
  bool moved = true;
  for (int round = 0; moved && round < MOST_ROUNDS; round++) {
    moved = false;
    for (size_t i = 0; i < count; i++) {
      moved |= sift(set, round % 2 ? count - 1 - i : i);
    }
  }
}
