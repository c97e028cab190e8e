/* Voronoi cells against dense sampling, and what relaxing promises. */
#include "geometry/sort.h"
#include "relax/level.h"
#include "relax/relax.h"
#include "scenes.h"
#include "solve/least_squares.h"
#include "support.h"

enum { MAX_SITES = 60, SAMPLES = 400, BODIES = 40 };
static const ap_box frame = {{0, 0}, {100, 100}};

static size_t nearest_site(const ap_point *sites, size_t count, double aspect, ap_point point) {
  size_t best = 0;
  double least = INFINITY;
  for (size_t i = 0; i < count; i++) { /* the small extra on x breaks ties as the library does */
    double distance = (1 + 1e-9) * fabs(sites[i].x - point.x) + aspect * fabs(sites[i].y - point.y);
    best = distance < least ? i : best;
    least = ap_min(distance, least);
  }
  return best;
}

static void compare_with_sampling(const ap_point *sites, size_t count, double aspect) {
  const double side = 100.0 / SAMPLES;
  ap_cell cells[MAX_SITES];
  ap_cell sampled[MAX_SITES] = {{0}};
  REQUIRE(ap_voronoi_cells(sites, count, frame, aspect, cells) == AP_OK);
  ap_random jitter = {1};
  for (int x = 0; x < SAMPLES; x++) {
    for (int y = 0; y < SAMPLES; y++) {
      ap_point point = ap_add((ap_point){x * side, y * side}, any_point(&jitter, side));
      ap_cell *cell = &sampled[nearest_site(sites, count, aspect, point)];
      cell->area += side * side;
      cell->centroid = ap_add(cell->centroid, ap_scale(point, side * side));
    }
  }
  double total = 0;
  for (size_t i = 0; i < count; i++) {
    total += cells[i].area;
    CU_ASSERT_DOUBLE_EQUAL(cells[i].area, sampled[i].area, 2.5);
    if (sampled[i].area > 40) {
      CU_ASSERT(ap_distance(cells[i].centroid, ap_scale(sampled[i].centroid, 1 / sampled[i].area)) <
                0.5);
    }
  }
  CU_ASSERT_DOUBLE_EQUAL(total, 100 * 100, 1e-6);
}

static void random_cells_match_sampling(void) {
  const double aspects[] = {1, 5, 0.3};
  ap_random random = {1};
  for (size_t trial = 0; trial < 15; trial++) {
    ap_point sites[MAX_SITES];
    for (size_t i = 0; i < MAX_SITES; i++) { /* on odd trials they huddle in a corner */
      sites[i] = any_point(&random, trial % 2 && i > 1 ? 12 : 100);
    }
    compare_with_sampling(sites, 1 + 4 * trial, aspects[trial % 3]);
  }
}

static void degenerate_cells_match_sampling(void) {
  const ap_point steps[] = {{8, 8}, {8, -8}, {8, 0}, {0, 8}, {8, 4}, {0, 0}};
  for (size_t line = 0; line < sizeof steps / sizeof *steps; line++) {
    ap_point sites[7];
    for (int i = 0; i < 7; i++) {
      sites[i] = ap_add((ap_point){50, 50}, ap_scale(steps[line], i - 3));
    }
    compare_with_sampling(sites, 7, 1);
    compare_with_sampling(sites, 7, 2);
  }
  ap_random random = {2};
  for (int trial = 0; trial < 6; trial++) { /* a lattice: ties, repeats and sites on the frame */
    ap_point sites[30];
    for (size_t i = 0; i < 30; i++) {
      sites[i].x = 20 * (double)ap_random_below(&random, 6);
      sites[i].y = 20 * (double)ap_random_below(&random, 6);
    }
    compare_with_sampling(sites, 30, 1 + trial % 2);
  }
}

static void cells_of_many_sites_fill_the_frame(void) {
  enum { MANY = 3000 };
  static ap_point sites[MANY];
  static ap_cell cells[MANY];
  ap_random random = {3};
  for (size_t i = 0; i < MANY; i++) {
    sites[i] = any_point(&random, i % 3 ? 5 : 70);
  }
  REQUIRE(ap_voronoi_cells(sites, MANY, frame, 3, cells) == AP_OK);
  double total = 0;
  for (size_t i = 0; i < MANY; i++) {
    total += cells[i].area;
  }
  CU_ASSERT_DOUBLE_EQUAL(total, 100 * 100, 1e-6);
}

