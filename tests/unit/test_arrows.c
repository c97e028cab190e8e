/* Arrowhead placement against brute force over closely spaced positions. */
#include "arrows/problem.h"
#include "arrows/stage.h"
#include "drawing/ink.h"
#include "scenes.h"
#include "support.h"

enum { MAX_ARROWS = 6, MAX_POSES = 400 };
#define SPACING 0.6

typedef struct {
  ap_shape shape;
  double offset;
  bool moved;
  ap_value alone;
  int64_t handicap; /* included in its crowding */
} pose_t;

typedef struct {
  const ap_scene *scene;
  double margin, pen;
  bool near;              /* the edges stay near */
  bool fixed[MAX_ARROWS]; /* the rules keep it where it is, so it is only an obstacle */
  size_t counts[MAX_ARROWS];
  pose_t poses[MAX_ARROWS][MAX_POSES];
  const pose_t *chosen[MAX_ARROWS];
  ap_value least_after[MAX_ARROWS + 1];
  ap_value best;
} oracle_t;

static oracle_t brute;
static test_scene_t made;

static bool shape_near(const ap_shape *shape, ap_path other, bool moved, double clearance) {
  return ap_overlaps(shape, other, clearance + (moved ? AP_ROUNDING_ROOM : 0) - 1e-5);
}

/* The cost of `weight` at each level that holds. */
static ap_value cost_of(int64_t weight, bool near, bool overlap) {
  return (ap_value){1000 * weight * overlap,
                    brute.margin + brute.pen > 0 ? 1000 * weight * near : 0, 0};
}

static bool near_line(const pose_t *pose, ap_path line, double clearance) {
  for (size_t i = 0; i + 1 < line.count; i++) {
    if (shape_near(&pose->shape, (ap_path){line.points + i, 2}, pose->moved, clearance)) {
      return true;
    }
  }
  return false;
}

static double room_of(const ap_arrow *arrow) {
  bool two_ended = arrow->edge == 0 && !brute.scene->arrows[0].at_head;
  return ap_path_length(brute.scene->edges[arrow->edge].pieces[0]) - (two_ended ? 20 : 10) -
         brute.margin;
}

static bool tip_near_line(ap_point tip, ap_path line) {
  for (size_t i = 0; i + 1 < line.count; i++) {
    ap_point along = ap_sub(line.points[i + 1], line.points[i]);
    ap_point local = ap_unrotate(ap_sub(tip, line.points[i]), ap_unit(along));
    const double gap = 2.25 - 1e-5;
    if (fabs(local.y) < gap && local.x > -gap && local.x < ap_length(along) + gap) {
      return true;
    }
  }
  return false;
}

/* The stated rules for a moved arrowhead that stays near. A position that they forbid costs most.
 */
static void add_near_rules(pose_t *pose, const ap_arrow *arrow) {
  const double step = 10 + brute.margin + brute.pen + 2.5;
  double length = ap_path_length(brute.scene->edges[arrow->edge].pieces[0]);
  double offset = pose->offset - 1e-5;
  bool is_free = brute.margin > 1.5 && offset <= step;
  pose->handicap = is_free ? 0 : (int64_t)1 << 36;
  pose->handicap += 666 * (int64_t)ap_max(0, floor(offset / step) - 1);
  pose->alone.crowding += pose->handicap;
  bool forbidden =
      offset > ap_min(53.5, length / 2 - 7) || pose->offset < 6 - 1e-5 || pose->alone.cost > 0;
  for (size_t i = 0; i < brute.scene->node_count; i++) {
    forbidden |=
        shape_near(&pose->shape, brute.scene->nodes[i].outline, false, offset > 11.5 ? 18.5 : 0);
  }
  for (size_t i = 0; i < brute.scene->edge_count; i++) {
    forbidden |= i != arrow->edge && tip_near_line(arrow->tip, brute.scene->edges[i].pieces[0]);
  }
  pose->alone.cost += forbidden ? 1000000 : 0;
}

