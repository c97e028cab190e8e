/* Edges and labels following their nodes. */
#include "drawing/shift.h"
#include "geometry/curve.h"
#include "support.h"

enum { TOP, MIDDLE, BOTTOM, NODES };

/* Three ranks. One edge runs from the top to the bottom, round the middle node, with a label. */
typedef struct {
  ap_drawing drawing;
  ap_point corners[NODES][4];
  ap_node nodes[NODES];
  ap_node_detail node_details[NODES];
  ap_edge edge;
  ap_edge_detail edge_detail;
  ap_label label;
  ap_label_detail label_detail;
} column_t;

static void make_column(column_t *made, ap_routing routing, ap_path controls) {
  const ap_edge_end end = {.cluster = AP_NONE, .arrow = AP_NONE};
  *made = (column_t){.edge = {TOP, BOTTOM, NULL, 0, 1},
                     .edge_detail = {.ends = {end, end}, .layers = AP_ALL_LAYERS, .visible = true},
                     .label = {.kind = AP_LABEL_EDGE, .box = {{45, 95}, {65, 105}}}};
  for (size_t i = 0; i < NODES; i++) {
    ap_point centre = {0, 200 - 100 * (double)i};
    ap_box box = ap_box_around(centre, (ap_point){20, 20});
    ap_box_corners(box, made->corners[i]);
    made->nodes[i] = (ap_node){centre, {made->corners[i], 4}, 1};
    made->node_details[i] = (ap_node_detail){
        .box = box, .text = ap_box_empty(), .cluster = AP_NONE, .layers = AP_ALL_LAYERS};
  }
  made->drawing = (ap_drawing){.scene = {.nodes = made->nodes,
                                         .node_count = NODES,
                                         .edges = &made->edge,
                                         .edge_count = 1,
                                         .labels = &made->label,
                                         .label_count = 1},
                               .nodes = made->node_details,
                               .edges = &made->edge_detail,
                               .labels = &made->label_detail,
                               .routing = routing,
                               .flow = {0, -1}};
  REQUIRE(ap_set_route(&made->drawing, 0, controls));
}

static const ap_point curved[] = {{5, 190}, {20, 160}, {40, 130}, {40, 100},
                                  {40, 70}, {20, 40},  {5, 10}};

static void a_curve_stretches_across_a_gap_that_opens_and_stays_smooth(void) {
  column_t column;
  make_column(&column, AP_SPLINES, (ap_path){curved, 7});
  REQUIRE(ap_follow_nodes(&column.drawing, (ap_point[]){{0, 0}, {0, -300}, {0, -300}}, NULL));
  const ap_point *points = column.edge_detail.curves[0].controls.points;
  CU_ASSERT_FALSE(column.edge_detail.needs_route);
  for (size_t i = 0; i < 7; i++) {
    CU_ASSERT(ap_are_alike(ap_sub(points[i], curved[i]), (ap_point){0, i < 2 ? 0 : -300}));
  }
  CU_ASSERT(ap_are_alike(column.label.box.min, (ap_point){45, -205}));
  ap_drawing_free(&column.drawing);
}

static void an_orthogonal_route_stays_orthogonal(void) {
  const ap_point bends[] = {{0, 190}, {0, 150}, {40, 150}, {40, 50}, {0, 50}, {0, 10}};
  ap_points controls = {0};
  for (size_t i = 0; i < 6; i++) {
    REQUIRE(ap_chain_line_to(&controls, bends[i]));
  }
  column_t column;
  make_column(&column, AP_ORTHOGONAL, ap_path_of(&controls));
  REQUIRE(ap_follow_nodes(&column.drawing, (ap_point[]){{7, 0}, {7, -80}, {7, -90}}, NULL));
  ap_path line = column.edge.pieces[0];
  CU_ASSERT(!column.edge_detail.needs_route &&
            ap_are_alike(ap_path_end(line, AP_HEAD), (ap_point){7, -80}));
  for (size_t i = 1; i < line.count; i++) {
    ap_point step = ap_sub(line.points[i], line.points[i - 1]);
    CU_ASSERT(fabs(step.x * step.y) < 1e-6 && step.y < 1e-6);
  }
  free(controls.items);
  ap_drawing_free(&column.drawing);
}

static void an_edge_needs_a_route_only_if_it_is_strained_or_blocked(void) {
  const struct {
    ap_point shifts[NODES];
    bool needs_route;
  } cases[] = {{{{9, 9}, {9, 9}, {9, 9}}, false},
               {{{0, 0}, {-40, 0}, {10, 0}}, false},
               {{{0, 0}, {40, 0}, {0, 0}}, true},
               {{{0, 0}, {0, 0}, {90, 0}}, true}};
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    column_t column;
    make_column(&column, AP_SPLINES, (ap_path){curved, 7});
    REQUIRE(ap_follow_nodes(&column.drawing, cases[i].shifts, NULL));
    CU_ASSERT_EQUAL(column.edge_detail.needs_route, cases[i].needs_route);
    ap_drawing_free(&column.drawing);
  }
}

int main(void) {
  return RUN_TESTS(TEST(a_curve_stretches_across_a_gap_that_opens_and_stays_smooth),
                   TEST(an_orthogonal_route_stays_orthogonal),
                   TEST(an_edge_needs_a_route_only_if_it_is_strained_or_blocked));
}
