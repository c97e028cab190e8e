/* The paper's greedy minimizer and the search that follows it, against brute force. */
#include "check/judge.h"
#include "labels/conflicts.h"
#include "scenes.h"
#include "support.h"

enum { POINTS = 7 };
static const ap_compass corners[] = {AP_NE, AP_NW, AP_SW, AP_SE};

static ap_box box_of(ap_point_label label) {
  ap_point low = {label.corner == AP_NW || label.corner == AP_SW ? label.size.x : 0,
                  label.corner == AP_SW || label.corner == AP_SE ? label.size.y : 0};
  return ap_box_moved((ap_box){ap_scale(low, -1), ap_sub(label.size, low)}, label.point);
}

static double objective(const ap_point_label *labels, ap_label_objective kind) {
  double sum = 0;
  for (size_t i = 0; i < POINTS; i++) {
    for (size_t k = 0; k < i; k++) {
      ap_point overlap = ap_box_overlap(box_of(labels[i]), box_of(labels[k]));
      double area = ap_max(overlap.x, 0) * ap_max(overlap.y, 0);
      sum += kind == AP_LEAST_AREA ? area * area : area > 0;
    }
  }
  return sum;
}

static double brute_force(ap_point_label *labels, ap_label_objective kind) {
  double least = INFINITY;
  for (unsigned code = 0; code < 1U << 2 * POINTS; code++) {
    for (unsigned i = 0; i < POINTS; i++) {
      labels[i].corner = corners[code >> 2 * i & 3];
    }
    least = ap_min(least, objective(labels, kind));
  }
  return least;
}

static void scatter(ap_point_label *labels, ap_random *random) {
  for (size_t i = 0; i < POINTS; i++) {
    labels[i] = (ap_point_label){any_point(random, 1.3), {1 + 0.2 * (double)(i % 3), 1}, AP_NE};
  }
}

static void every_variant_ends_where_no_single_move_helps(void) {
  ap_random random = {1};
  for (int variant = 0; variant < 2 * 3 * 3 * 4 * 3; variant++) {
    ap_greedy_options options = {(ap_label_objective)(variant % 2),
                                 (ap_greedy_start)(variant / 2 % 3),
                                 (ap_greedy_order)(variant / 6 % 3),
                                 {(ap_direction)(variant / 18 % 4)},
                                 1,
                                 true,
                                 false};
    ap_point_label labels[POINTS];
    double value = 0;
    scatter(labels, &random);
    REQUIRE(ap_label_points(labels, POINTS, &options, &value) == AP_OK);
    CU_ASSERT_DOUBLE_EQUAL(value, objective(labels, options.objective), 1e-9);
    for (size_t move = 0; move < 4 * (size_t)POINTS; move++) {
      ap_compass held = labels[move / 4].corner;
      labels[move / 4].corner = corners[move % 4];
      CU_ASSERT(objective(labels, options.objective) >= value - 1e-9);
      labels[move / 4].corner = held;
    }
  }
}

static void the_search_matches_brute_force(void) {
  ap_random random = {2};
  size_t beyond_greedy = 0;
  for (int trial = 0; trial < 60; trial++) {
    ap_greedy_options options = ap_greedy_algorithm(1 + trial / 2 % 2);
    ap_point_label labels[POINTS];
    double greedy = 0;
    double value = 0;
    options.objective = (ap_label_objective)(trial % 2);
    scatter(labels, &random);
    REQUIRE(ap_label_points(labels, POINTS, &options, &greedy) == AP_OK);
    options.improve = true;
    REQUIRE(ap_label_points(labels, POINTS, &options, &value) == AP_OK);
    CU_ASSERT_DOUBLE_EQUAL(value, brute_force(labels, options.objective), 1e-8);
    beyond_greedy += value < greedy - 1e-8;
  }
  CU_ASSERT(beyond_greedy > 0);
}

