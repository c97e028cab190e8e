/* The network simplex against a search of all small whole values, and taut lines against a search
 * of all paths through the corners of their gates. */
#include "edit/ranked/gates.h"
#include "solve/simplex.h"
#include "support.h"

enum { VARIABLES = 4, TERMS = 6, REACH = 8, GATES = 7, ROUNDS = 150 };

typedef struct {
  size_t from, to;
  double length, above, below;
} term_t;

typedef struct {
  double starts[VARIABLES], anchors[VARIABLES];
  term_t terms[TERMS];
} problem_t;

static double whole_between(ap_random *random, int low, int high) {
  return low + (double)ap_random_below(random, (uint32_t)(high - low + 1));
}

static problem_t random_problem(ap_random *random) {
  problem_t problem;
  for (size_t i = 0; i < VARIABLES; i++) {
    problem.starts[i] = whole_between(random, -2, 2);
    problem.anchors[i] = whole_between(random, 1, 3);
  }
  for (size_t i = 0; i < TERMS; i++) {
    size_t from = ap_random_below(random, VARIABLES);
    size_t to = (from + 1 + ap_random_below(random, VARIABLES - 1)) % VARIABLES;
    double length = whole_between(random, -2, 2);
    double above = whole_between(random, 0, 4);
    double below = i % 2 ? AP_CONSTRAINT : whole_between(random, 0, 4);
    problem.terms[i] = (term_t){from, to, length, above, below};
  }
  return problem;
}

static double cost_of(const problem_t *problem, const double *values) {
  double cost = 0;
  for (size_t i = 0; i < VARIABLES; i++) {
    cost += problem->anchors[i] * fabs(values[i] - problem->starts[i]);
  }
  for (const term_t *term = problem->terms; term < problem->terms + TERMS; term++) {
    double excess = values[term->to] - values[term->from] - term->length;
    cost += excess > 0 ? excess * term->above : -excess * term->below;
  }
  return cost;
}

/* Some optimum is whole, and each of its values is a start plus at most three lengths. */
static double least_by_search(const problem_t *problem, double *values, size_t known) {
  double least = known == VARIABLES ? cost_of(problem, values) : INFINITY;
  for (int value = -REACH; known < VARIABLES && value <= REACH; value++) {
    values[known] = value;
    least = ap_min(least, least_by_search(problem, values, known + 1));
  }
  return least;
}

static void pose(const problem_t *problem, ap_simplex *simplex) {
  ap_simplex_clear(simplex);
  for (size_t i = 0; i < VARIABLES; i++) {
    ap_simplex_add(simplex, problem->starts[i], problem->anchors[i]);
  }
  for (const term_t *term = problem->terms; term < problem->terms + TERMS; term++) {
    ap_simplex_cost(simplex, term->from, term->to, term->length, term->above, term->below);
  }
}

static void the_simplex_finds_the_least_cost(void) {
  ap_random random = {1};
  ap_simplex simplex = {0};
  for (int round = 0; round < ROUNDS; round++) {
    problem_t problem = random_problem(&random);
    pose(&problem, &simplex);
    REQUIRE(ap_simplex_solve(&simplex, SIZE_MAX) == AP_OK);
    double values[VARIABLES];
    for (size_t i = 0; i < VARIABLES; i++) {
      values[i] = ap_simplex_value(&simplex, i);
    }
    double found = cost_of(&problem, values);
    CU_ASSERT_DOUBLE_EQUAL(simplex.cost, found, 1e-3);
    CU_ASSERT_DOUBLE_EQUAL(least_by_search(&problem, values, 0), found, 1e-3);
  }
  ap_simplex_free(&simplex);
}

static void the_simplex_stops_at_its_limit(void) {
  ap_simplex simplex = {0};
  for (size_t i = 0; i < 100; i++) {
    ap_simplex_add(&simplex, 0, 1);
    ap_simplex_at_least(&simplex, i > 0 ? i - 1 : 0, i, 1);
  }
  CU_ASSERT_EQUAL(ap_simplex_solve(&simplex, 50), AP_TOO_LARGE);
  CU_ASSERT_EQUAL(ap_simplex_solve(&simplex, SIZE_MAX), AP_OK);
  CU_ASSERT_DOUBLE_EQUAL(ap_simplex_value(&simplex, 99) - ap_simplex_value(&simplex, 0), 99, 1e-9);
  ap_simplex_free(&simplex);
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
  return RUN_TESTS(TEST(the_simplex_finds_the_least_cost), TEST(the_simplex_stops_at_its_limit),
                   TEST(a_taut_line_is_the_shortest_and_its_curve_passes_the_gates));
}
