/* Geometry, the index and the overlap predicates, each against a plain oracle. */
#include "check/collisions.h"
#include "drawing/ink.h"
#include "geometry/sort.h"
#include "scenes.h"
#include "support.h"

static double distance_to_path(ap_point point, ap_path path, bool closed) {
  double least = INFINITY;
  for (size_t i = 0; i + !closed < path.count; i++) {
    ap_point a = path.points[i];
    ap_point side = ap_sub(path.points[(i + 1) % path.count], a);
    double t = ap_dot(ap_sub(point, a), side) / ap_max(ap_dot(side, side), 1e-18);
    least = ap_min(least, ap_distance(point, ap_add(a, ap_scale(side, ap_clamp(t, 0, 1)))));
  }
  return least;
}

static void index_finds_what_a_scan_finds(void) {
  enum { COUNT = 1500 };
  static ap_box boxes[COUNT];
  ap_random random = {1};
  ap_index index = {0};
  ap_ids found = {0};
  for (uint32_t n = 0; n < COUNT; n++) {
    /* Whole numbers, so that many boxes tie or touch. */
    ap_point corner = {(double)ap_random_below(&random, 60), (double)ap_random_below(&random, 60)};
    boxes[n] = (ap_box){corner, ap_add(corner, (ap_point){n % 7, n % 3})};
    REQUIRE(ap_index_add(&index, boxes[n], n) && ap_index_pack(&index));
    REQUIRE(ap_index_find(&index, boxes[n / 2], &found));
    size_t expected = 0;
    uint64_t sum = 0;
    for (uint32_t i = 0; i <= n; i++) {
      expected += ap_boxes_meet(boxes[i], boxes[n / 2]);
      sum += ap_boxes_meet(boxes[i], boxes[n / 2]) ? i : 0;
    }
    for (size_t i = 0; i < found.count; i++) {
      sum -= found.items[i];
    }
    CU_ASSERT(found.count == expected && sum == 0);
  }
  free(found.items);
  ap_index_free(&index);
}

static void flattening_stays_within_its_tolerance(void) {
  ap_random random = {2};
  ap_points line = {0};
  for (int trial = 0; trial < 300; trial++) {
    ap_point controls[4];
    for (int i = 0; i < 4; i++) {
      controls[i] = any_point(&random, 200);
      if (trial % 2) { /* long and shallow, as dot's curves are */
        controls[i] = (ap_point){controls[i].x + 200 * i, controls[i].y / trial};
      }
    }
    line.count = 0;
    REQUIRE(AP_PUSH(&line, controls[0]) && ap_flatten_bezier(controls, &line));
    double worst = 0;
    for (int i = 0; i <= 200; i++) {
      ap_point point = ap_bezier_at(controls, i / 200.0);
      worst = ap_max(worst, distance_to_path(point, (ap_path){line.items, line.count}, false));
    }
    CU_ASSERT(worst <= AP_FLATNESS);
  }
  line.count = 0;
  REQUIRE(ap_flatten_ellipse((ap_point){0, 0}, (ap_point){90, 18}, &line));
  for (int degrees = 0; degrees < 360; degrees++) {
    ap_point point = {90 * cos(degrees * AP_PI / 180), 18 * sin(degrees * AP_PI / 180)};
    CU_ASSERT(distance_to_path(point, (ap_path){line.items, line.count}, true) <= AP_FLATNESS);
  }
  free(line.items);
}

static ap_path any_convex(ap_random *random, size_t count, ap_point shift, ap_point *hull) {
  ap_point points[8];
  for (size_t i = 0; i < count; i++) {
    points[i] = ap_add(shift, any_point(random, 12));
  }
  return (ap_path){hull, ap_convex_hull(points, count, hull)};
}

/* The true distance: from the origin to the hull of all differences, or 0 inside it. */
static double true_distance(ap_path a, ap_path b) {
  ap_point differences[64];
  ap_point hull[65];
  for (size_t i = 0; i < a.count * b.count; i++) {
    differences[i] = ap_sub(a.points[i / b.count], b.points[i % b.count]);
  }
  size_t count = ap_convex_hull(differences, a.count * b.count, hull);
  for (size_t i = 0; i < count; i++) {
    if (ap_cross(hull[i], hull[(i + 1) % count]) < 0) {
      return distance_to_path((ap_point){0, 0}, (ap_path){hull, count}, true);
    }
  }
  return 0;
}

