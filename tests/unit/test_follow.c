/* Hops against brute force, on straight lines. */
#include "follow/crossings.h"
#include "follow/strokes.h"
#include "geometry/curve.h"
#include "support.h"

static ap_drawing *empty_drawing(void) {
  ap_drawing_def def = ap_drawing_defaults();
  ap_drawing *drawing = NULL;
  REQUIRE(ap_drawing_create(&def, &drawing) == AP_OK);
  return drawing;
}

static void add_line(ap_drawing *drawing, ap_point from, ap_point to) {
  ap_edge_def edge = ap_edge_defaults();
  ap_node_def node = ap_node_defaults();
  node.visible = false;
  node.centre = from;
  REQUIRE(ap_add_node(drawing, &node, &edge.tail) == AP_OK);
  node.centre = to;
  REQUIRE(ap_add_node(drawing, &node, &edge.head) == AP_OK);
  ap_point controls[] = {from, ap_lerp(from, to, 1.0 / 3), ap_lerp(from, to, 2.0 / 3), to};
  edge.curves = &(ap_curve){.controls = {controls, 4}, .tips = {from, to}};
  edge.curve_count = 1;
  REQUIRE(ap_add_edge(drawing, &edge, NULL) == AP_OK);
}

static size_t count_hops_over(const ap_crossings *crossings, size_t edge, ap_point point) {
  size_t count = 0;
  for (size_t i = 0; i < crossings->hops.count; i++) {
    const ap_hop *hop = &crossings->hops.items[i];
    double along = 0;
    count += hop->edge == edge &&
             ap_path_distance((ap_path){(ap_point[]){hop->from, hop->to}, 2}, point, &along) < 1e-6;
  }
  return count;
}

static void the_flatter_line_hops_once_at_each_crossing(void) {
  enum { LINES = 25 };
  size_t checked = 0;
  for (uint64_t seed = 0; seed < 40; seed++) {
    ap_random random = {seed};
    ap_drawing *drawing = empty_drawing();
    ap_point lines[LINES][2];
    for (size_t i = 0; i < LINES; i++) {
      for (int end = 0; end < 2; end++) {
        lines[i][end] =
            (ap_point){ap_random_between(&random, 0, 400), ap_random_between(&random, 0, 400)};
      }
      add_line(drawing, lines[i][0], lines[i][1]);
    }
    ap_crossings found;
    REQUIRE(ap_find_crossings(drawing, seed % 2 ? AP_GAPS : AP_HOPS, NULL, &found) == AP_OK);
    size_t crossings = 0;
    for (size_t i = 0; i < LINES; i++) {
      for (size_t k = 0; k < LINES; k++) {
        ap_point own = ap_unit(ap_sub(lines[i][1], lines[i][0]));
        ap_point other = ap_unit(ap_sub(lines[k][1], lines[k][0]));
        if (i == k || !ap_segments_cross(lines[i], lines[k]) || fabs(own.y) > fabs(other.y)) {
          continue;
        }
        double along = ap_cross(ap_sub(lines[k][0], lines[i][0]), other) / ap_cross(own, other);
        ap_point at = ap_add(lines[i][0], ap_scale(own, along));
        double room = ap_min(ap_min(ap_distance(at, lines[i][0]), ap_distance(at, lines[i][1])),
                             ap_min(ap_distance(at, lines[k][0]), ap_distance(at, lines[k][1])));
        crossings++;
        if (room > 8 && fabs(ap_cross(own, other)) > 0.18) {
          CU_ASSERT_EQUAL(count_hops_over(&found, i, at), 1);
          checked++;
        }
      }
    }
    CU_ASSERT(found.hops.count <= crossings && found.junctions.count == 0);
    ap_crossings_free(&found);
    ap_drawing_destroy(drawing);
  }
  CU_ASSERT(checked > 2000);
}

static void too_many_crossings_are_refused(void) {
  enum { SIDE = 450 };
  ap_drawing *drawing = empty_drawing();
  for (int i = 1; i <= SIDE; i++) {
    add_line(drawing, (ap_point){0, 20 * i}, (ap_point){20 * SIDE + 20, 20 * i});
    add_line(drawing, (ap_point){20 * i, 0}, (ap_point){20 * i, 20 * SIDE + 20});
  }
  ap_crossings found;
  CU_ASSERT_EQUAL(ap_find_crossings(drawing, AP_HOPS, NULL, &found), AP_TOO_LARGE);
  ap_crossings_free(&found);
  ap_drawing_destroy(drawing);
}

static bool add_length(void *context, ap_path controls) {
  *(double *)context += ap_chain_length(controls);
  return true;
}

/* However a line is cut into two strokes, they draw one half circle or leave one gap. */
static void strokes_share_a_hop_between_them(void) {
  for (int height = 0; height <= 4; height += 4) {
    for (int cut = 41; cut < 60; cut += 2) {
      double length = 0;
      ap_hopper hopper = {&(ap_hop){0, {46, 0}, {54, 0}, height}, 1, 1, add_length, &length};
      const double ends[] = {0, cut, 100};
      for (size_t i = 0; i < 2; i++) {
        ap_point controls[] = {{ends[i], 0}, {ends[i], 0}, {ends[i + 1], 0}, {ends[i + 1], 0}};
        bool touched = false;
        REQUIRE(ap_draw_with_hops(&hopper, (ap_path){controls, 4}, &touched));
        length += touched ? 0 : ends[i + 1] - ends[i];
      }
      CU_ASSERT_DOUBLE_EQUAL(length, 92 + AP_PI * height, 0.2);
    }
  }
}

int main(void) {
  return RUN_TESTS(TEST(the_flatter_line_hops_once_at_each_crossing),
                   TEST(too_many_crossings_are_refused), TEST(strokes_share_a_hop_between_them));
}
