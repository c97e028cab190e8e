/* Edges and labels following their nodes. */
#include "drawing/shift.h"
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

static const ap_point curved[] = {{5, 190}, {20, 160}, {40, 130}, {40, 100},
                                  {40, 70}, {20, 40},  {5, 10}};

static void make_column(column_t *made) {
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
                               .routing = AP_SPLINES,
                               .flow = {0, -1}};
  REQUIRE(ap_set_route(&made->drawing, 0, (ap_path){curved, 7}));
}

static void a_curve_bends_a_little_and_its_label_goes_along(void) {
  column_t column;
  make_column(&column);
  REQUIRE(ap_follow_nodes(&column.drawing, (ap_point[]){{0, 0}, {0, 0}, {20, 0}}, NULL, NULL));
  const ap_point *points = column.edge_detail.curves[0].controls.points;
  CU_ASSERT(ap_are_alike(points[0], curved[0]) && ap_are_alike(points[6], (ap_point){25, 10}));
  CU_ASSERT(ap_are_alike(points[3], (ap_point){50, 100}) &&
            ap_are_alike(points[3], ap_lerp(points[2], points[4], 0.5)));
  CU_ASSERT(ap_distance(column.label.box.min, (ap_point){55, 95}) < 0.2);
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
    make_column(&column);
    REQUIRE(ap_follow_nodes(&column.drawing, cases[i].shifts, NULL, NULL));
    CU_ASSERT_EQUAL(column.edge_detail.needs_route, cases[i].needs_route);
    ap_drawing_free(&column.drawing);
  }
}

int main(void) {
  return RUN_TESTS(TEST(a_curve_bends_a_little_and_its_label_goes_along),

                   TEST(an_edge_needs_a_route_only_if_it_is_strained_or_blocked));
}
