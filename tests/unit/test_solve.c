/* The network simplex and separation on one axis, against searches of all small whole values. */
#include "geometry/geometry.h"
#include "solve/separation.h"
#include "solve/simplex.h"
#include "support.h"

enum { VARIABLES = 4, TERMS = 6, REACH = 8, ROUNDS = 150 };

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

static void pose_axis(ap_random *random, ap_axis *axis) {
  axis->items.count = axis->gaps.count = 0;
  for (uint32_t i = 0; i < VARIABLES; i++) {
    ap_axis_item item = {.range = {whole_between(random, 0, 3), whole_between(random, 3, REACH)},
                         .wish = whole_between(random, 0, REACH)};
    REQUIRE(AP_PUSH(&axis->items, item));
    for (uint32_t low = 0; low <= i; low++) {
      double width = whole_between(random, -1, 3);
      ap_axis_gap gap = {low < i ? low : AP_WALL, i, 0, width, width, width, 0};
      REQUIRE(ap_random_below(random, 2) || AP_PUSH(&axis->gaps, gap));
    }
  }
}

static bool keeps_gaps(const ap_axis *axis, const double *at, bool as_wanted) {
  bool all = true;
  for (const ap_axis_gap *gap = axis->gaps.items; gap < axis->gaps.items + axis->gaps.count;
       gap++) {
    all &= at[gap->high] - (gap->low == AP_WALL ? gap->wall : at[gap->low]) >=
           (as_wanted ? gap->wanted : gap->width) - 1e-6;
  }
  return all;
}

/* Writes the lowest and highest position that each item has in any solution. */
static bool find_solutions(const ap_axis *axis, double extremes[VARIABLES][2]) {
  bool any = false;
  for (int code = 0; code < (int)pow(REACH + 1, VARIABLES); code++) {
    double at[VARIABLES];
    bool fits = true;
    for (int i = 0, rest = code; i < VARIABLES; i++, rest /= REACH + 1) {
      at[i] = rest % (REACH + 1);
      fits &= at[i] >= axis->items.items[i].range.low && at[i] <= axis->items.items[i].range.high;
    }
    fits = fits && keeps_gaps(axis, at, true);
    for (int i = 0; fits && i < VARIABLES; i++) {
      extremes[i][0] = any ? ap_min(extremes[i][0], at[i]) : at[i];
      extremes[i][1] = any ? ap_max(extremes[i][1], at[i]) : at[i];
    }
    any |= fits;
  }
  return any;
}

static void gaps_narrow_exactly_where_no_solution_keeps_them(void) {
  ap_random random = {4};
  ap_axis axis = {0};
  int solved = 0;
  for (int round = 0; round < 2 * ROUNDS; round++) {
    double extremes[VARIABLES][2] = {{0}};
    double at[VARIABLES];
    pose_axis(&random, &axis);
    bool possible = find_solutions(&axis, extremes);
    ap_fit_gaps(&axis);
    ap_grant_wishes(&axis);
    for (int i = 0; i < VARIABLES; i++) {
      const ap_axis_item *item = &axis.items.items[i];
      at[i] = item->at;
      CU_ASSERT(!possible || (item->lowest == extremes[i][0] && item->highest == extremes[i][1]));
    }
    CU_ASSERT(keeps_gaps(&axis, at, false));
    CU_ASSERT_EQUAL(keeps_gaps(&axis, at, true), possible);
    solved += possible;
  }
  CU_ASSERT(solved > ROUNDS / 2 && solved < 2 * ROUNDS - 10);
  ap_axis_free(&axis);
}

/* Items in a row between two walls, which all want to be in the middle. */
static void a_crowded_row_is_centred_and_narrows_evenly(void) {
  const double width = 100;
  for (uint32_t count = 2; count <= 30; count++) {
    ap_axis axis = {0};
    for (uint32_t i = 0; i <= count; i++) {
      REQUIRE(i == count ||
              AP_PUSH(&axis.items, (ap_axis_item){.range = {0, width}, .wish = width / 2}));
      REQUIRE(AP_PUSH(&axis.gaps, (ap_axis_gap){i > 0 ? i - 1 : AP_WALL, i < count ? i : AP_WALL,
                                                i > 0 ? width : 0, 10, 4, 4, 0}));
    }
    ap_fit_gaps(&axis);
    ap_grant_wishes(&axis);
    const ap_axis_item *items = axis.items.items;
    double possible = ap_min(10, width / (count + 1));
    for (size_t i = 1; i < count; i++) {
      double gap = items[i].at - items[i - 1].at;
      CU_ASSERT_DOUBLE_EQUAL(items[i].at + items[count - 1 - i].at, width, 1e-6);
      CU_ASSERT(gap > 0.75 * possible && gap < 10 + 1e-6);
    }
    ap_axis_free(&axis);
  }
}

int main(void) {
  return RUN_TESTS(TEST(the_simplex_finds_the_least_cost), TEST(the_simplex_stops_at_its_limit),
                   TEST(gaps_narrow_exactly_where_no_solution_keeps_them),
                   TEST(a_crowded_row_is_centred_and_narrows_evenly));
}
