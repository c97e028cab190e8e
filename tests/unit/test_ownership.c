/* How labels are measured against their owners and rivals, beside brute force. */
#include "check/defects.h"
#include "check/labels/measure.h"
#include "scenes.h"
#include "support.h"

static ap_box any_box(ap_random *random, double size) {
  ap_point centre = any_point(random, size);
  return ap_box_around(centre, ap_add(any_point(random, 25), (ap_point){2, 2}));
}

static double distance_from_line(ap_box box, ap_path line) {
  double least = INFINITY;
  for (size_t i = 0; i + 1 < line.count; i++) {
    least = ap_min(least, ap_box_distance(box, (ap_path){line.points + i, 2}));
  }
  return least;
}

static void make_labelled(test_scene_t *made, uint64_t seed) {
  make_scene(made, (scene_recipe_t){2 + seed % 9, 60 + (double)seed, seed % 2, false, true, 1, 1},
             seed);
}

/* The distance from the label's owner, and from the nearest rival. */
static void measure(const ap_scene *scene, const ap_label *label, double distances[2]) {
  bool of_node = label->kind == AP_LABEL_NODE;
  distances[0] = distances[1] = INFINITY;
  for (size_t i = 0; i < (of_node ? scene->node_count : scene->edge_count); i++) {
    double distance = of_node ? ap_box_distance(label->box, scene->nodes[i].outline)
                              : distance_from_line(label->box, scene->edges[i].pieces[0]);
    distances[i != label->owner] = ap_min(distances[i != label->owner], distance);
  }
}

/* By how many points the label is misread; negative if it is not. */
static double excess(const ap_scene *scene, size_t label) {
  double distances[2];
  measure(scene, &scene->labels[label], distances);
  return ap_max(distances[0] - AP_LABEL_REACH, distances[0] - AP_PLAINLY_NEARER - distances[1]);
}

static void flag_misread(void *context, const ap_defect *defect) {
  ((bool *)context)[defect->subject.index] |= defect->kind == AP_LABEL_MISREAD;
}

static void misread_labels_match_brute_force(void) {
  static test_scene_t made;
  size_t total = 0;
  for (uint64_t seed = 0; seed < 200; seed++) {
    ap_random random = {seed};
    make_labelled(&made, seed);
    for (size_t i = 0; i < made.scene.label_count; i++) {
      made.labels[i].box =
          ap_box_moved(made.labels[i].box, ap_sub(any_point(&random, 60), (ap_point){40, 35}));
    }
    bool flags[MAX_EDGES + 3] = {0};
    ap_defect_counts counts;
    ap_drawing drawing = ap_drawing_of(&made.scene);
    REQUIRE(ap_list_defects(&drawing, AP_LIST_LABELS, &counts, flag_misread, flags) == AP_OK);
    for (size_t i = 0; i < made.scene.label_count; i++) {
      double by = excess(&made.scene, i);
      CU_ASSERT(flags[i] == (by > 0) || fabs(by) < AP_FLATNESS);
    }
    total += counts.of[AP_LABEL_MISREAD];
  }
  CU_ASSERT(total > 200);
}

static void a_box_is_blocked_just_where_measuring_finds_hits(void) {
  static test_scene_t made;
  size_t clear = 0;
  for (uint64_t seed = 0; seed < 60; seed++) {
    ap_random random = {seed};
    make_labelled(&made, seed);
    made.edges[0].pen = 1 + (double)(seed % 30);
    ap_drawing drawing = ap_drawing_of(&made.scene);
    ap_label_index nearby;
    REQUIRE(ap_label_index_init(&nearby, &drawing, ap_default_padding(), false) == AP_OK);
    for (size_t trial = 0; trial < 100; trial++) {
      ap_box box = any_box(&random, 60 + (double)seed);
      ap_label_measure measure = ap_measure_label(&nearby, 0, box, 0);
      ap_label_limits limits = {.most_hits = trial % 3};
      CU_ASSERT_EQUAL(ap_is_blocked(&nearby, 0, box, limits),
                      ap_hit_count(&measure) > limits.most_hits);
      clear += ap_hit_count(&measure) == 0;
    }
    ap_label_index_free(&nearby);
    ap_free_ink(&drawing);
  }
  CU_ASSERT(clear > 500 && clear < 5500);
}