static ap_conflict_graph graph_of(ap_point_label *labels) {
  ap_conflict_graph graph = {.pair_costs = {.per_pair = 1, .least_gain = 1e-9}};
  for (size_t i = 0; i < POINTS; i++) {
    for (size_t k = 0; k < 4; k++) {
      labels[i].corner = corners[k];
      CU_ASSERT(AP_PUSH(&graph.candidates, (ap_label_candidate){.box = box_of(labels[i])}));
    }
    REQUIRE(ap_add_feature(&graph, labels[i].point, 4));
  }
  REQUIRE(ap_link_features(&graph) == AP_OK);
  return graph;
}

static void ejection_chains_clear_what_can_be_cleared(void) {
  ap_random random = {4};
  size_t cleared = 0;
  for (int trial = 0; trial < 60; trial++) {
    ap_point_label labels[POINTS];
    scatter(labels, &random);
    for (size_t i = 0; i < POINTS; i++) {
      labels[i].size = ap_scale(labels[i].size, 0.25 + trial / 200.0);
    }
    ap_conflict_graph graph = graph_of(labels);
    bool tangled = ap_total_cost(&graph) > 0;
    REQUIRE(ap_run_ejection_chains(&graph, 500) == AP_OK);
    CU_ASSERT_EQUAL(ap_total_cost(&graph) == 0, brute_force(labels, AP_FEWEST_PAIRS) == 0);
    cleared += tangled && ap_total_cost(&graph) == 0;
    ap_conflict_graph_free(&graph);
  }
  CU_ASSERT(cleared > 10 && cleared < 60);
}

static void ties_go_by_priority(void) {
  const ap_compass expected[AP_DIRECTIONS] = {AP_NW, AP_NE, AP_NE, AP_SW};
  for (ap_direction side = 0; side < AP_DIRECTIONS; side++) {
    ap_point_label label = {{0, 0}, {1, 1}, AP_SE};
    ap_greedy_options options = {
        .start = AP_START_GIVEN, .priorities = {side}, .priority_count = 1};
    double value = 0;
    REQUIRE(ap_label_points(&label, 1, &options, &value) == AP_OK);
    CU_ASSERT_EQUAL(label.corner, expected[side]);
  }
}

static void large_squares_warn_the_first_label_off(void) {
  for (ap_greedy_start start = AP_START_EMPTY; start <= AP_START_SQUARES; start++) {
    ap_point_label labels[] = {{{0, 0}, {1, 1}, AP_NE}, {{1.5, 0}, {1, 1}, AP_NE}};
    ap_greedy_options options = {.start = start, .priorities = {AP_RIGHT}, .priority_count = 1};
    double value = 0;
    REQUIRE(ap_label_points(labels, 2, &options, &value) == AP_OK);
    CU_ASSERT_EQUAL(labels[0].corner, start == AP_START_EMPTY ? AP_NE : AP_NW);
  }
}

static size_t weighed_collisions(const ap_scene *scene) {
  ap_collision_counts counts;
  REQUIRE(ap_find_collisions(scene, &counts, NULL, NULL) == AP_OK);
  return counts.of[AP_ARROW_EDGE] + 3 * counts.of[AP_ARROW_NODE] + 2 * counts.of[AP_ARROW_ARROW] +
         counts.of[AP_LABEL_ON_LABEL] + counts.of[AP_LABEL_ON_NODE] + counts.of[AP_LABEL_ON_EDGE] +
         counts.of[AP_LABEL_ON_ARROW];
}

static void tidying_never_adds_collisions(void) {
  static test_scene_t made;
  size_t before = 0;
  size_t after = 0;
  for (uint64_t seed = 0; seed < 120; seed++) {
    scene_recipe_t recipe = {2 + seed % 9, 60 + (double)seed, seed % 2, false, true, 1, 1};
    ap_tidy_options options = ap_tidy_defaults();
    ap_tidy_result result;
    make_scene(&made, recipe, seed);
    size_t given = weighed_collisions(&made.scene);
    REQUIRE(ap_tidy(&made.scene, &options, &result) == AP_OK);
    CU_ASSERT(weighed_collisions(&made.scene) <= given);
    before += given;
    after += weighed_collisions(&made.scene);
  }
  CU_ASSERT(3 * after < before);
}