typedef struct {
  ap_layout layout;
  ap_body bodies[BODIES], given[BODIES];
  ap_spring springs[BODIES];
  ap_group groups[3];
} crowd_t;

static void make_crowd(crowd_t *made, double size, bool grouped, ap_random *random) {
  for (size_t i = 0; i < BODIES; i++) {
    ap_point centre = any_point(random, size);
    made->bodies[i] = (ap_body){centre, ap_add(any_point(random, 60), (ap_point){20, 1}), false,
                                grouped && i < 18 ? i % 3 : AP_NONE};
    made->springs[i] = (ap_spring){i, ap_random_below(random, BODIES), 0};
  }
  for (size_t i = 0; i < 3; i++) {
    made->groups[i] = (ap_group){ap_box_empty(), i == 1 ? 0 : AP_NONE, {{8, 8}, {8, 30}}, 90};
  }
  made->layout =
      (ap_layout){made->bodies, BODIES, made->springs, BODIES, made->groups, grouped ? 3 : 0};
}

static void relax_and_check(crowd_t *made, ap_relax_options options, bool only_overlaps) {
  for (size_t i = 0; i < BODIES; i++) {
    made->given[i] = made->bodies[i];
  }
  ap_relax_request request = {options, only_overlaps, NULL, false, NULL};
  REQUIRE((only_overlaps ? ap_relax_layout(&made->layout, &request)
                         : ap_relax(&made->layout, &options)) == AP_OK);
  for (size_t i = 0; i < BODIES; i++) {
    ap_box box = ap_body_box(&made->bodies[i]);
    CU_ASSERT(ap_length(made->bodies[i].centre) < 5000);
    CU_ASSERT(!made->bodies[i].fixed ||
              ap_distance(made->bodies[i].centre, made->given[i].centre) == 0);
    for (size_t k = 0; k < i; k++) {
      CU_ASSERT(ap_box_depth(box, ap_body_box(&made->bodies[k])) < 0);
    }
    for (size_t k = 0; k < made->layout.group_count; k++) {
      bool member = made->bodies[i].group == k || (made->bodies[i].group == 1 && k == 0);
      CU_ASSERT(member ? ap_box_holds(made->groups[k].box, box)
                       : ap_box_depth(made->groups[k].box, box) < 0);
    }
  }
}

static void no_overlap_is_left_and_groups_keep_to_themselves(void) {
  const double sizes[] = {0, 1, 100, 400};
  static crowd_t made;
  ap_random random = {4};
  for (size_t trial = 0; trial < 96; trial++) {
    ap_relax_options options = ap_relax_defaults();
    options.share = 0.5 * (double)(trial % 3);
    make_crowd(&made, sizes[trial % 4], trial / 4 % 2, &random);
    made.layout.spring_count = trial % 5 ? BODIES : 0;
    made.bodies[trial % BODIES].fixed = trial / 8 % 2;
    relax_and_check(&made, options, trial >= 48);
  }
}

static void ranks_and_their_order_survive(void) {
  static crowd_t made;
  ap_random random = {5};
  for (int trial = 0; trial < 10; trial++) {
    ap_relax_options options = ap_relax_defaults();
    options.ranks = AP_RANKS_ARE_ROWS;
    make_crowd(&made, 300, false, &random);
    for (size_t i = 0; i < BODIES; i++) {
      made.bodies[i].centre.y = 30 * (double)(i % 4);
    }
    relax_and_check(&made, options, trial % 2);
    for (size_t i = 0; i < (size_t)BODIES * BODIES; i++) {
      ap_point before = ap_sub(made.given[i / BODIES].centre, made.given[i % BODIES].centre);
      ap_point after = ap_sub(made.bodies[i / BODIES].centre, made.bodies[i % BODIES].centre);
      CU_ASSERT(before.y == 0 ? fabs(after.y) < 1e-6 && before.x * after.x >= 0
                              : before.y * after.y > 0);
    }
  }
}