static pose_t pose_of(ap_arrow arrow, bool fixed) {
  const ap_scene *scene = brute.scene;
  pose_t found = {.offset = arrow.offset, .moved = arrow.moved};
  double gap = brute.margin + brute.pen;
  double preferred = (1 - arrow.at) * (ap_path_length(scene->edges[arrow.edge].pieces[0]) - 10);
  ap_arrow_shape(&arrow, &found.shape);
  found.alone.slide = fabs(arrow.offset - preferred);
  for (size_t i = 0; i < scene->edge_count; i++) {
    ap_path line = scene->edges[i].pieces[0];
    found.alone = ap_plus(found.alone, cost_of(i != arrow.edge, near_line(&found, line, gap),
                                               near_line(&found, line, 0)));
  }
  for (size_t i = 0; i < scene->node_count; i++) {
    ap_path outline = scene->nodes[i].outline;
    found.alone =
        ap_plus(found.alone, cost_of(3, shape_near(&found.shape, outline, found.moved, gap),
                                     shape_near(&found.shape, outline, found.moved, 0)));
  }
  found.alone = fixed ? (ap_value){0} : found.alone;
  if (brute.near && arrow.moved) {
    add_near_rules(&found, &arrow);
  }
  return found;
}

static bool poses_near(const pose_t *a, const pose_t *b, double clearance) {
  return shape_near(&a->shape, ap_shape_outline(&b->shape), a->moved || b->moved, clearance) &&
         shape_near(&b->shape, ap_shape_outline(&a->shape), a->moved || b->moved, clearance);
}

/* What arrowhead `index` adds to those chosen before it. */
static ap_value added_value(size_t index) {
  const ap_arrow *arrows = brute.scene->arrows;
  const pose_t *own = brute.chosen[index];
  ap_value value = own->alone;
  for (size_t i = 0; i < index; i++) {
    const pose_t *other = brute.chosen[i];
    bool near = poses_near(own, other, brute.margin + brute.pen);
    bool overlap = near && poses_near(own, other, 0);
    value = ap_plus(value, cost_of(brute.fixed[i] && brute.fixed[index] ? 0 : 2, near, overlap));
    if (overlap && ((brute.fixed[i] && own->moved) || (brute.fixed[index] && other->moved))) {
      value.cost += 1000000; /* it slid onto an obstacle */
    }
    if (arrows[i].edge == arrows[index].edge &&
        own->offset + other->offset > room_of(&arrows[i]) + 1e-5) {
      value.cost += 1000000; /* they have passed each other */
    }
  }
  return value;
}

static void try_all(size_t index, ap_value so_far) {
  if (index == brute.scene->arrow_count) {
    brute.best = so_far;
    return;
  }
  for (size_t i = 0; i < brute.counts[index]; i++) {
    brute.chosen[index] = &brute.poses[index][i];
    ap_value ceiling = ap_minus(brute.best, ap_plus(so_far, brute.least_after[index + 1]));
    if (ap_less(brute.chosen[index]->alone, ceiling) && ap_less(added_value(index), ceiling)) {
      try_all(index + 1, ap_plus(so_far, added_value(index)));
    }
  }
}

static void list_poses(size_t index) {
  ap_arrow arrow = brute.scene->arrows[index];
  ap_track track = ap_track_start(brute.scene->edges[arrow.edge].pieces[0], arrow.at_head, 10, 0,
                                  room_of(&arrow));
  brute.counts[index] = 1;
  brute.poses[index][0] = pose_of(arrow, brute.fixed[index]);
  ap_value least = brute.poses[index][0].alone;
  for (ap_track_run run; !brute.fixed[index] && ap_track_next(&track, &run);) {
    for (int step = (int)ceil(run.from / SPACING); step * SPACING <= run.to; step++) {
      REQUIRE(brute.counts[index] < MAX_POSES);
      arrow.offset = step * SPACING;
      arrow.tip = ap_add(run.tip, ap_scale(run.step, arrow.offset - run.from));
      arrow.direction = run.direction;
      arrow.moved = true;
      brute.poses[index][brute.counts[index]] = pose_of(arrow, false);
      least = ap_least(least, brute.poses[index][brute.counts[index]++].alone);
    }
  }
  brute.least_after[index] = ap_plus(least, brute.least_after[index + 1]);
}

static ap_value value_of_result(ap_arrow_result result) {
  return (ap_value){llround(1000 * result.cost), llround(1000 * result.crowding), result.slide};
}

static ap_value value_of_scene(void) {
  static pose_t poses[MAX_ARROWS];
  ap_value value = {0};
  for (size_t i = 0; i < brute.scene->arrow_count; i++) {
    poses[i] = pose_of(brute.scene->arrows[i], brute.fixed[i]);
    brute.chosen[i] = &poses[i];
    value = ap_plus(value, added_value(i));
  }
  return value;
}

