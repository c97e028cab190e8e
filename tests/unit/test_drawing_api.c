/* The opaque drawing, through its public header alone. */
#include "arrowplace_drawing.h"
#include "support.h"

#include <math.h>
#include <string.h>

static long allocations_left = -1; /* negative: none fails */

static bool fails(void) {
  return allocations_left >= 0 && allocations_left-- == 0;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names */
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *items, size_t size);

void *__wrap_calloc(size_t count, size_t size) {
  return fails() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *items, size_t size) {
  return fails() ? NULL : __real_realloc(items, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

typedef struct {
  size_t count;
  ap_finding last;
} tally_t;

static void note(void *context, const ap_finding *finding) {
  tally_t *tally = context;
  tally->count++;
  tally->last = *finding;
}

static tally_t defects_of(ap_drawing *drawing) {
  tally_t tally = {0};
  REQUIRE(ap_find_defects(drawing, note, &tally) == AP_OK);
  return tally;
}

/* Three nodes in a row inside a cluster, and a labelled edge straight through the middle one. */
static ap_status describe_row(ap_drawing **drawing) {
  ap_drawing_def def = ap_drawing_defaults();
  ap_status status = ap_drawing_create(&def, drawing);
  ap_cluster cluster = {{{-100, -100}, {400, 100}}, AP_NONE, true, false};
  status = status == AP_OK ? ap_add_cluster(*drawing, &cluster, NULL) : status;
  for (int i = 0; status == AP_OK && i < 3; i++) {
    ap_node_def node = ap_node_defaults();
    node.centre.x = 150 * i;
    node.cluster = 0;
    status = ap_add_node(*drawing, &node, NULL);
  }
  ap_point controls[] = {{27, 0}, {100, 0}, {200, 0}, {263, 0}};
  ap_curve curve = {{controls, 4}, {{27, 0}, {273, 0}}, {false, true}};
  ap_edge_def edge = ap_edge_defaults();
  edge.head = 2;
  edge.curves = &curve;
  edge.curve_count = 1;
  status = status == AP_OK ? ap_add_edge(*drawing, &edge, NULL) : status;
  memset(controls, 0, sizeof controls); /* The drawing has its own copy. */
  ap_label_def text = ap_label_defaults();
  text.label.box = (ap_box){{60, -16}, {90, -2}};
  return status == AP_OK ? ap_add_label(*drawing, &text, NULL) : status;
}

static void a_false_route_is_listed_and_then_mended(void) {
  ap_drawing *drawing = NULL;
  REQUIRE(describe_row(&drawing) == AP_OK);
  tally_t before = defects_of(drawing);
  REQUIRE(before.count == 1);
  CU_ASSERT_PTR_NOT_NULL(strstr(before.last.rule, "node"));
  CU_ASSERT(before.last.subject.kind == AP_AN_EDGE && before.last.subject.number == 0);
  CU_ASSERT(before.last.other.kind == AP_A_NODE && before.last.other.number == 1);
  ap_run_options options = ap_run_defaults();
  ap_run_result result;
  CU_ASSERT_EQUAL(ap_run(drawing, &options, &result), AP_OK);
  CU_ASSERT(result.mended == 1 && result.false_left == 0);
  CU_ASSERT_EQUAL(defects_of(drawing).count, 0);
  size_t count = 0;
  const ap_curve *curve = ap_edge_curves(drawing, 0, &count);
  REQUIRE(count == 1);
  CU_ASSERT(curve->arrowed[AP_HEAD] && fabs(curve->tips[AP_HEAD].x - 300) < 28);
  CU_ASSERT(!ap_edge_curves(drawing, 1, &count) && count == 0);
  ap_drawing_destroy(drawing);
}

/* A fan of edges with no routes, which outgrows each array many times. */
static void edges_without_routes_get_them_and_their_arrowheads_are_parted(void) {
  enum { SPOKES = 9 };
  ap_drawing_def def = ap_drawing_defaults();
  ap_drawing *drawing = NULL;
  REQUIRE(ap_drawing_create(&def, &drawing) == AP_OK);
  for (size_t i = 0; i <= SPOKES; i++) {
    ap_node_def node = ap_node_defaults();
    node.size = (ap_point){24, 24};
    node.centre = i == 0 ? (ap_point){150, 0} : (ap_point){30 * (double)i, 300};
    size_t number = AP_NONE;
    REQUIRE(ap_add_node(drawing, &node, &number) == AP_OK && number == i);
    ap_edge_def edge = ap_edge_defaults();
    edge.tail = i;
    REQUIRE(i == 0 || ap_add_edge(drawing, &edge, NULL) == AP_OK);
  }
  ap_run_options only_routes = ap_run_defaults();
  for (int stage = AP_STAGE_MEND; stage < AP_STAGES; stage++) {
    only_routes.runs[stage] = false;
  }
  REQUIRE(ap_run(drawing, &only_routes, NULL) == AP_OK);
  CU_ASSERT_EQUAL(ap_drawing_scene(drawing)->arrow_count, SPOKES);
  size_t before = defects_of(drawing).count;
  ap_run_options options = ap_run_defaults();
  REQUIRE(ap_run(drawing, &options, NULL) == AP_OK);
  CU_ASSERT(4 * defects_of(drawing).count < before);
  ap_drawing_destroy(drawing);
}

static void bad_definitions_are_refused_and_change_nothing(void) {
  ap_drawing *drawing = NULL;
  REQUIRE(describe_row(&drawing) == AP_OK);
  ap_node_def nodes[] = {ap_node_defaults(), ap_node_defaults(), ap_node_defaults()};
  nodes[0].centre.x = NAN;
  nodes[1].size.y = -1;
  nodes[2].cluster = 1;
  ap_point three[3] = {{0, 0}};
  ap_edge_def edges[] = {ap_edge_defaults(), ap_edge_defaults(), ap_edge_defaults()};
  edges[0].head = 3;
  edges[1].at = 2;
  edges[2].curves = &(ap_curve){.controls = {three, 3}};
  edges[2].curve_count = 1;
  for (size_t i = 0; i < 3; i++) {
    CU_ASSERT_EQUAL(ap_add_node(drawing, &nodes[i], NULL), AP_INVALID);
    CU_ASSERT_EQUAL(ap_add_edge(drawing, &edges[i], NULL), AP_INVALID);
  }
  ap_label_def text = ap_label_defaults();
  text.label.owner = 1;
  CU_ASSERT_EQUAL(ap_add_label(drawing, &text, NULL), AP_INVALID);
  CU_ASSERT_EQUAL(ap_add_cluster(drawing, &(ap_cluster){.parent = 1}, NULL), AP_INVALID);
  const ap_scene *scene = ap_drawing_scene(drawing);
  CU_ASSERT(scene->node_count == 3 && scene->edge_count == 1 && scene->label_count == 1 &&
            scene->cluster_count == 1);
  ap_run_options options = ap_run_defaults();
  options.padding = NAN;
  CU_ASSERT_EQUAL(ap_run(drawing, &options, NULL), AP_INVALID);
  CU_ASSERT_EQUAL(defects_of(drawing).count, 1);
  ap_node_def late = ap_node_defaults();
  CU_ASSERT_EQUAL(ap_add_node(drawing, &late, NULL), AP_INVALID);
  ap_drawing_destroy(drawing);
}

static void an_empty_drawing_runs(void) {
  ap_drawing_def def = ap_drawing_defaults();
  ap_drawing *drawing = NULL;
  REQUIRE(ap_drawing_create(&def, &drawing) == AP_OK);
  ap_run_options options = ap_run_defaults();
  CU_ASSERT_EQUAL(ap_run(drawing, &options, NULL), AP_OK);
  CU_ASSERT_EQUAL(defects_of(drawing).count, 0);
  ap_drawing_destroy(drawing);
}

static void each_allocation_may_fail(void) {
  size_t failures = 0;
  for (long spared = 0;; spared++) {
    ap_drawing *drawing = NULL;
    ap_run_options options = ap_run_defaults();
    allocations_left = spared;
    ap_status built = describe_row(&drawing);
    ap_status status = built == AP_OK ? ap_run(drawing, &options, NULL) : built;
    bool failed = allocations_left < 0;
    allocations_left = -1;
    CU_ASSERT(status == AP_OK || (failed && status == AP_NO_MEMORY));
    CU_ASSERT(built != AP_OK || ap_drawing_scene(drawing)->edges[0].piece_count == 1);
    failures += status != AP_OK;
    ap_drawing_destroy(drawing);
    if (!failed) {
      break;
    }
  }
  CU_ASSERT(failures > 10);
}

int main(void) {
  return RUN_TESTS(TEST(a_false_route_is_listed_and_then_mended),
                   TEST(edges_without_routes_get_them_and_their_arrowheads_are_parted),
                   TEST(bad_definitions_are_refused_and_change_nothing),
                   TEST(an_empty_drawing_runs), TEST(each_allocation_may_fail));
}