/* At the least sum of squares, no nudge of a movable point lowers it by much. */
static void least_squares_come_near_to_a_minimum(void) {
  enum { POINTS = 8, EQUATIONS = 14 };
  ap_random random = {6};
  for (int trial = 0; trial < 50; trial++) {
    ap_equation equations[EQUATIONS];
    bool movable[POINTS];
    ap_point moves[POINTS];
    ap_point gradients[2][POINTS] = {0}; /* at no move, and at the result */
    for (size_t i = 0; i < POINTS; i++) {
      movable[i] = ap_random_below(&random, 4) > 0;
    }
    for (ap_equation *each = equations; each < equations + EQUATIONS; each++) {
      *each = (ap_equation){.change = any_point(&random, 50),
                            .weight = ap_random_between(&random, 0.1, 1)};
      for (int k = 0; k < 2; k++) {
        each->from[k] = (uint32_t)ap_random_below(&random, POINTS);
        each->to[k] = (uint32_t)ap_random_below(&random, POINTS);
      }
    }
    REQUIRE(ap_least_squares(equations, EQUATIONS, movable, POINTS, 0.1, 30, moves));
    for (size_t i = 0; i < (size_t)4 * EQUATIONS; i++) {
      const ap_equation *each = &equations[i / 4];
      size_t solved = i / 2 % 2;
      ap_point change = ap_sub(ap_lerp(moves[each->to[0]], moves[each->to[1]], 0.5),
                               ap_lerp(moves[each->from[0]], moves[each->from[1]], 0.5));
      ap_point error =
          ap_scale(ap_sub(ap_scale(change, (double)solved), each->change), each->weight / 2);
      ap_point *gradient = gradients[solved];
      gradient[each->to[i % 2]] = ap_add(gradient[each->to[i % 2]], error);
      gradient[each->from[i % 2]] = ap_sub(gradient[each->from[i % 2]], error);
    }
    double before = 0;
    double after = 0;
    for (size_t i = 0; i < POINTS; i++) {
      CU_ASSERT(movable[i] || ap_length(moves[i]) == 0);
      before += movable[i] ? ap_length(gradients[0][i]) : 0;
      after += movable[i] ? ap_length(ap_add(gradients[1][i], ap_scale(moves[i], 0.1))) : 0;
    }
    CU_ASSERT(after <= 0.05 * before);
  }
}

/* A grid that is crowded ever more toward one corner, so that no one scale suits it. */
static void neighbours_stay_neighbours_in_a_large_uneven_crowd(void) {
  enum { SIDE = 30, COUNT = SIDE * SIDE };
  static ap_body bodies[COUNT];
  static ap_spring springs[COUNT];
  static double lengths[COUNT];
  for (int blend = 0; blend < 2; blend++) {
    for (size_t i = 0; i < COUNT; i++) {
      size_t row = i / SIDE;
      ap_point at = {(double)(i % SIDE) + 1, (double)row + 1};
      bodies[i] = (ap_body){ap_scale(at, ap_length(at) / 2), {60, 36}, false, AP_NONE};
      springs[i] = (ap_spring){i, i % SIDE > 0 ? i - 1 : i % (COUNT - SIDE) + SIDE, 0};
    }
    ap_layout layout = {bodies, COUNT, springs, COUNT, NULL, 0};
    REQUIRE(ap_relax_layout(&layout, &(ap_relax_request){ap_relax_defaults(), !blend, NULL, false,
                                                         NULL}) == AP_OK);
    size_t overlaps = 0;
    for (size_t i = 0; i < COUNT; i++) {
      lengths[i] = ap_distance(bodies[springs[i].tail].centre, bodies[springs[i].head].centre);
      for (size_t k = 0; k < i; k++) {
        overlaps += ap_box_depth(ap_body_box(&bodies[i]), ap_body_box(&bodies[k])) > 0;
      }
    }
    CU_ASSERT_EQUAL(overlaps, 0);
    CU_ASSERT(ap_quantile(lengths, COUNT, 0.5) < 2.5 * 60);
    CU_ASSERT(ap_quantile(lengths, COUNT, 0.99) < 5 * 60);
  }
}

