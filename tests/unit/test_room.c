/* Making room: the stretch of the plane, and the whole stage through the public interface. */
#include "room/stretch.h"
#include "support.h"

static long allocations_left = -1; /* negative: none fails */

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names */
void *__real_calloc(size_t count, size_t size);

void *__wrap_calloc(size_t count, size_t size) {
  return allocations_left >= 0 && allocations_left-- == 0 ? NULL : __real_calloc(count, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

enum { COLUMNS = 9, OPENINGS = 6, EXTENT = 500 };

/* Two rows of boxes. The upper ones have `fan` edges each to the lower ones. */
static ap_drawing *two_rows(ap_drawing_def def, ap_point step, size_t fan) {
  ap_drawing *drawing = NULL;
  REQUIRE(ap_drawing_create(&def, &drawing) == AP_OK);
  for (size_t row = 0; row < 2; row++) {
    for (size_t column = 0; column < COLUMNS; column++) {
      ap_node_def node = ap_node_defaults();
      node.centre = (ap_point){step.x * (double)column, -step.y * (double)row};
      node.size = (ap_point){40, 20};
      node.pinned = def.routing == AP_LINES && row + column == 0;
      REQUIRE(ap_add_node(drawing, &node, NULL) == AP_OK);
    }
  }
  for (size_t i = 0; i < COLUMNS * fan; i++) {
    ap_edge_def edge = ap_edge_defaults();
    edge.tail = i % COLUMNS;
    edge.head = COLUMNS + (i + i / COLUMNS) % COLUMNS;
    REQUIRE(ap_add_edge(drawing, &edge, NULL) == AP_OK);
  }
  return drawing;
}

static ap_drawing *heap(void) {
  ap_drawing_def def = ap_drawing_defaults();
  def.routing = AP_LINES;
  return two_rows(def, (ap_point){30, 15}, 2);
}

static ap_drawing *tangle(void) {
  ap_drawing_def def = ap_drawing_defaults();
  def.flow = (ap_point){0, -1};
  return two_rows(def, (ap_point){70, 44}, COLUMNS);
}

static void count(void *context, const ap_finding *finding) {
  (void)finding;
  ++*(size_t *)context;
}

static size_t defects_after(ap_drawing *drawing, bool readable) {
  ap_run_options options = ap_run_defaults();
  options.readable = options.style_is_open = readable;
  size_t defects = 0;
  REQUIRE(ap_run(drawing, &options, NULL) == AP_OK);
  REQUIRE(ap_find_defects(drawing, count, &defects) == AP_OK);
  return defects;
}

/* The strips have whole ends, so summing the fastest growth over each unit is exact. */
static void a_stretch_is_the_sum_of_the_fastest_growth(void) {
  for (uint64_t seed = 0; seed < 50; seed++) {
    ap_random random = {seed};
    ap_plane_stretch stretch = {0};
    double growth[EXTENT] = {0};
    for (int i = 0; i < OPENINGS; i++) {
      size_t from = ap_random_below(&random, EXTENT - 1);
      size_t to = from + 1 + ap_random_below(&random, EXTENT - 1 - from);
      double extra = ap_random_between(&random, 1, 80);
      REQUIRE(ap_add_opening(&stretch, AP_X, (ap_interval){(double)from, (double)to}, extra));
      for (size_t x = from; x < to; x++) {
        growth[x] = ap_max(growth[x], extra / (double)(to - from));
      }
    }
    ap_drawing *drawing = two_rows(ap_drawing_defaults(), (ap_point){60, 50}, 0);
    REQUIRE(ap_stretch_drawing(drawing, &stretch, false));
    double shift = 0;
    for (size_t x = 0; x < EXTENT; shift += growth[x++]) {
      CU_ASSERT_DOUBLE_EQUAL(ap_stretched(&stretch, (ap_point){(double)x, 0}).x - shift, (double)x,
                             1e-9);
      if (x % 60 == 0) {
        CU_ASSERT_DOUBLE_EQUAL(drawing->scene.nodes[x / 60].centre.x - shift, (double)x, 1e-9);
        CU_ASSERT_DOUBLE_EQUAL(ap_box_size(drawing->nodes[x / 60].box).x, 40, 1e-9);
      }
    }
    ap_plane_stretch_free(&stretch);
    ap_drawing_destroy(drawing);
  }
}

static void a_heap_and_a_tangle_become_clean(void) {
  for (int i = 0; i < 4; i++) {
    ap_drawing *drawing = i < 2 ? heap() : tangle();
    bool readable = i % 2;
    CU_ASSERT_EQUAL(defects_after(drawing, readable) == 0, readable);
    CU_ASSERT(i >= 2 || ap_length(drawing->scene.nodes[0].centre) == 0);
    CU_ASSERT_EQUAL(drawing->routing == AP_ORTHOGONAL, i == 3);
    ap_drawing_destroy(drawing);
  }
}

/* There are thousands, so the later ones are sampled. lp_solve does not survive a failed one. */
static void an_allocation_may_fail(void) {
  ap_run_options options = ap_run_defaults();
  options.readable = options.style_is_open = true;
  options.arrows.exact = false;
  for (int kind = 0; kind < 2; kind++) {
    size_t failures = 0;
    for (long spared = 0, failed = 1; failed; spared += 1 + spared / 3) {
      ap_drawing *drawing = kind ? heap() : tangle();
      allocations_left = spared;
      ap_status status = ap_run(drawing, &options, NULL);
      failed = allocations_left < 0;
      allocations_left = -1;
      failures += status != AP_OK;
      CU_ASSERT(status == AP_OK || (failed && status == AP_NO_MEMORY));
      for (size_t i = 0; i < drawing->scene.edge_count; i++) {
        CU_ASSERT_EQUAL(drawing->scene.edges[i].piece_count, 1);
      }
      ap_drawing_destroy(drawing);
    }
    CU_ASSERT(failures > 10);
  }
}

int main(void) {
  return RUN_TESTS(TEST(a_stretch_is_the_sum_of_the_fastest_growth),
                   TEST(a_heap_and_a_tangle_become_clean), TEST(an_allocation_may_fail));
}
