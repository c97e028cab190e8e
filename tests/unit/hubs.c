#include "hubs.h"

#include "ends/rim.h"
#include "geometry/curve.h"
#include "support.h"

static const ap_point triangle[] = {{0, 0}, {-10, 3.5}, {-10, -3.5}};

static void *items(ap_drawing *drawing, size_t count, size_t size) {
  void *made = ap_arena_new(&drawing->arena, count, size);
  REQUIRE(made);
  return made;
}

static void add_node(ap_drawing *drawing, ap_point centre, ap_point size) {
  size_t number = drawing->scene.node_count++;
  ap_point *corners = items(drawing, 4, sizeof *corners);
  ap_box box = ap_box_around(centre, size);
  ap_box_corners(box, corners);
  drawing->scene.nodes[number] = (ap_node){centre, {corners, 4}, 1};
  drawing->nodes[number] = (ap_node_detail){.box = box,
                                            .border = {corners, 4},
                                            .text = ap_box_empty(),
                                            .cluster = AP_NONE,
                                            .layers = AP_ALL_LAYERS};
}

static void add_edge(ap_drawing *drawing, size_t tail) {
  size_t number = drawing->scene.edge_count++;
  ap_point from = drawing->scene.nodes[tail].centre;
  ap_point course = ap_unit(ap_scale(from, -1));
  const ap_edge_end bare = {.cluster = AP_NONE, .arrow = AP_NONE, .clipped = true};
  drawing->scene.edges[number] = (ap_edge){.tail = tail, .head = 0, .pen = 1};
  drawing->edges[number] = (ap_edge_detail){
      .ends = {bare, bare}, .arrow_pen = 1, .at = 1, .layers = AP_ALL_LAYERS, .visible = true};
  drawing->edges[number].ends[AP_HEAD].glyph = (ap_path){triangle, 3};
  ap_point start;
  ap_point stop;
  ap_points chain = {0};
  REQUIRE(ap_meet_border(drawing->nodes[tail].border, ap_add(from, course), course, &start));
  REQUIRE(ap_meet_border(drawing->nodes[0].border, from, course, &stop));
  REQUIRE(ap_chain_line_to(&chain, start) && ap_chain_line_to(&chain, stop));
  REQUIRE(ap_set_route(drawing, number, ap_path_of(&chain)));
  free(chain.items);
  drawing->labels[number].layers = AP_ALL_LAYERS;
  drawing->scene.labels[drawing->scene.label_count++] =
      (ap_label){.kind = AP_LABEL_EXTERNAL,
                 .owner = number,
                 .box = ap_box_around(ap_sub(stop, ap_scale(course, 40)), (ap_point){4, 4}),
                 .movable = true};
}

void make_hub(ap_drawing *drawing, size_t edges, ap_routing routing, uint64_t seed) {
  ap_random random = {seed};
  *drawing = (ap_drawing){.routing = routing, .edge_capacity = edges};
  drawing->scene.nodes = items(drawing, edges + 1, sizeof(ap_node));
  drawing->nodes = items(drawing, edges + 1, sizeof(ap_node_detail));
  drawing->scene.edges = items(drawing, edges, sizeof(ap_edge));
  drawing->edges = items(drawing, edges, sizeof(ap_edge_detail));
  drawing->scene.labels = items(drawing, edges, sizeof(ap_label));
  drawing->labels = items(drawing, edges, sizeof(ap_label_detail));
  add_node(drawing, (ap_point){0, 0}, (ap_point){ap_random_between(&random, 54, 120), 40});
  double angle = ap_random_between(&random, 0, 2 * AP_PI);
  for (size_t i = 0; i < edges; i++) {
    angle += ap_random_between(&random, 0.03, 0.06);
    add_node(drawing, (ap_point){900 * cos(angle), 900 * sin(angle)}, (ap_point){4, 4});
    add_edge(drawing, i + 1);
  }
  drawing->scene.frame = (ap_box){{-910, -910}, {910, 910}};
  REQUIRE(ap_seat_arrows(drawing));
}