static void gap_is_between_half_the_distance_and_all_of_it(void) {
  ap_random random = {3};
  for (size_t trial = 0; trial < 3000; trial++) {
    ap_point hulls[2][9];
    ap_path a = any_convex(&random, 3 + trial % 4, (ap_point){0, 0}, hulls[0]);
    ap_path b = any_convex(&random, 1 + trial % 7, any_point(&random, 14), hulls[1]);
    ap_shape shape;
    ap_shape_init(&shape, a);
    double distance = true_distance(a, b);
    CU_ASSERT(ap_overlaps(&shape, b, distance + 1e-6));
    CU_ASSERT(distance == 0 || !ap_overlaps(&shape, b, 0.499 * distance));
  }
}

static void sweep_agrees_with_standing_tests(void) {
  const double clearances[2] = {2, 0};
  ap_random random = {4};
  for (size_t trial = 0; trial < 500; trial++) {
    ap_point hulls[2][9];
    ap_shape shape;
    ap_shape_init(&shape, any_convex(&random, 4, (ap_point){0, 0}, hulls[0]));
    ap_path other = any_convex(&random, 2 + trial % 5, any_point(&random, 20), hulls[1]);
    ap_point step = ap_unit(any_point(&random, 1));
    ap_interval within[2];
    bool near = ap_sweep(&shape, step, 30, other, clearances, within);
    for (int x = 0; x <= 30; x++) {
      ap_shape moved;
      ap_shape_place(&shape, ap_scale(step, x), (ap_point){1, 0}, &moved);
      for (int level = 0; level < 2; level++) {
        CU_ASSERT_EQUAL(ap_overlaps(&moved, other, clearances[level]),
                        near && within[level].from < x && x < within[level].to);
      }
    }
  }
}

static void solids_are_measured_exactly(void) {
  ap_random random = {1};
  size_t apart = 0;
  for (size_t trial = 0; trial < 20000; trial++) {
    ap_point points[12];
    ap_point hull[13];
    size_t count = 1 + trial % 12;
    for (size_t i = 0; i < count; i++) { /* on a grid, many sides are level or upright */
      ap_point point = any_point(&random, trial % 2 ? 40 : 4);
      point = trial % 2 ? point : (ap_point){10 * floor(point.x), 10 * floor(point.y)};
      points[i] = ap_add(point, (ap_point){30, 30});
    }
    ap_path outline = {hull, ap_convex_hull(points, count, hull)};
    ap_point centre = any_point(&random, 100);
    ap_box box = ap_box_around(centre, ap_add(any_point(&random, 25), (ap_point){2, 2}));
    ap_point corners[4];
    ap_box_corners(box, corners);
    double expected = ap_box_gap(box, outline, INFINITY);
    expected = expected > 0 ? true_distance((ap_path){corners, 4}, outline) : expected;
    double found = ap_gap_to_outline(box, outline, INFINITY);
    CU_ASSERT(expected > 0 ? fabs(found - expected) < 1e-9 : found <= expected + 1e-9);
    apart += expected > 0;
  }
  CU_ASSERT(apart > 5000 && apart < 19000);
}

static void box_measures_agree_with_sampling(void) {
  ap_random random = {5};
  for (size_t trial = 0; trial < 200; trial++) {
    ap_point hull[9];
    ap_point corners[4];
    ap_path convex = any_convex(&random, 3 + trial % 5, (ap_point){0, 0}, hull);
    ap_box box = ap_box_around(any_point(&random, 18), (ap_point){8, 4});
    ap_box_corners(box, corners);
    CU_ASSERT_DOUBLE_EQUAL(ap_box_distance(box, convex),
                           true_distance((ap_path){corners, 4}, convex), 1e-9);
    double area = 0;
    for (int x = 0; x < 80; x++) {
      for (int y = 0; y < 40; y++) {
        ap_point point = ap_add(box.min, (ap_point){0.1 * x + 0.05, 0.1 * y + 0.05});
        area += ap_box_gap((ap_box){point, point}, convex, 0) < 0 ? 0.01 : 0;
      }
    }
    CU_ASSERT_DOUBLE_EQUAL(ap_share_in_box(box, convex), area, 0.3);
  }
  const ap_point diagonal[] = {{-3, -4}, {30, 40}};
  CU_ASSERT_DOUBLE_EQUAL(ap_share_in_box((ap_box){{0, 0}, {6, 99}}, (ap_path){diagonal, 2}), 10,
                         1e-9);
}

