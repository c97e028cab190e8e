/* Taut lines against a search of all paths through the corners of their gates. */
#include "edit/ranked/gates.h"
#include "support.h"

enum { GATES = 7, ROUNDS = 150 };

static double whole_between(ap_random *random, int low, int high) {
  return low + (double)ap_random_below(random, (uint32_t)(high - low + 1));
}

static bool passes(const ap_gates *gates, ap_point from, ap_point to) {
  bool clear = true;
  for (const ap_gate *gate = gates->items; gate < gates->items + gates->count; gate++) {
    double x = ap_lerp(from, to, (gate->y - from.y) / (to.y - from.y)).x;
    clear &=
        gate->y < from.y || gate->y > to.y || (x >= gate->low - 1e-9 && x <= gate->high + 1e-9);
  }
  return clear;
}

static double shortest_by_search(const ap_gates *gates, size_t next, ap_point from, ap_point to) {
  double least = passes(gates, from, to) ? ap_distance(from, to) : INFINITY;
  for (size_t i = 2 * next; i < 2 * gates->count; i++) {
    const ap_gate *gate = &gates->items[i / 2];
    ap_point corner = {i % 2 ? gate->high : gate->low, gate->y};
    if (isfinite(corner.x) && passes(gates, from, corner)) {
      least = ap_min(least,
                     ap_distance(from, corner) + shortest_by_search(gates, i / 2 + 1, corner, to));
    }
  }
  return least;
}

static void random_gates(ap_random *random, ap_gates *gates) {
  gates->count = 0;
  for (int i = 0; i < GATES; i++) {
    double low = whole_between(random, -80, 80);
    ap_gate gate = {20 * whole_between(random, 1, 14), low, low + whole_between(random, 0, 60)};
    gate.low = i % 3 == 1 ? -INFINITY : gate.low;
    gate.high = i % 3 == 2 ? INFINITY : gate.high;
    REQUIRE(AP_PUSH(gates, gate));
  }
  ap_tidy_gates(gates, 0, 300);
}

static void a_taut_line_is_the_shortest_and_its_curve_passes_the_gates(void) {
  ap_random random = {2};
  ap_gates gates = {0};
  ap_points line = {0};
  ap_points controls = {0};
  for (int round = 0; round < ROUNDS; round++) {
    random_gates(&random, &gates);
    ap_point from = {0, 0};
    ap_point to = {whole_between(&random, -100, 100), 300};
    REQUIRE(ap_taut_line(&gates, from, to, &line));
    ap_path path = {line.items, line.count};
    CU_ASSERT_DOUBLE_EQUAL(ap_path_length(path), shortest_by_search(&gates, 0, from, to), 1e-6);
    const ap_point courses[2] = {{0, round % 2}, {0, 0}};
    REQUIRE(ap_smooth_line(&gates, path, courses, &controls));
    for (const ap_gate *gate = gates.items; gate < gates.items + gates.count; gate++) {
      double x = ap_chain_x_at((ap_path){controls.items, controls.count}, gate->y);
      CU_ASSERT(x >= gate->low - AP_GATE_TOLERANCE - 0.1 &&
                x <= gate->high + AP_GATE_TOLERANCE + 0.1);
    }
  }
  free(gates.items);
  free(line.items);
  free(controls.items);
}

int main(void) {
  return RUN_TESTS(TEST(a_taut_line_is_the_shortest_and_its_curve_passes_the_gates));
}
