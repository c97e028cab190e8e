/* Makes each allocation of each stage fail in turn. The linker sends the library's calls here. */
#include "check/defects.h"
#include "ends/stage.h"
#include "hubs.h"

#include "mend/stage.h"
#include "route/stage.h"
#include "scenes.h"
#include "support.h"
#include "tidy/tidy.h"

static long allocations_left = -1; /* negative: none fails */
static bool in_solver;             /* lp_solve's own allocations are spared: see lp.c */

static bool fails(void) {
  return !in_solver && allocations_left >= 0 && allocations_left-- == 0;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *items, size_t size);
void *__real_make_lp(int rows, int columns);
void __real_delete_lp(void *lp);

void *__wrap_malloc(size_t size) {
  return fails() ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size) {
  return fails() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *items, size_t size) {
  return fails() ? NULL : __real_realloc(items, size);
}

void *__wrap_make_lp(int rows, int columns) {
  in_solver = !fails();
  return in_solver ? __real_make_lp(rows, columns) : NULL;
}

void __wrap_delete_lp(void *lp) {
  __real_delete_lp(lp);
  in_solver = false;
}
/* NOLINTEND(bugprone-reserved-identifier) */

enum { BODIES = 20 };

static test_scene_t made;
static ap_body bodies[BODIES];
static ap_spring springs[BODIES];
static ap_layout layout = {bodies, BODIES, springs, BODIES, NULL, 0};

static void reset(void) {
  ap_random random = {1};
  make_scene(&made, (scene_recipe_t){12, 90, true, true, true, 1, 1}, 1);
  for (size_t i = 0; i < BODIES; i++) {
    bodies[i] = (ap_body){any_point(&random, 200), {50, 30}, i < 17, AP_NONE};
    springs[i] = (ap_spring){i, i / 2, 0};
  }
}

static double fingerprint(void) {
  double sum = 0;
  for (size_t i = 0; i < made.scene.arrow_count; i++) {
    sum += made.arrows[i].offset + made.arrows[i].tip.x;
  }
  for (size_t i = 0; i < made.scene.label_count; i++) {
    sum += ap_length(made.labels[i].box.min);
  }
  for (size_t i = 0; i < BODIES; i++) {
    sum += ap_length(bodies[i].centre);
  }
  return sum;
}

/* A stage either succeeds, or says that memory ran out and changes nothing. */
static void starve(ap_status (*stage)(void)) {
  size_t failures = 0;
  for (long survivors = 0, left = -1; left < 0; survivors += 1 + survivors / 200) {
    reset();
    double before = fingerprint();
    allocations_left = survivors;
    ap_status status = stage();
    left = allocations_left;
    allocations_left = -1;
    CU_ASSERT(status == AP_OK || (left < 0 && status == AP_NO_MEMORY && fingerprint() == before));
    CU_ASSERT(left < 0 || fingerprint() != before);
    failures += status != AP_OK;
  }
  CU_ASSERT(failures > 5);
}

static ap_status place_arrows(void) {
  ap_arrow_options options = ap_arrow_defaults();
  ap_arrow_result result;
  return ap_place_arrows(&made.scene, &options, &result);
}

static ap_status place_labels(void) {
  return ap_place_labels(&made.scene, &(ap_label_options){0});
}

static ap_status relax(void) {
  ap_relax_options options = ap_relax_defaults();
  return ap_relax(&layout, &options);
}

static ap_status insert(void) {
  ap_insert_options options = ap_insert_defaults();
  options.drawn = &made.scene;
  return ap_insert(&layout, &options);
}

static ap_status place_row(void) {
  size_t label = made.scene.label_count - 1;
  ap_leader leader;
  ap_row_outcome outcome;
  return ap_place_row(&made.scene, &label, 1, AP_RIGHT, &leader, &outcome);
}

static void every_stage_survives_every_failure(void) {
  starve(place_arrows);
  starve(place_labels);
  starve(relax);
  starve(insert);
  starve(place_row);
}

enum { SPOKES = 9 };

static ap_status spread_ends(ap_drawing *drawing) {
  ap_ends_result result;
  return ap_spread_ends(drawing, &(ap_ends_options){.margin = 1.5}, &result);
}

static ap_status route_edges(ap_drawing *drawing) {
  for (size_t i = 0; i < SPOKES; i++) {
    drawing->edges[i].needs_route = true;
  }
  return ap_route_edges(drawing, &(ap_route_options){0});
}

static ap_status tidy(ap_drawing *drawing) {
  for (size_t i = 0; i < SPOKES; i++) {
    drawing->scene.arrows[i].movable = drawing->labels[i].takes_leader = true;
    drawing->scene.arrows[i].max_slide = AP_NEAR_SLIDE;
  }
  ap_tidy_options options = ap_tidy_defaults();
  ap_tidy_result result;
  return ap_tidy_drawing(drawing, &options, ap_default_padding(), false, &result);
}

/* Spokes that name another tail than the one they leave are false. */
static ap_status mend_routes(ap_drawing *drawing) {
  drawing->scene.edges[0].tail = drawing->scene.edges[1].tail;
  ap_mend_result result;
  return ap_mend_routes(drawing, &(ap_mend_options){0}, &result);
}

static ap_status list_findings(ap_drawing *drawing) {
  ap_defect_counts counts;
  return ap_list_defects(drawing, AP_LIST_ALL, &counts, NULL, NULL);
}

/* Whatever fails, each edge keeps a route that ends at the hub, with its arrowhead. */
static void starve_hub(ap_status (*stage)(ap_drawing *), ap_routing routing) {
  size_t failures = 0;
  for (long survivors = 0, left = -1; left < 0; survivors += 1 + survivors / 200) {
    ap_drawing drawing;
    make_hub(&drawing, SPOKES, routing, 1);
    allocations_left = survivors;
    ap_status status = stage(&drawing);
    left = allocations_left;
    allocations_left = -1;
    CU_ASSERT(status == AP_OK || (left < 0 && status == AP_NO_MEMORY));
    REQUIRE(drawing.scene.arrow_count == SPOKES);
    for (size_t i = 0; i < SPOKES; i++) {
      REQUIRE(drawing.edges[i].curve_count == 1);
      ap_point tip = drawing.edges[i].curves[0].tips[AP_HEAD];
      CU_ASSERT(fabs(ap_box_depth(drawing.nodes[0].box, (ap_box){tip, tip})) < 1);
    }
    failures += status != AP_OK;
    ap_drawing_free(&drawing);
  }
  CU_ASSERT(failures > 5);
}

static void a_drawing_stays_whole_through_every_failure(void) {
  starve_hub(spread_ends, AP_SPLINES);
  starve_hub(spread_ends, AP_LINES);
  starve_hub(route_edges, AP_SPLINES);
  starve_hub(route_edges, AP_ORTHOGONAL);
  starve_hub(tidy, AP_SPLINES);
  starve_hub(mend_routes, AP_SPLINES);
  starve_hub(mend_routes, AP_ORTHOGONAL);
  starve_hub(list_findings, AP_SPLINES);
}

int main(void) {
  return RUN_TESTS(TEST(every_stage_survives_every_failure),
                   TEST(a_drawing_stays_whole_through_every_failure));
}