static void no_label_is_moved_to_where_it_is_misread(void) {
  static test_scene_t made;
  size_t moved = 0;
  for (uint64_t seed = 0; seed < 120; seed++) {
    ap_box given[MAX_EDGES + 3];
    make_labelled(&made, seed);
    size_t count = made.scene.label_count;
    for (size_t i = 0; i < count; i++) {
      given[i] = made.labels[i].box;
    }
    REQUIRE(ap_place_labels(&made.scene,
                            &(ap_label_options){.objective = (ap_label_objective)(seed / 2 % 2)}) ==
            AP_OK);
    for (size_t i = 0; i < count; i++) {
      bool stayed = ap_distance(given[i].min, made.labels[i].box.min) == 0;
      CU_ASSERT(stayed || excess(&made.scene, i) < 0);
      moved += !stayed;
    }
  }
  CU_ASSERT(moved > 500);
}

static void a_stranded_label_is_pulled_in(void) {
  const ap_point square[] = {{-9, -9}, {9, -9}, {9, 9}, {-9, 9}};
  ap_node node = {{0, 0}, {square, 4}, 1};
  ap_label label = {.box = {{200, 0}, {240, 12}}, .movable = true};
  ap_scene scene = {.nodes = &node,
                    .node_count = 1,
                    .labels = &label,
                    .label_count = 1,
                    .frame = {{-9, -9}, {240, 12}}};
  REQUIRE(ap_place_labels(&scene, &(ap_label_options){0}) == AP_OK);
  CU_ASSERT_DOUBLE_EQUAL(label.box.min.x, 9 + 0.5 + AP_DEFAULT_PADDING, 0.01);
}

/* The stage and the report measure in different ways, and must agree. */
static void the_stage_sees_the_collisions_that_the_report_counts(void) {
  static test_scene_t made;
  size_t total = 0;
  size_t differing = 0;
  for (uint64_t seed = 0; seed < 200; seed++) {
    make_labelled(&made, seed);
    ap_drawing drawing = ap_drawing_of(&made.scene);
    ap_label_index nearby;
    ap_collision_counts counts;
    REQUIRE(ap_label_index_init(&nearby, &drawing, ap_default_padding(), false) == AP_OK);
    REQUIRE(ap_find_collisions(&made.scene, &counts, NULL, NULL) == AP_OK);
    size_t hits[AP_THING_KINDS] = {0};
    for (size_t i = 0; i < made.scene.label_count; i++) {
      ap_label_measure found = ap_measure_label(&nearby, i, made.labels[i].box, 0);
      for (int kind = 0; kind < AP_THING_KINDS; kind++) {
        hits[kind] += found.hits[kind];
      }
    }
    differing += hits[AP_OF_EDGE] != counts.of[AP_LABEL_ON_EDGE] ||
                 hits[AP_OF_NODE] != counts.of[AP_LABEL_ON_NODE] ||
                 hits[AP_OF_ARROW] != counts.of[AP_LABEL_ON_ARROW] ||
                 hits[AP_OF_LABEL] != 2 * counts.of[AP_LABEL_ON_LABEL];
    total += hits[AP_OF_EDGE];
    ap_label_index_free(&nearby);
    ap_free_ink(&drawing);
  }
  CU_ASSERT(total > 500 && differing == 0);
}

int main(void) {
  return RUN_TESTS(TEST(misread_labels_match_brute_force),
                   TEST(a_box_is_blocked_just_where_measuring_finds_hits),
                   TEST(no_label_is_moved_to_where_it_is_misread),
                   TEST(a_stranded_label_is_pulled_in),
                   TEST(the_stage_sees_the_collisions_that_the_report_counts));
}
