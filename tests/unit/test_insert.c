/* The best point against the O(n^3) evaluation and a dense grid, and insertion around it.
 */
#include "scenes.h"
#include "support.h"

enum { MAX_ANCHORS = 9 };

static double error_at(const ap_anchor *anchors, size_t count, ap_point point) {
  double sum = 0;
  for (size_t i = 0; i < count; i++) {
    sum += anchors[i].weight *
           fabs(pow(ap_distance(point, anchors[i].point), 2) - pow(anchors[i].distance, 2));
  }
  return sum;
}

/* The least error at the critical points of the face that holds `inside`, and of its arc on
 * circle `walked`. Each is evaluated in full. */
static double least_for_face(const ap_anchor *anchors, size_t count, const ap_anchor *walked,
                             ap_point inside) {
  double square = 0;
  ap_point linear = {0, 0};
  for (size_t i = 0; i < count; i++) {
    double weight =
        copysign(anchors[i].weight, ap_distance(inside, anchors[i].point) - anchors[i].distance);
    square += weight;
    linear = ap_add(linear, ap_scale(anchors[i].point, weight));
  }
  ap_point downhill = ap_unit(ap_sub(linear, ap_scale(walked->point, square)));
  double on_arc =
      error_at(anchors, count, ap_add(walked->point, ap_scale(downhill, walked->distance)));
  return square > 1e-9 ? ap_min(on_arc, error_at(anchors, count, ap_scale(linear, 1 / square)))
                       : on_arc;
}

/* Visits every vertex, and the arcs and faces next to it. */
static double least_by_evaluation(const ap_anchor *anchors, size_t count) {
  double least = INFINITY;
  for (size_t pair = 0; pair < count * count; pair++) {
    const ap_anchor *a = &anchors[pair / count];
    const ap_anchor *b = &anchors[pair % count];
    ap_point toward = ap_sub(b->point, a->point);
    double cosine = (ap_dot(toward, toward) + pow(a->distance, 2) - pow(b->distance, 2)) /
                    ap_max(2 * a->distance * ap_length(toward), 1e-12);
    for (int probe = 0; probe < 8; probe++) {
      double angle =
          atan2(toward.y, toward.x) + (probe & 1 ? 1 : -1) * acos(ap_clamp(cosine, -1, 1));
      ap_point vertex = ap_add(a->point, ap_scale((ap_point){cos(angle), sin(angle)}, a->distance));
      angle += probe & 2 ? 1e-4 : -1e-4;
      double radius = a->distance + (probe & 4 ? 1e-10 : -1e-10);
      ap_point inside = ap_add(a->point, ap_scale((ap_point){cos(angle), sin(angle)}, radius));
      least = ap_min(least, ap_min(error_at(anchors, count, vertex),
                                   least_for_face(anchors, count, a, inside)));
    }
  }
  return least;
}

static void check_best_point(const ap_anchor *anchors, size_t count, bool with_grid) {
  ap_point point;
  double error = 0;
  REQUIRE(ap_best_point(anchors, count, &point, &error) == AP_OK);
  CU_ASSERT_DOUBLE_EQUAL(error, error_at(anchors, count, point), 1e-9);
  CU_ASSERT(error <= least_by_evaluation(anchors, count) + 1e-6);
  double on_grid = INFINITY;
  for (int x = -60; with_grid && x <= 120; x++) {
    for (int y = -60; y <= 120; y++) {
      on_grid = ap_min(on_grid, error_at(anchors, count, (ap_point){x / 10.0, y / 10.0}));
    }
  }
  CU_ASSERT(error <= on_grid + 1e-6);
}

static void general_position(void) {
  ap_random random = {1};
  for (size_t trial = 0; trial < 1500; trial++) {
    ap_anchor anchors[MAX_ANCHORS];
    for (size_t i = 0; i < MAX_ANCHORS; i++) {
      anchors[i].point = any_point(&random, 6);
      anchors[i].distance = ap_random_between(&random, 0, 1 + (double)(trial % 5));
      anchors[i].weight = trial % 2 ? 1 : ap_random_between(&random, 0.1, 3);
    }
    check_best_point(anchors, 1 + trial % MAX_ANCHORS, trial < 60);
  }
}

/* Small whole numbers make circles tangent, equal, nested and concurrent, and radii 0. */
static void degenerate_position(void) {
  ap_random random = {2};
  for (size_t trial = 0; trial < 4000; trial++) {
    ap_anchor anchors[MAX_ANCHORS];
    for (size_t i = 0; i < MAX_ANCHORS; i++) {
      size_t span = 1 + trial % 5;
      anchors[i].point.x = (double)ap_random_below(&random, span);
      anchors[i].point.y = (double)ap_random_below(&random, span);
      anchors[i].distance = (double)ap_random_below(&random, span + 1);
      anchors[i].weight = 1;
    }
    check_best_point(anchors, 1 + trial % MAX_ANCHORS, trial < 90);
  }
}

static void three_circles_through_a_point(void) {
  const ap_anchor anchors[] = {{{4, 5}, 5, 1}, {{-3, 4}, 5, 1}, {{1, -12}, 13, 1}};
  ap_point point;
  double error = 0;
  REQUIRE(ap_best_point(anchors, 3, &point, &error) == AP_OK);
  CU_ASSERT(ap_distance(point, (ap_point){1, 1}) < 1e-9 && error < 1e-9);
  CU_ASSERT_EQUAL(ap_best_point(anchors, 0, &point, &error), AP_INVALID);
}

static void new_bodies_find_free_positions_and_old_ones_stay(void) {
  enum { OLD = 16, ALL = 30 };
  ap_random random = {3};
  for (int trial = 0; trial < 20; trial++) {
    ap_body bodies[ALL];
    ap_spring springs[ALL];
    for (size_t i = 0; i < ALL; i++) {
      size_t row = i / 4;
      bodies[i] = (ap_body){{70 * (double)(i % 4), -70 * (double)row}, {50, 30}, i < OLD, AP_NONE};
      springs[i] = (ap_spring){ap_random_below(&random, ALL), ap_random_below(&random, ALL), 0};
    }
    ap_layout layout = {bodies, ALL, springs, ALL, NULL, 0};
    ap_insert_options options = ap_insert_defaults();
    REQUIRE(ap_insert(&layout, &options) == AP_OK);
    CU_ASSERT(bodies[5].centre.x == 70 && bodies[5].centre.y == -70);
    for (size_t i = OLD; i < ALL; i++) {
      CU_ASSERT(ap_length(bodies[i].centre) < 900);
      for (size_t k = 0; k < i; k++) {
        CU_ASSERT(ap_box_depth(ap_body_box(&bodies[i]), ap_body_box(&bodies[k])) <
                  1e-3 - options.gap);
      }
    }
  }
}

int main(void) {
  return RUN_TESTS(TEST(general_position), TEST(degenerate_position),
                   TEST(three_circles_through_a_point),
                   TEST(new_bodies_find_free_positions_and_old_ones_stay));
}
