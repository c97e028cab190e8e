/* The orthogonal router on seeded drawings. The linker sends the library's allocations here. */
#include "check/routes.h"
#include "geometry/curve.h"
#include "route/orthogonal/buses.h"
#include "route/orthogonal/search.h"
#include "route/orthogonal/sides.h"
#include "route/orthogonal/stage.h"
#include "support.h"

#include <string.h>

static long allocations_left = -1; /* negative: none fails */

static bool fails(void) {
  return allocations_left >= 0 && allocations_left-- == 0;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *items, size_t size);

void *__wrap_malloc(size_t size) {
  return fails() ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size) {
  return fails() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *items, size_t size) {
  return fails() ? NULL : __real_realloc(items, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

enum { SEEDS = 25, MOST = 64 };

typedef struct {
  size_t side, edges; /* the nodes stand in a square of cells */
  double gap;         /* between cells; they overlap if it is negative */
  bool dressed;       /* with ports, groups, labels and a cluster */
  double radius;
} recipe_t;

static void *keep(ap_drawing *drawing, size_t count, size_t size) {
  void *kept = ap_arena_new(&drawing->arena, count, size);
  REQUIRE(kept);
  return kept;
}

static ap_drawing blank_drawing(void) {
  ap_drawing drawing = {.routing = AP_ORTHOGONAL, .scene.frame = {{0, 0}, {1, 1}}};
  drawing.scene.nodes = keep(&drawing, MOST, sizeof(ap_node));
  drawing.nodes = keep(&drawing, MOST, sizeof(ap_node_detail));
  drawing.scene.edges = keep(&drawing, MOST, sizeof(ap_edge));
  drawing.edges = keep(&drawing, MOST, sizeof(ap_edge_detail));
  drawing.scene.labels = keep(&drawing, MOST, sizeof(ap_label));
  drawing.labels = keep(&drawing, MOST, sizeof(ap_label_detail));
  drawing.scene.clusters = keep(&drawing, 1, sizeof(ap_cluster));
  drawing.clusters = keep(&drawing, 1, sizeof(ap_cluster_detail));
  return drawing;
}

static void add_box(ap_drawing *drawing, ap_box box) {
  ap_point *corners = keep(drawing, 4, sizeof *corners);
  ap_box_corners(box, corners);
  drawing->scene.nodes[drawing->scene.node_count] = (ap_node){ap_box_centre(box), {corners, 4}, 1};
  drawing->nodes[drawing->scene.node_count++] =
      (ap_node_detail){box, {corners, 4}, ap_box_empty(), AP_NONE, AP_ALL_LAYERS, false, false};
}

static ap_edge_detail *join(ap_drawing *drawing, size_t tail, size_t head) {
  static const ap_point triangle[] = {{0, 0}, {-10, 3.5}, {-10, -3.5}};
  ap_edge_detail *edge = &drawing->edges[drawing->scene.edge_count];
  drawing->scene.edges[drawing->scene.edge_count++] = (ap_edge){tail, head, NULL, 0, 1};
  *edge = (ap_edge_detail){.layers = AP_ALL_LAYERS, .visible = true, .needs_route = true};
  edge->ends[AP_TAIL] = edge->ends[AP_HEAD] =
      (ap_edge_end){.cluster = AP_NONE, .arrow = AP_NONE, .clipped = true};
  edge->ends[AP_HEAD].glyph = (ap_path){triangle, 3};
  return edge;
}

static void dress(ap_drawing *drawing, ap_random *random) {
  drawing->scene.clusters[0] =
      (ap_cluster){ap_box_grown(drawing->nodes[1].box, 8), AP_NONE, true, false};
  drawing->clusters[0].layers = AP_ALL_LAYERS;
  drawing->nodes[1].cluster = drawing->scene.cluster_count++;
  for (size_t i = 0; i < drawing->scene.edge_count; i++) {
    ap_edge_end *end = &drawing->edges[i].ends[ap_random_below(random, AP_ENDS)];
    ap_port *port = keep(drawing, 1, sizeof *port);
    *port = (ap_port){.has_compass = true,
                      .compass = (ap_compass)ap_random_below(random, AP_COMPASS_POINTS)};
    end->port = i % 3 == 0 ? port : NULL;
    end->group = i % 3 == 1;
    if (i % 4 == 0) {
      drawing->labels[drawing->scene.label_count].layers = AP_ALL_LAYERS;
      drawing->scene.labels[drawing->scene.label_count++] =
          (ap_label){.kind = i % 8 ? AP_LABEL_HEAD : AP_LABEL_EDGE,
                     .owner = i,
                     .box = {{0, 0}, {40, 12}},
                     .movable = true};
    }
  }
}

static ap_drawing make_drawing(recipe_t recipe, uint64_t seed) {
  ap_random random = {seed};
  ap_drawing drawing = blank_drawing();
  drawing.flow = seed % 5 ? ap_toward_side((ap_direction)(seed % 5 - 1)) : (ap_point){0, 0};
  size_t nodes = recipe.side * recipe.side;
  for (size_t i = 0; i < nodes; i++) {
    size_t row = i / recipe.side;
    ap_point cell = ap_scale((ap_point){(double)(i % recipe.side), (double)row}, 80 + recipe.gap);
    ap_point low = {ap_random_between(&random, 0, 25), ap_random_between(&random, 0, 25)};
    ap_point high = {ap_random_between(&random, 55, 80), ap_random_between(&random, 55, 80)};
    add_box(&drawing, ap_box_moved((ap_box){low, high}, cell));
  }
  for (size_t i = 0; i < recipe.edges; i++) {
    size_t tail = ap_random_below(&random, nodes);
    join(&drawing, tail, ap_random_below(&random, nodes))->corner_radius = recipe.radius;
  }
  if (recipe.dressed) {
    dress(&drawing, &random);
  }
  return drawing;
}

static void route(ap_drawing *drawing) {
  REQUIRE(ap_route_orthogonally(drawing, NULL, (ap_progress){0}));
}

static size_t segment_count(const ap_drawing *drawing, size_t edge) {
  return drawing->edges[edge].curves[0].controls.count / 3;
}

/* The corners of a route, from tip to tip. */
static ap_point corner(const ap_drawing *drawing, size_t edge, size_t number) {
  const ap_curve *curve = &drawing->edges[edge].curves[0];
  return number == segment_count(drawing, edge) ? curve->tips[AP_HEAD]
                                                : curve->controls.points[3 * number];
}

static bool is_whole(const ap_drawing *drawing, size_t edge) {
  const ap_edge *line = &drawing->scene.edges[edge];
  bool ok = !drawing->edges[edge].needs_route && drawing->edges[edge].curve_count == 1;
  for (size_t i = 1; ok && i < line->pieces[0].count; i++) {
    ap_point step = ap_sub(line->pieces[0].points[i], line->pieces[0].points[i - 1]);
    ok = ap_min(fabs(step.x), fabs(step.y)) < 1e-6;
  }
  for (int end = AP_TAIL; ok && end < AP_ENDS; end++) {
    ap_point tip = drawing->edges[edge].curves[0].tips[end];
    ok = fabs(ap_box_depth(drawing->nodes[end ? line->head : line->tail].box, (ap_box){tip, tip})) <
         1e-6;
  }
  return ok;
}

static void routes_are_whole_even_where_nodes_overlap(void) {
  for (uint64_t seed = 0; seed < SEEDS; seed++) {
    ap_drawing drawing = make_drawing((recipe_t){4, 30, -80 + 4 * (double)seed, true, 0}, seed);
    route(&drawing);
    for (size_t i = 0; i < drawing.scene.edge_count; i++) {
      CU_ASSERT(is_whole(&drawing, i));
    }
    ap_drawing_free(&drawing);
  }
}

static void routes_are_true_and_clear(void) {
  size_t unclear = 0;
  for (uint64_t seed = 0; seed < SEEDS; seed++) {
    ap_drawing drawing = make_drawing((recipe_t){5, 36, 40, seed % 2, 0}, seed);
    route(&drawing);
    ap_route_counts counts;
    REQUIRE(ap_list_route_defects(&drawing, &counts, NULL, NULL) == AP_OK);
    CU_ASSERT_EQUAL(counts.false_routes, 0);
    unclear += counts.unclear_routes;
    ap_drawing_free(&drawing);
  }
  CU_ASSERT_EQUAL(unclear, 0);
}

static void segments_hold_their_arrowheads_and_rounded_corners(void) {
  for (uint64_t seed = 0; seed < SEEDS; seed++) {
    double radius = seed % 2 ? 6 : 0;
    ap_drawing drawing = make_drawing((recipe_t){4, 14, 70, false, radius}, seed);
    route(&drawing);
    for (size_t edge = 0; edge < drawing.scene.edge_count; edge++) {
      size_t count = segment_count(&drawing, edge);
      for (size_t i = 0; count > 1 && i < count; i++) {
        double least = i + 1 == count ? 10 + radius : i == 0 ? 2 + radius : ap_max(4, 2 * radius);
        CU_ASSERT(ap_distance(corner(&drawing, edge, i), corner(&drawing, edge, i + 1)) >
                  least - 0.01);
      }
    }
    ap_drawing_free(&drawing);
  }
}

static bool have_equal_routes(const ap_edge_detail *a, const ap_edge_detail *b) {
  ap_path first = a->curves[0].controls;
  ap_path second = b->curves[0].controls;
  bool equal = first.count == second.count;
  for (size_t i = 0; equal && i < first.count; i++) {
    equal = ap_distance(first.points[i], second.points[i]) == 0;
  }
  return equal;
}

/* Parallel edges are added one at a time, each beside those that are there. */
static void kept_routes_stay_and_new_ones_keep_off_them(void) {
  for (uint64_t seed = 0; seed < (uint64_t)4 * SEEDS; seed++) {
    ap_drawing drawing = make_drawing((recipe_t){3, 1, 50, false, 0}, seed);
    route(&drawing);
    const ap_edge first = drawing.scene.edges[0];
    const ap_edge_detail kept = drawing.edges[0];
    for (int i = 0; i < 3; i++) {
      join(&drawing, i % 2 ? first.tail : first.head, i % 2 ? first.head : first.tail);
      route(&drawing);
    }
    ap_route_counts counts;
    REQUIRE(ap_list_route_defects(&drawing, &counts, NULL, NULL) == AP_OK);
    CU_ASSERT(counts.false_routes + counts.unclear_routes == 0);
    CU_ASSERT(have_equal_routes(&kept, &drawing.edges[0]));
    ap_drawing_free(&drawing);
  }
}

/* The only way out of the tail's pen is a slit, far from both ends and narrower than margins. */
static void a_way_is_found_if_there_is_one(void) {
  for (int open = 0; open < 2; open++) {
    ap_drawing drawing = blank_drawing();
    const ap_box boxes[] = {{{0, 0}, {40, 30}},          {{200, 0}, {240, 30}},
                            {{100, -100}, {120, 100}},   {{-900, 100}, {120, 120}},
                            {{-900, -120}, {120, -100}}, {{-900, -100}, {-880, open ? 96 : 101}}};
    for (size_t i = 0; i < sizeof boxes / sizeof *boxes; i++) {
      add_box(&drawing, boxes[i]);
    }
    join(&drawing, 0, 1);
    route(&drawing);
    ap_route_counts counts;
    REQUIRE(ap_list_route_defects(&drawing, &counts, NULL, NULL) == AP_OK);
    CU_ASSERT(is_whole(&drawing, 0) && counts.false_routes == (open ? 0 : 1));
    ap_drawing_free(&drawing);
  }
}

/* Lowers the costs of arriving along the axis, by one segment from every point to every other. */
static bool relax(const ap_ortho_grid *grid, int axis, double *arrivals[AP_ORTHO_AXES]) {
  bool gained = false;
  size_t stride = grid->stride[axis];
  for (size_t line = 0; line < grid->lines[!axis].count; line++) {
    size_t start = line * grid->stride[!axis];
    size_t end = start + stride * grid->lines[axis].count;
    for (size_t low = start; low < end; low += stride) {
      double cost = AP_ORTHO_BEND_COST;
      for (size_t high = low + stride; high < end; high += stride) {
        cost += grid->costs[axis].items[high - stride];
        gained |= arrivals[!axis][low] + cost < arrivals[axis][high] ||
                  arrivals[!axis][high] + cost < arrivals[axis][low];
        arrivals[axis][high] = ap_min(arrivals[axis][high], arrivals[!axis][low] + cost);
        arrivals[axis][low] = ap_min(arrivals[axis][low], arrivals[!axis][high] + cost);
      }
    }
  }
  return gained;
}

/* The least cost of a route with a bend, on the search's grid and between its rays. */
static double cheapest_bent_route(const ap_ortho_search *search) {
  size_t points = search->grid.lines[0].count * search->grid.lines[1].count;
  double *all = ap_new(2 * points, sizeof *all);
  REQUIRE(all);
  double *arrivals[AP_ORTHO_AXES] = {all, all + points};
  for (size_t i = 0; i < 2 * points; i++) {
    all[i] = INFINITY;
  }
  for (size_t i = 0; i < search->rays[AP_TAIL].count; i++) {
    const ap_ortho_ray *ray = &search->rays[AP_TAIL].items[i];
    arrivals[ap_side_axis(ray->side)][ray->point] = ray->cost;
  }
  for (int axis = 0, idle = 0; idle < 2; axis = !axis) {
    idle = relax(&search->grid, axis, arrivals) ? 0 : idle + 1;
  }
  double least = INFINITY;
  for (size_t i = 0; i < search->rays[AP_HEAD].count; i++) {
    const ap_ortho_ray *ray = &search->rays[AP_HEAD].items[i];
    least = ap_min(least,
                   arrivals[!ap_side_axis(ray->side)][ray->point] + AP_ORTHO_BEND_COST + ray->cost);
  }
  free(all);
  return least;
}

static void the_search_finds_the_cheapest_route_on_its_grid(void) {
  for (uint64_t seed = 0; seed < SEEDS / 2; seed++) {
    ap_drawing drawing = make_drawing((recipe_t){4, 16, 30, seed % 2, 0}, seed);
    ap_ortho_router router;
    ap_ortho_search search = {.most_points = 4000};
    REQUIRE(ap_ortho_start(&router, &drawing));
    ap_ortho_open_sides(&router);
    REQUIRE(ap_ortho_join_ends(&router));
    for (uint32_t i = 0; i < router.routes.count; i++) {
      ap_ortho_route *found = &router.routes.items[i];
      REQUIRE(ap_ortho_find_route(&search, &router, found) && ap_ortho_lay(&router, i));
      double excess = found->cost / cheapest_bent_route(&search) - 1;
      CU_ASSERT(excess < 1e-4 && (excess > -1e-4 || ap_segment_count(found) == 1));
    }
    ap_ortho_free_search(&search);
    ap_ortho_free(&router);
    ap_drawing_free(&drawing);
  }
}

/* Obstacles beyond the window are not charged for, so no line may lie there. */
static void a_coarse_grid_stays_within_its_window(void) {
  for (uint64_t seed = 0; seed < SEEDS; seed++) {
    ap_drawing drawing = make_drawing((recipe_t){7, 1, 5, false, 0}, seed);
    ap_ortho_router router;
    ap_ortho_grid grid = {0};
    REQUIRE(ap_ortho_start(&router, &drawing));
    ap_ortho_open_sides(&router);
    const ap_ortho_route *only = router.routes.items;
    for (int margin = 20; margin < 100; margin += 5) {
      ap_box window =
          ap_box_grown(ap_box_union(only->ends[AP_TAIL].box, only->ends[AP_HEAD].box), margin);
      REQUIRE(ap_ortho_build_grid(&grid, &router, only, (ap_ortho_scope){window, 100, false}));
      CU_ASSERT(ap_box_holds(window, ap_ortho_grid_bounds(&grid)));
    }
    ap_ortho_free_grid(&grid);
    ap_ortho_free(&router);
    ap_drawing_free(&drawing);
  }
}

/* A run in which no allocation fails also shows that equal drawings get equal routes. */
static void each_failed_allocation_is_reported(void) {
  const recipe_t recipe = {2, 9, 25, true, 0};
  ap_drawing wanted = make_drawing(recipe, 3);
  route(&wanted);
  size_t failures = 0;
  for (long survivors = 0, left = -1; left < 0; survivors++) {
    ap_drawing drawing = make_drawing(recipe, 3);
    allocations_left = survivors;
    bool ok = ap_route_orthogonally(&drawing, NULL, (ap_progress){0});
    left = allocations_left;
    allocations_left = -1;
    CU_ASSERT(ok || left < 0);
    for (size_t i = 0; i < recipe.edges; i++) {
      CU_ASSERT(ok ? have_equal_routes(&drawing.edges[i], &wanted.edges[i])
                   : drawing.edges[i].needs_route || drawing.edges[i].curve_count == 1);
    }
    failures += !ok;
    ap_drawing_free(&drawing);
  }
  CU_ASSERT(failures > 100);
  ap_drawing_free(&wanted);
}

int main(void) {
  return RUN_TESTS(
      TEST(routes_are_whole_even_where_nodes_overlap), TEST(routes_are_true_and_clear),
      TEST(segments_hold_their_arrowheads_and_rounded_corners),
      TEST(kept_routes_stay_and_new_ones_keep_off_them), TEST(a_way_is_found_if_there_is_one),
      TEST(the_search_finds_the_cheapest_route_on_its_grid),
      TEST(a_coarse_grid_stays_within_its_window), TEST(each_failed_allocation_is_reported));
}
