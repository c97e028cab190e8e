/* The parts under the arrowhead solver: tracks along an edge, and linear programs. */
#include "arrows/lp.h"
#include "arrows/track.h"
#include "scenes.h"
#include "support.h"

static test_scene_t made;

static void runs_stay_within_their_tolerance_of_the_curve(void) {
  static ap_point curve[2001];
  for (uint64_t seed = 0; seed < 40; seed++) {
    make_scene(&made, (scene_recipe_t){.edges = 1, .size = 120, .curved = true, .at = 1}, seed);
    for (int i = 0; i <= 2000; i++) {
      curve[i] = ap_bezier_at(made.controls[0], i / 2000.0);
    }
    double room = ap_path_length(made.pieces[0]) - 10;
    double covered = 0;
    ap_track track = ap_track_start(made.pieces[0], true, 10, 0, room);
    for (ap_track_run run; ap_track_next(&track, &run); covered += run.to - run.from) {
      for (int i = 0; i <= 4; i++) {
        double along = 0;
        ap_point tip = ap_add(run.tip, ap_scale(run.step, (run.to - run.from) * i / 4));
        ap_point base = ap_sub(tip, ap_scale(run.direction, 9.4));
        CU_ASSERT(ap_path_distance((ap_path){curve, 2001}, tip, &along) <=
                  AP_TRACK_TOLERANCE + AP_FLATNESS);
        CU_ASSERT(ap_path_distance((ap_path){curve, 2001}, base, &along) <=
                  2 * AP_TRACK_TOLERANCE + AP_FLATNESS);
      }
    }
    CU_ASSERT(covered > 0.7 * room);
  }
}

static void no_run_rounds_a_corner(void) {
  const ap_point corner[] = {{0, 0}, {50, 0}, {50, 50}};
  ap_track track = ap_track_start((ap_path){corner, 3}, false, 10, 0, 90);
  double last = 0;
  for (ap_track_run run; ap_track_next(&track, &run); last = run.to) {
    CU_ASSERT(run.to < 41 || run.from > 49);
  }
  CU_ASSERT_EQUAL(last, 90);
}

static void linear_programs_match_a_grid(void) {
  const ap_interval bounds[3] = {{0, 4}, {1, 5}, {0, 4}};
  ap_random random = {7};
  for (size_t trial = 0; trial < 60; trial++) {
    ap_row rows[3];
    for (uint32_t i = 0; i < 3; i++) {
      ap_point rates = ap_sub(any_point(&random, 1.5), (ap_point){0.5, 0.5});
      rows[i] = (ap_row){{i, (i + 1) % 3}, {rates.x, rates.y}, ap_random_between(&random, 0, 2)};
    }
    ap_program program = {bounds, 3, rows, 1 + trial % 3};
    double x[3] = {0};
    bool solved = ap_lp_minimize(&program, x) == AP_LP_SOLVED;
    for (size_t i = 0; solved && i < program.row_count; i++) {
      CU_ASSERT(rows[i].rate[0] * x[i] + rows[i].rate[1] * x[(i + 1) % 3] >= rows[i].least - 1e-8);
    }
    double least = INFINITY;
    for (int cell = 0; cell < 21 * 21 * 21; cell++) {
      int steps[3] = {cell % 21, cell / 21 % 21, cell / 441};
      double y[3] = {0.2 * steps[0], 1 + 0.2 * steps[1], 0.2 * steps[2]};
      bool feasible = true;
      for (size_t i = 0; i < program.row_count; i++) {
        feasible &= rows[i].rate[0] * y[i] + rows[i].rate[1] * y[(i + 1) % 3] >= rows[i].least;
      }
      least = feasible ? ap_min(least, y[0] + y[1] + y[2]) : least;
    }
    CU_ASSERT(solved ? x[0] + x[1] + x[2] <= least + 1e-8 : least == INFINITY);
  }
}

int main(void) {
  return RUN_TESTS(TEST(runs_stay_within_their_tolerance_of_the_curve),
                   TEST(no_run_rounds_a_corner), TEST(linear_programs_match_a_grid));
}
