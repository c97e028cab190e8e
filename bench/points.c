/* Ono, Moriguchi and Imai's experiments: unit squares on random points, against the optimum. */
#include "geometry/geometry.h"
#include "geometry/random.h"
#include "support.h"

enum { SMALL = 23, LARGE = 78, TRIALS = 200, PLACES = 4 };

/* Points per unit of area. At this, 23 points have about the paper's optimum of 8. */
#define DENSITY 1.0

static const ap_compass corners[PLACES] = {AP_NE, AP_NW, AP_SW, AP_SE};

static void scatter(ap_point_label *labels, size_t count, uint64_t seed) {
  ap_random random = {seed};
  double side = sqrt((double)count / DENSITY);
  for (size_t i = 0; i < count; i++) {
    labels[i] = (ap_point_label){.size = {1, 1}, .corner = AP_NE};
    labels[i].point.x = ap_random_between(&random, 0, side);
    labels[i].point.y = ap_random_between(&random, 0, side);
  }
}

static double shared_area(ap_point a, ap_compass a_corner, ap_point b, ap_compass b_corner) {
  double dx = a.x - b.x + (a_corner == AP_NE || a_corner == AP_SE) -
              (b_corner == AP_NE || b_corner == AP_SE);
  double dy = a.y - b.y + (a_corner == AP_NE || a_corner == AP_NW) -
              (b_corner == AP_NE || b_corner == AP_NW);
  return ap_max(1 - fabs(dx), 0) * ap_max(1 - fabs(dy), 0);
}

/* The optimum is found without the library, by Russian doll search (Verfaillie, Lemaitre and
 * Schiex): each suffix of the labels is solved in turn, and bounds the search for the next. */
typedef struct {
  int meets[SMALL][PLACES][SMALL][PLACES];
  int least[SMALL + 1]; /* of the labels from this one on, alone */
  int best;
} dolls_t;

typedef struct {
  int of[SMALL][PLACES]; /* intersections with the labels already placed */
} cost_table_t;

static void open_doll(dolls_t *dolls, size_t next, int so_far, const cost_table_t *now) {
  if (next == SMALL) {
    dolls->best = so_far;
    return;
  }
  for (size_t place = 0; place < PLACES; place++) {
    cost_table_t after = *now;
    int cost = so_far + now->of[next][place];
    int bound = cost + dolls->least[next + 1];
    for (size_t later = next + 1; later < SMALL && bound < dolls->best; later++) {
      int cheapest = SMALL;
      for (size_t k = 0; k < PLACES; k++) {
        after.of[later][k] += dolls->meets[next][place][later][k];
        cheapest = after.of[later][k] < cheapest ? after.of[later][k] : cheapest;
      }
      bound += cheapest;
    }
    if (bound < dolls->best) {
      open_doll(dolls, next + 1, cost, &after);
    }
  }
}

static int by_x(const void *a, const void *b) {
  double difference = ((const ap_point *)a)->x - ((const ap_point *)b)->x;
  return (difference > 0) - (difference < 0);
}

static double optimum(uint64_t seed) {
  ap_point_label labels[SMALL];
  scatter(labels, SMALL, seed);
  qsort(labels, SMALL, sizeof *labels, by_x);
  dolls_t dolls = {0};
  for (size_t i = 0; i < (size_t)SMALL * PLACES; i++) {
    for (size_t k = 0; k < (size_t)SMALL * PLACES; k++) {
      dolls.meets[i / PLACES][i % PLACES][k / PLACES][k % PLACES] =
          shared_area(labels[i / PLACES].point, corners[i % PLACES], labels[k / PLACES].point,
                      corners[k % PLACES]) > 0;
    }
  }
  for (size_t first = SMALL; first-- > 0;) {
    dolls.best = dolls.least[first + 1] + SMALL;
    open_doll(&dolls, first, 0, &(cost_table_t){0});
    dolls.least[first] = dolls.best;
  }
  return dolls.least[0];
}

typedef struct {
  double pairs, squared_area;
} score_t;

static score_t solve(size_t count, uint64_t seed, ap_greedy_options options) {
  ap_point_label labels[LARGE];
  double value = 0;
  scatter(labels, count, seed);
  must(ap_label_points(labels, count, &options, &value));
  score_t score = {0};
  for (size_t i = 0; i < count; i++) {
    for (size_t k = 0; k < i; k++) {
      double area =
          shared_area(labels[i].point, labels[i].corner, labels[k].point, labels[k].corner);
      score.pairs += area > 0;
      score.squared_area += area * area;
    }
  }
  return score;
}

static void compare(const char *name, ap_greedy_options options, const double *optima) {
  double sum = 0;
  int hits = 0;
  for (uint64_t seed = 0; seed < TRIALS; seed++) {
    double pairs = solve(SMALL, seed, options).pairs;
    must(pairs >= optima[seed] ? AP_OK : AP_INVALID);
    sum += pairs;
    hits += pairs == optima[seed];
  }
  printf("| %s | %.2f | %.1f%% |\n", name, sum / TRIALS, 100.0 * hits / TRIALS);
}

static void trade(const char *name, ap_greedy_options options) {
  printf("| %s |", name);
  for (options.objective = AP_FEWEST_PAIRS; options.objective <= AP_LEAST_AREA;
       options.objective++) {
    score_t sum = {0};
    for (uint64_t seed = 0; seed < TRIALS; seed++) {
      score_t one = solve(LARGE, seed, options);
      sum = (score_t){sum.pairs + one.pairs, sum.squared_area + one.squared_area};
    }
    printf(" %.1f | %.2f |", sum.pairs / TRIALS, sum.squared_area / TRIALS);
  }
  puts("");
}

int main(void) {
  double optima[TRIALS];
  double sum = 0;
  for (uint64_t seed = 0; seed < TRIALS; seed++) {
    sum += optima[seed] = optimum(seed);
  }
  ap_greedy_options searching = ap_greedy_algorithm(1);
  searching.improve = true;
  printf("| %d points, mean of %d | Intersections | At the optimum |\n|---|---|---|\n", SMALL,
         TRIALS);
  const char *const starts[] = {"empty", "large squares"};
  const char *const orders[] = {"x", "y", "density"};
  for (unsigned i = 0; i < 2 * 3; i++) {
    char name[64];
    snprintf(name, sizeof name, "One pass, %s, by %s", starts[i / 3], orders[i % 3]);
    compare(name, (ap_greedy_options){.start = i / 3, .order = i % 3, .priority_count = 1}, optima);
  }
  compare("Algorithm 1", ap_greedy_algorithm(1), optima);
  compare("Algorithm 2", ap_greedy_algorithm(2), optima);
  compare("Algorithm 1, then local search", searching, optima);
  printf("| Optimum | %.2f | |\n\n", sum / TRIALS);

  printf(
      "| %d points, mean of %d | `count`: pairs | squared area | `area`: pairs | squared area |\n"
      "|---|---|---|---|---|\n",
      LARGE, TRIALS);
  trade("Algorithm 1", ap_greedy_algorithm(1));
  trade("Algorithm 2", ap_greedy_algorithm(2));
  trade("Algorithm 1, then local search", searching);
  return 0;
}