static void no_label_gains_a_defect(void) {
  static test_scene_t made;
  size_t removed = 0;
  for (uint64_t seed = 0; seed < 200; seed++) {
    make_scene(&made,
               (scene_recipe_t){2 + seed % 9, 50 + (double)seed / 2, seed % 2, false, true, 1, 1},
               seed);
    ap_drawing drawing = ap_drawing_of(&made.scene);
    ap_change change = {0};
    ap_verdict verdict;
    REQUIRE(ap_begin_change(&change, &drawing));
    REQUIRE(ap_place_labels(&made.scene, &(ap_label_options){0}) == AP_OK);
    REQUIRE(ap_judge_change(&change, AP_LIST_ALL, &verdict) == AP_OK);
    CU_ASSERT_EQUAL(verdict.added.count, 0);
    removed += verdict.removed.count;
    ap_verdict_free(&verdict);
    ap_end_change(&change);
  }
  CU_ASSERT(removed > 1000);
}

/* A label that can only be north of its node lies on an arrowhead, but not on its edge. */
static void an_arrowhead_yields_to_a_label_with_nowhere_to_go(void) {
  const ap_point glyph[] = {{0, 0}, {-10, 3.5}, {-10, -3.5}};
  const ap_point line[] = {{-100, 14}, {5, 14}};
  const ap_point square[] = {{-9, -9}, {9, -9}, {9, 0}, {-9, 0}};
  const ap_point roof[] = {{-40, 19}, {40, 19}, {40, 60}, {-40, 60}};
  const ap_path piece = {line, 2};
  ap_node nodes[] = {{{0, -4.5}, {square, 4}, 1}, {{0, 40}, {roof, 4}, 1}};
  ap_edge edge = {AP_NONE, 1, &piece, 1, 1};
  ap_arrow arrow = {.at_head = true,
                    .glyph = {glyph, 3},
                    .pen = 1,
                    .tip = {5, 14},
                    .direction = {1, 0},
                    .movable = true,
                    .at = 1,
                    .max_slide = INFINITY};
  ap_label label = {.box = {{-20, 1.5}, {20, 13}}, .movable = true, .sides = {{AP_N}, 1}};
  ap_scene scene = {nodes, 2, &edge, 1, &arrow, 1, &label, 1, NULL, 0, {{-100, -9}, {40, 60}}};
  ap_tidy_options options = ap_tidy_defaults();
  ap_tidy_result result;
  CU_ASSERT_EQUAL(weighed_collisions(&scene), 1);
  REQUIRE(ap_tidy(&scene, &options, &result) == AP_OK);
  CU_ASSERT_EQUAL(weighed_collisions(&scene), 0);
  CU_ASSERT(arrow.moved && result.arrows.cost == 0);
  CU_ASSERT_DOUBLE_EQUAL(result.arrows.slide, arrow.offset, 1e-9);

  /* Free to go anywhere, the label moves and the arrowhead does not flee. */
  arrow.tip = line[1];
  arrow.offset = 0;
  arrow.moved = false;
  label = (ap_label){.box = {{-20, 2.5}, {20, 12.5}}, .movable = true};
  REQUIRE(ap_tidy(&scene, &options, &result) == AP_OK);
  CU_ASSERT(weighed_collisions(&scene) == 0 && !arrow.moved);
}

int main(void) {
  return RUN_TESTS(
      TEST(every_variant_ends_where_no_single_move_helps), TEST(the_search_matches_brute_force),
      TEST(ties_go_by_priority), TEST(ejection_chains_clear_what_can_be_cleared),
      TEST(no_label_gains_a_defect), TEST(large_squares_warn_the_first_label_off),
      TEST(tidying_never_adds_collisions), TEST(an_arrowhead_yields_to_a_label_with_nowhere_to_go));
}