/* The far bodies forbid a stretch, so the heap has to swell by itself. */
static void a_heap_among_far_bodies_swells_into_a_compact_crowd(void) {
  enum { COUNT = 600 };
  static ap_body bodies[COUNT];
  ap_random random = {7};
  for (size_t i = 0; i < COUNT; i++) {
    bodies[i] = (ap_body){any_point(&random, 40), {50, 50}, false, AP_NONE};
  }
  bodies[0].centre = (ap_point){-1e5, -1e5};
  bodies[1].centre = (ap_point){1e5, 1e5};
  ap_layout layout = {bodies, COUNT, NULL, 0, NULL, 0};
  REQUIRE(ap_relax_layout(
              &layout, &(ap_relax_request){ap_relax_defaults(), true, NULL, false, NULL}) == AP_OK);
  ap_box heap = ap_box_empty();
  for (size_t i = 2; i < COUNT; i++) {
    heap = ap_box_union(heap, ap_body_box(&bodies[i]));
  }
  CU_ASSERT(ap_box_size(heap).x * ap_box_size(heap).y < 6.0 * COUNT * 50 * 50);
  CU_ASSERT(bodies[1].centre.x == 1e5);
}

static size_t count_crossings(const ap_level *level) {
  size_t count = 0;
  for (const ap_level_edge *a = level->edges; a < level->edges + level->edge_count; a++) {
    for (const ap_level_edge *b = level->edges; b < a; b++) {
      const ap_point first[2] = {level->nodes[a->ends[0]].at, level->nodes[a->ends[1]].at};
      const ap_point second[2] = {level->nodes[b->ends[0]].at, level->nodes[b->ends[1]].at};
      count += ap_segments_cross(first, second);
    }
  }
  return count;
}

static void untangling_saves_crossings_and_adds_no_overlap(void) {
  enum { SIDE = 6, COUNT = SIDE * SIDE };
  ap_random random = {8};
  size_t before = 0;
  size_t after = 0;
  for (int trial = 0; trial < 10; trial++) {
    ap_level_node nodes[COUNT];
    ap_level_edge edges[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
      size_t row = i / SIDE;
      ap_point at =
          ap_add(ap_scale((ap_point){(double)(i % SIDE), (double)row}, 90), any_point(&random, 20));
      /* Every fifth has not moved, and so must not. */
      nodes[i] =
          (ap_level_node){at, {40, 40}, 8, ap_add(at, (ap_point){i % 5 ? 100 : 0, 0}), false};
      edges[i] = (ap_level_edge){.ends = {i, (i + 1 + ap_random_below(&random, 14)) % COUNT}};
    }
    ap_level level = {nodes, COUNT, edges, .edge_count = COUNT};
    before += count_crossings(&level);
    REQUIRE(ap_untangle(&level));
    after += count_crossings(&level);
    for (size_t i = 0; i < COUNT; i++) {
      CU_ASSERT(i % 5 || ap_distance(nodes[i].at, nodes[i].start) == 0);
      for (size_t k = 0; k < i; k++) {
        CU_ASSERT(ap_box_depth(ap_level_box(&nodes[i]), ap_level_box(&nodes[k])) <= 0);
      }
    }
    ap_arena_free(&level.arena);
    ap_index_free(&level.index);
    free(level.found.items);
  }
  CU_ASSERT(10 * after < 8 * before);
}

int main(void) {
  return RUN_TESTS(TEST(random_cells_match_sampling), TEST(degenerate_cells_match_sampling),
                   TEST(cells_of_many_sites_fill_the_frame),
                   TEST(no_overlap_is_left_and_groups_keep_to_themselves),
                   TEST(ranks_and_their_order_survive), TEST(least_squares_come_near_to_a_minimum),
                   TEST(neighbours_stay_neighbours_in_a_large_uneven_crowd),
                   TEST(a_heap_among_far_bodies_swells_into_a_compact_crowd),
                   TEST(untangling_saves_crossings_and_adds_no_overlap));
}