static bool equal(ap_value a, ap_value b) {
  return a.cost == b.cost && a.crowding == b.crowding && fabs(a.slide - b.slide) < 1e-3;
}

/* The result must be worth what it says, and no sampled placement may be better. */
static void compare_with_brute_force(scene_recipe_t recipe, double margin, uint64_t trials) {
  ap_arrow_options options = ap_arrow_defaults();
  options.margin = brute.margin = margin;
  options.effort = 100;
  brute.pen = recipe.pen;
  brute.scene = &made.scene;
  ap_edge_detail details[MAX_ARROWS];
  for (size_t i = 0; i < MAX_ARROWS; i++) {
    details[i] = (ap_edge_detail){.layers = AP_ALL_LAYERS, .visible = true, .stays_near = true};
  }
  size_t searched = 0;
  for (uint64_t seed = 0; seed < trials; seed++) {
    make_scene(&made, recipe, seed);
    ap_drawing drawing = ap_drawing_of(&made.scene);
    drawing.edges = brute.near ? details : NULL;
    ap_arrow_defect defects[MAX_ARROWS];
    REQUIRE(ap_find_arrow_defects(&drawing, margin, NULL, defects) == AP_OK);
    brute.least_after[made.scene.arrow_count] = (ap_value){0};
    for (size_t i = made.scene.arrow_count; i-- > 0;) {
      brute.fixed[i] = brute.near && defects[i] != AP_ARROW_OVERLAPS;
      list_poses(i);
    }
    ap_arrow_result result;
    REQUIRE(ap_slide_arrows(&drawing, &options, (ap_arrow_scope){0}, &result) == AP_OK);
    ap_free_ink(&drawing);
    ap_value actual = value_of_scene();
    ap_value claimed = value_of_result(result);
    for (size_t i = 0; i < made.scene.arrow_count; i++) {
      claimed.crowding += brute.chosen[i]->handicap;
    }
    CU_ASSERT(equal(actual, claimed));
    CU_ASSERT(result.slide_proven == result.components && result.bound == result.cost);
    brute.best = claimed;
    try_all(0, (ap_value){0});
    CU_ASSERT(equal(brute.best, claimed));
    searched += result.components;
  }
  CU_ASSERT(searched > (brute.near ? 0 : trials / 3));
}

static void straight_edges_match_brute_force(void) {
  compare_with_brute_force((scene_recipe_t){.edges = 4, .size = 60, .at = 1}, 0, 150);
}

static void margins_match_brute_force(void) {
  compare_with_brute_force((scene_recipe_t){.edges = 4, .size = 70, .at = 1, .pen = 1}, 1.5, 100);
}

static void curves_match_dense_sampling(void) {
  compare_with_brute_force(
      (scene_recipe_t){.edges = 4, .size = 70, .curved = true, .at = 1, .pen = 1}, 1, 80);
}

static void two_ended_edges_match_brute_force(void) {
  compare_with_brute_force((scene_recipe_t){.edges = 3, .size = 55, .two_ended = true, .at = 1}, 0,
                           150);
}

static void mid_edge_arrowheads_match_brute_force(void) {
  compare_with_brute_force((scene_recipe_t){.edges = 4, .size = 60, .at = 0.5, .pen = 1}, 1, 80);
}

static void arrowheads_that_stay_near_match_brute_force(void) {
  brute.near = true;
  compare_with_brute_force((scene_recipe_t){.edges = 4, .size = 130, .at = 1, .pen = 1}, 1.5, 100);
  compare_with_brute_force(
      (scene_recipe_t){.edges = 4, .size = 130, .curved = true, .at = 1, .pen = 1}, 1, 60);
  compare_with_brute_force((scene_recipe_t){.edges = 4, .size = 130, .at = 1, .pen = 1}, 4, 100);
  brute.near = false;
}

static void flag_arrows(void *context, ap_collision collision) {
  bool *flags = context;
  flags[collision.first] = true;
  flags[collision.second] |= collision.kind == AP_ARROW_ARROW;
}

