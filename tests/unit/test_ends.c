/* The spacing of ends against brute force, and the stage on seeded hubs. */
#include "check/collisions.h"
#include "ends/rim.h"
#include "ends/spacing.h"
#include "ends/stage.h"
#include "hubs.h"
#include "support.h"

enum { MOST_ENDS = 6, MOST_CANDIDATES = 6 };

typedef struct {
  ap_end_spacing spacing;
  ap_spaced_end ends[MOST_ENDS];
  ap_end_candidate candidates[MOST_ENDS * MOST_CANDIDATES];
  double gaps[MOST_ENDS], joining[MOST_ENDS];
} instance_t;

static double pair_cost(const void *context, size_t second, const ap_end_candidate *a,
                        const ap_end_candidate *b) {
  const instance_t *instance = context;
  double lack = instance->gaps[second] - (b->position - a->position);
  return a->position == b->position ? instance->joining[second] : lack > 0 ? 3 + lack * lack : 0;
}

/* Places lie at whole numbers, but an end rests between two. */
static void make_instance(instance_t *instance, ap_random *random) {
  size_t count = 1 + ap_random_below(random, MOST_ENDS);
  size_t used = 0;
  double rest = 0.01;
  for (size_t i = 0; i < count; i++) {
    rest += 0.13 + (double)ap_random_below(random, 2);
    size_t before = ap_random_below(random, 4);
    size_t after = ap_random_below(random, 3);
    instance->ends[i] = (ap_spaced_end){used, before + 1 + after, used + before,
                                        ap_random_below(random, 4) == 0, 0};
    for (size_t k = 0; k <= before + after; k++) {
      double position = floor(rest) + (double)k - (double)before + (k < before);
      position = k == before ? rest : position;
      instance->candidates[used++] = (ap_end_candidate){
          .position = position, .cost = fabs(position - rest) + ap_random_between(random, 0, 2)};
    }
    instance->gaps[i] = ap_random_between(random, 0.5, 3);
    instance->joining[i] = ap_random_below(random, 3) ? ap_random_between(random, 0, 3) : INFINITY;
  }
  instance->spacing = (ap_end_spacing){instance->ends, count,    instance->candidates,
                                       pair_cost,      instance, ap_random_between(random, 0, 4)};
}

static double cost_of(const instance_t *instance, const size_t *chosen) {
  double total = 0;
  bool in_trunk = false;
  for (size_t i = 0; i < instance->spacing.count; i++) {
    const ap_end_candidate *own = &instance->candidates[chosen[i]];
    total += own->cost;
    if (i == 0) {
      continue;
    }
    const ap_end_candidate *before = &instance->candidates[chosen[i - 1]];
    bool resting =
        chosen[i] == instance->ends[i].rest && chosen[i - 1] == instance->ends[i - 1].rest;
    bool joins = before->position == own->position;
    if (before->position > own->position) {
      return INFINITY;
    }
    total += resting && instance->ends[i].clear_at_rest ? 0 : pair_cost(instance, i, before, own);
    total += joins && !in_trunk ? instance->spacing.trunk_cost : 0;
    in_trunk = joins;
  }
  return total;
}

static double brute_force(const instance_t *instance, size_t *chosen, size_t end) {
  if (end == instance->spacing.count) {
    return cost_of(instance, chosen);
  }
  double least = INFINITY;
  for (size_t k = 0; k < instance->ends[end].count; k++) {
    chosen[end] = instance->ends[end].first + k;
    least = ap_min(least, brute_force(instance, chosen, end + 1));
  }
  return least;
}

static void spacing_equals_brute_force(void) {
  ap_random random = {1};
  size_t trunks = 0;
  for (int round = 0; round < 2000; round++) {
    instance_t instance;
    size_t chosen[MOST_ENDS] = {0};
    double total = 0;
    make_instance(&instance, &random);
    REQUIRE(ap_space_ends(&instance.spacing, &total));
    CU_ASSERT_DOUBLE_EQUAL(total, brute_force(&instance, chosen, 0), 1e-9);
    for (size_t i = 0; i < instance.spacing.count; i++) {
      chosen[i] = instance.ends[i].chosen;
      trunks += i > 0 && instance.candidates[chosen[i]].position ==
                             instance.candidates[chosen[i - 1]].position;
    }
    CU_ASSERT_DOUBLE_EQUAL(total, cost_of(&instance, chosen), 1e-9);
  }
  CU_ASSERT(trunks > 100);
}