static void each_kind_of_collision_counts_once(void) {
  const ap_point glyph[] = {{0, 0}, {-10, 3.5}, {-10, -3.5}};
  const ap_point square[] = {{95, -5}, {105, -5}, {105, 5}, {95, 5}};
  const ap_point lines[2][3] = {{{0, 0}, {95, 0}, {100, 0}}, {{0, 2}, {95, 2}, {100, 2}}};
  const ap_path pieces[] = {{lines[0], 3}, {lines[1], 3}};
  ap_node nodes[] = {{{100, 0}, {square, 4}, 1}};
  ap_edge edges[] = {{AP_NONE, 0, &pieces[0], 1, 1}, {AP_NONE, AP_NONE, &pieces[1], 1, 1}};
  ap_arrow arrows[] = {{.edge = 0, .glyph = {glyph, 3}, .tip = {100, 0}, .direction = {1, 0}},
                       {.edge = 1, .glyph = {glyph, 3}, .tip = {100, 2}, .direction = {1, 0}}};
  ap_label labels[] = {{.box = {{80, 3.8}, {99, 20}}},
                       {.box = {{70, 1}, {85, 10}}},
                       {.box = {{70, -9}, {110, 9}}, .hidden = true}};
  ap_scene scene = {nodes, 1, edges, 2, arrows, 2, labels, 3, NULL, 0, {{0, 0}, {0, 0}}};
  const size_t expected[AP_COLLISION_KINDS] = {1, 2, 1, 1, 1, 1, 1};
  ap_collision_counts counts;
  REQUIRE(ap_find_collisions(&scene, &counts, NULL, NULL) == AP_OK);
  for (int kind = 0; kind < AP_COLLISION_KINDS; kind++) {
    CU_ASSERT_EQUAL(counts.of[kind], expected[kind]);
  }
  arrows[0].tip.x = NAN;
  CU_ASSERT_EQUAL(ap_find_collisions(&scene, &counts, NULL, NULL), AP_INVALID);
}

static void ids_are_sorted_and_none_is_lost(void) {
  ap_random random = {9};
  for (size_t count = 0; count < 300; count += 7) {
    ap_ids ids = {0};
    uint64_t squares = 0;
    for (size_t i = 0; i < count; i++) {
      uint32_t id = 0x00ff00ffU ^ (uint32_t)(ap_random_bits(&random) >> (32 + count % 32));
      squares += (uint64_t)id * id;
      CU_ASSERT(AP_PUSH(&ids, id));
    }
    ap_sort_ids(&ids);
    for (size_t i = 0; i < ids.count; i++) {
      squares -= (uint64_t)ids.items[i] * ids.items[i];
      CU_ASSERT(i == 0 || ids.items[i - 1] <= ids.items[i]);
    }
    CU_ASSERT_EQUAL(squares, 0);
    free(ids.items);
  }
}

static void a_label_meets_any_segment_of_a_long_edge(void) {
  enum { POINTS = 50 };
  ap_point line[POINTS];
  for (int i = 0; i < POINTS; i++) {
    line[i] = (ap_point){10.0 * i, 0};
  }
  ap_edge edge = {AP_NONE, AP_NONE, &(ap_path){line, POINTS}, 1, 8};
  for (int i = 0; i <= POINTS; i++) { /* only the pen's width reaches the label */
    ap_label label = {
        .kind = AP_LABEL_TITLE, .owner = AP_NONE, .box = {{10.0 * i + 4, 2}, {10.0 * i + 6, 9}}};
    ap_scene scene = {.edges = &edge, .edge_count = 1, .labels = &label, .label_count = 1};
    ap_collision_counts counts;
    ap_drawing drawing = ap_drawing_of(&scene);
    REQUIRE(ap_list_label_collisions(&drawing, &counts, NULL, NULL) == AP_OK);
    CU_ASSERT_EQUAL(counts.of[AP_LABEL_ON_EDGE], i + 1 < POINTS);
    ap_free_ink(&drawing);
  }
}

int main(void) {
  return RUN_TESTS(TEST(index_finds_what_a_scan_finds), TEST(flattening_stays_within_its_tolerance),
                   TEST(gap_is_between_half_the_distance_and_all_of_it),
                   TEST(sweep_agrees_with_standing_tests), TEST(solids_are_measured_exactly),
                   TEST(box_measures_agree_with_sampling), TEST(each_kind_of_collision_counts_once),
                   TEST(ids_are_sorted_and_none_is_lost),
                   TEST(a_label_meets_any_segment_of_a_long_edge));
}