static void the_defects_are_the_collisions(void) {
  size_t found = 0;
  for (uint64_t seed = 0; seed < 300; seed++) {
    make_scene(&made,
               (scene_recipe_t){
                   .edges = 5, .size = 90, .curved = seed % 2, .at = 1, .pen = (double)(seed % 4)},
               seed);
    ap_drawing drawing = ap_drawing_of(&made.scene);
    ap_collision_counts counts;
    ap_arrow_defect defects[MAX_ARROWS];
    bool collides[MAX_ARROWS] = {false};
    REQUIRE(ap_find_collisions(&made.scene, &counts, flag_arrows, collides) == AP_OK);
    REQUIRE(ap_find_arrow_defects(&drawing, AP_DEFAULT_MARGIN, NULL, defects) == AP_OK);
    ap_free_ink(&drawing);
    for (size_t i = 0; i < made.scene.arrow_count; i++) {
      CU_ASSERT_EQUAL(defects[i] != AP_ARROW_SOUND, collides[i]);
      found += collides[i];
    }
  }
  CU_ASSERT(found > 100);
}

static ap_value solve(scene_recipe_t recipe, uint64_t seed, ap_arrow_options options,
                      ap_arrow_result *result) {
  make_scene(&made, recipe, seed);
  REQUIRE(ap_place_arrows(&made.scene, &options, result) == AP_OK);
  return value_of_result(*result);
}

static void preprocessing_keeps_the_optimum(void) {
  const scene_recipe_t recipe = {.edges = 7, .size = 150, .at = 1, .pen = 1};
  for (uint64_t seed = 0; seed < 60; seed++) {
    ap_arrow_options options = ap_arrow_defaults();
    ap_arrow_result result;
    options.effort = 100;
    ap_value with = solve(recipe, seed, options, &result);
    options.narrow = options.split = false;
    CU_ASSERT(equal(with, solve(recipe, seed, options, &result)));
    CU_ASSERT_EQUAL(result.components, 1);
  }
}

static void more_effort_is_never_worse_and_gaps_are_owned_up_to(void) {
  const scene_recipe_t recipe = {
      .edges = MAX_EDGES, .size = 110, .curved = true, .at = 1, .pen = 1};
  size_t unproven = 0;
  size_t gains = 0;
  for (uint64_t seed = 0; seed < 6; seed++) {
    ap_arrow_options options = ap_arrow_defaults();
    ap_arrow_result result;
    options.exact = false;
    ap_value before = solve(recipe, seed, options, &result);
    double bound = result.bound;
    options.exact = true;
    for (int level = 0; level < 4; level++) {
      options.effort = 0.02 * pow(5, level);
      ap_value now = solve(recipe, seed, options, &result);
      CU_ASSERT(!ap_better(before, now) && bound <= result.bound && result.bound <= result.cost);
      CU_ASSERT_EQUAL(result.cost_proven == result.components, result.bound == result.cost);
      unproven += result.cost_proven < result.components;
      gains += ap_better(now, before);
      before = now;
      bound = result.bound;
    }
  }
  CU_ASSERT(unproven > 0 && gains > 0);
}

/* One by one, the first arrowheads may take the positions that the others have. */
static void no_placement_costs_more_than_moving_nothing(void) {
  for (uint64_t seed = 0; seed < 100; seed++) {
    ap_arrow_options options = ap_arrow_defaults();
    ap_arrow_result best;
    ap_arrow_result again;
    solve((scene_recipe_t){.edges = 12, .size = 70, .at = 1, .pen = 1}, seed, options, &best);
    options.exact = false;
    REQUIRE(ap_place_arrows(&made.scene, &options, &again) == AP_OK);
    CU_ASSERT(again.cost <= best.cost);
  }
}

static void bad_input_is_refused(void) {
  ap_arrow_options options = ap_arrow_defaults();
  ap_arrow_result result;
  make_scene(&made, (scene_recipe_t){.edges = 4, .size = 60, .at = 1}, 0);
  options.margin = NAN;
  CU_ASSERT_EQUAL(ap_place_arrows(&made.scene, &options, &result), AP_INVALID);
  options.margin = 0;
  made.points[1][0].x = 1e30;
  CU_ASSERT_EQUAL(ap_place_arrows(&made.scene, &options, &result), AP_INVALID);
}

int main(void) {
  return RUN_TESTS(TEST(straight_edges_match_brute_force), TEST(margins_match_brute_force),
                   TEST(curves_match_dense_sampling), TEST(two_ended_edges_match_brute_force),
                   TEST(mid_edge_arrowheads_match_brute_force),
                   TEST(arrowheads_that_stay_near_match_brute_force),
                   TEST(the_defects_are_the_collisions), TEST(preprocessing_keeps_the_optimum),
                   TEST(more_effort_is_never_worse_and_gaps_are_owned_up_to),
                   TEST(no_placement_costs_more_than_moving_nothing), TEST(bad_input_is_refused));
}