static void a_rim_finds_its_own_points(void) {
  const ap_point notched[] = {{0, 0}, {40, 0}, {40, 0}, {40, 30}, {20, 10}, {0, 30}};
  ap_rim rim = {0};
  REQUIRE(ap_rim_set(&rim, (ap_path){notched, 6}));
  CU_ASSERT_DOUBLE_EQUAL(rim.length, 100 + 40 * sqrt(2), 1e-9);
  for (int k = 0; k < 22; k++) {
    double position = 2.3 + 7 * k;
    double height = 0;
    ap_point normal;
    ap_point point = ap_rim_at(&rim, position - rim.length, &normal);
    CU_ASSERT_DOUBLE_EQUAL(ap_rim_locate(&rim, ap_add(point, ap_scale(normal, 0.1)), &height),
                           position, 1e-9);
    CU_ASSERT_DOUBLE_EQUAL(height, 0.1, 1e-9);
  }
  free(rim.sides.items);
}

static size_t overlaps(ap_drawing *drawing) {
  ap_collision_counts counts;
  REQUIRE(ap_list_collisions(drawing, &counts, NULL, NULL) == AP_OK);
  return counts.of[AP_ARROW_ARROW] + counts.of[AP_ARROW_EDGE];
}

static ap_ends_result spread(ap_drawing *drawing) {
  ap_ends_result result;
  REQUIRE(ap_spread_ends(drawing, &(ap_ends_options){.margin = 1.5}, &result) == AP_OK);
  return result;
}

/* Tips are on the hub and in their order, and each label is still on its edge. */
static void check_hub(const ap_drawing *drawing) {
  const ap_scene *scene = &drawing->scene;
  for (size_t i = 0; i < scene->edge_count; i++) {
    ap_point tip = scene->arrows[i].tip;
    double along = 0;
    CU_ASSERT(fabs(ap_box_depth(drawing->nodes[0].box, (ap_box){tip, tip})) < 0.01);
    CU_ASSERT(i == 0 || ap_cross(scene->arrows[i - 1].tip, tip) >= 0);
    CU_ASSERT(ap_path_distance(scene->edges[i].pieces[0], ap_box_centre(scene->labels[i].box),
                               &along) < 0.5);
  }
}

static void a_few_ends_part_without_a_trunk(void) {
  for (uint64_t seed = 0; seed < 60; seed++) {
    ap_drawing drawing;
    make_hub(&drawing, 3, seed % 2 ? AP_SPLINES : AP_LINES, seed);
    CU_ASSERT(overlaps(&drawing) > 0);
    CU_ASSERT_EQUAL(spread(&drawing).merged, 0);
    CU_ASSERT(overlaps(&drawing) == 0);
    CU_ASSERT_EQUAL(spread(&drawing).moved, 0);
    check_hub(&drawing);
    for (size_t i = 0; drawing.routing == AP_LINES && i < 3; i++) {
      ap_path line = drawing.scene.edges[i].pieces[0];
      CU_ASSERT_DOUBLE_EQUAL(ap_path_length(line),
                             ap_distance(line.points[0], line.points[line.count - 1]), 1e-6);
    }
    ap_drawing_free(&drawing);
  }
}

static void many_ends_join_in_trunks(void) {
  for (uint64_t seed = 0; seed < 20; seed++) {
    ap_drawing drawing;
    make_hub(&drawing, 30, AP_SPLINES, seed);
    size_t before = overlaps(&drawing);
    CU_ASSERT(spread(&drawing).merged > 2);
    CU_ASSERT(overlaps(&drawing) < before / 5);
    check_hub(&drawing);
    ap_drawing_free(&drawing);
  }
}

static void a_settled_node_is_left_alone(void) {
  ap_drawing drawing;
  make_hub(&drawing, 3, AP_SPLINES, 1);
  for (size_t i = 0; i < 3; i++) {
    drawing.edges[i].settled = true;
    drawing.edges[i].changed = false;
  }
  CU_ASSERT_EQUAL(spread(&drawing).moved, 0);
  drawing.edges[1].changed = true;
  CU_ASSERT(spread(&drawing).moved > 0);
  ap_drawing_free(&drawing);
}

int main(void) {
  return RUN_TESTS(TEST(spacing_equals_brute_force), TEST(a_rim_finds_its_own_points),
                   TEST(a_few_ends_part_without_a_trunk), TEST(many_ends_join_in_trunks),
                   TEST(a_settled_node_is_left_alone));
}
