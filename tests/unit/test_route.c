/* Routing, on seeded drawings of boxes, ellipses and diamonds. */
#include "check/routes.h"
#include "mend/stage.h"
#include "route/curved/pins.h"
#include "route/curved/visibility.h"
#include "route/stage.h"
#include "support.h"

enum { SIDE = 5, NODES = SIDE * SIDE, EDGES = 40, SEEDS = 20 };

typedef struct {
  ap_routing routing;
  double gap;     /* the least between the boxes of two nodes; they may overlap if it is negative */
  bool ports;     /* some ends have a compass point or a cell */
  bool clustered; /* the middle node and its right neighbour are in a cluster */
} recipe_t;

static void *keep(ap_drawing *drawing, size_t count, size_t size) {
  void *items = ap_arena_new(&drawing->arena, count, size);
  REQUIRE(items);
  return items;
}

static void add_node(ap_drawing *drawing, ap_box box, size_t shape) {
  ap_point centre = ap_box_centre(box);
  ap_point half = ap_scale(ap_box_size(box), 0.5);
  size_t count = shape == 0 ? 24 : 4;
  ap_point *points = keep(drawing, count, sizeof *points);
  for (size_t i = 0; i < count; i++) {
    double angle = 2 * AP_PI * (double)i / (double)count;
    points[i] = ap_add(centre, (ap_point){half.x * cos(angle), half.y * sin(angle)});
  }
  if (shape == 1) {
    ap_box_corners(box, points);
  }
  size_t node = drawing->scene.node_count++;
  drawing->scene.nodes[node] = (ap_node){centre, {points, count}, 1};
  drawing->nodes[node] = (ap_node_detail){.box = box,
                                          .border = {points, count},
                                          .text = ap_box_empty(),
                                          .cluster = AP_NONE,
                                          .layers = AP_ALL_LAYERS};
}

static void add_edge(ap_drawing *drawing, size_t tail, size_t head) {
  static const ap_point glyph[] = {{0, 0}, {-10, 3.5}, {-10, -3.5}};
  size_t edge = drawing->scene.edge_count++;
  ap_edge_end end = {.cluster = AP_NONE, .arrow = AP_NONE, .clipped = true};
  drawing->scene.edges[edge] = (ap_edge){.tail = tail, .head = head, .pen = 1};
  drawing->edges[edge] = (ap_edge_detail){
      .ends = {end, end}, .layers = AP_ALL_LAYERS, .visible = true, .needs_route = true};
  drawing->edges[edge].ends[AP_HEAD].glyph = (ap_path){glyph, 3};
}

static ap_drawing empty_drawing(ap_routing routing) {
  ap_drawing drawing = {.routing = routing, .scene.frame = {{0, 0}, {1, 1}}};
  drawing.scene.nodes = keep(&drawing, NODES, sizeof(ap_node));
  drawing.nodes = keep(&drawing, NODES, sizeof(ap_node_detail));
  drawing.scene.edges = keep(&drawing, EDGES, sizeof(ap_edge));
  drawing.edges = keep(&drawing, EDGES, sizeof(ap_edge_detail));
  drawing.scene.clusters = keep(&drawing, 1, sizeof(ap_cluster));
  drawing.clusters = keep(&drawing, 1, sizeof(ap_cluster_detail));
  return drawing;
}

static void add_cluster(ap_drawing *drawing) {
  ap_node_detail *first = &drawing->nodes[NODES / 2];
  first[0].cluster = first[1].cluster = drawing->scene.cluster_count++;
  drawing->scene.clusters[0] =
      (ap_cluster){ap_box_grown(ap_box_union(first[0].box, first[1].box), 8), AP_NONE, true, false};
  drawing->clusters[0].layers = AP_ALL_LAYERS;
}

/* A node somewhere in each cell of a grid, and edges between any two. Odd seeds have a flow. */
static ap_drawing make_drawing(recipe_t recipe, uint64_t seed) {
  ap_random random = {seed};
  ap_drawing drawing = empty_drawing(recipe.routing);
  drawing.flow = (ap_point){0, seed % 2 ? -1 : 0};
  const ap_point cell = {90, 60};
  for (size_t i = 0; i < NODES; i++) {
    size_t row = i / SIDE;
    ap_point size = {ap_random_between(&random, 24, cell.x), 0};
    size.y = ap_random_between(&random, 24, cell.y);
    ap_point low = {(double)(i % SIDE) * (cell.x + recipe.gap),
                    (double)row * (cell.y + recipe.gap)};
    low.x += ap_random_between(&random, 0, cell.x - size.x);
    low.y += ap_random_between(&random, 0, cell.y - size.y);
    add_node(&drawing, (ap_box){low, ap_add(low, size)}, ap_random_below(&random, 3));
  }
  if (recipe.clustered) {
    add_cluster(&drawing);
  }
  for (size_t i = 0; i < EDGES; i++) {
    size_t tail = ap_random_below(&random, NODES);
    add_edge(&drawing, tail, ap_random_below(&random, NODES));
    for (int end = AP_TAIL; recipe.ports && end < AP_ENDS; end++) {
      ap_port *port = keep(&drawing, 1, sizeof *port);
      *port = (ap_port){.has_compass = true,
                        .compass = (ap_compass)ap_random_below(&random, AP_COMPASS_POINTS)};
      drawing.edges[i].ends[end].port = ap_random_below(&random, 3) == 0 ? port : NULL;
    }
  }
  return drawing;
}

static void route(ap_drawing *drawing) {
  REQUIRE(ap_route_edges(drawing, &(ap_route_options){0}) == AP_OK);
}

static double distance_to_ring(ap_path ring, ap_point point) {
  double least = INFINITY;
  for (size_t i = 0; i < ring.count; i++) {
    double along = 0;
    const ap_point side[2] = {ring.points[i], ring.points[(i + 1) % ring.count]};
    least = ap_min(least, ap_path_distance((ap_path){side, 2}, point, &along));
  }
  return least;
}

/* Negative inside the convex ring. */
static double signed_distance(ap_path ring, ap_point point) {
  bool inside = true;
  for (size_t i = 0; i < ring.count; i++) {
    ap_point from = ring.points[i];
    inside &= ap_cross(ap_sub(ring.points[(i + 1) % ring.count], from), ap_sub(point, from)) > 0;
  }
  return distance_to_ring(ring, point) * (inside ? -1 : 1);
}

/* How near a line comes to a convex ring, from a point at every two points of its length. */
static double clearance(ap_path line, ap_path ring) {
  ap_box near = ap_box_grown(ap_path_bounds(ring), 10);
  double least = 10;
  for (size_t i = 1; i < line.count; i++) {
    size_t steps = 1 + (size_t)(ap_distance(line.points[i - 1], line.points[i]) / 2);
    bool meets = ap_boxes_meet(near, ap_segment_box(line.points[i - 1], line.points[i]));
    for (size_t k = 0; meets && k <= steps; k++) {
      ap_point point = ap_lerp(line.points[i - 1], line.points[i], (double)k / (double)steps);
      if (ap_box_holds(near, (ap_box){point, point})) {
        least = ap_min(least, signed_distance(ring, point));
      }
    }
  }
  return least;
}

static size_t node_at(const ap_drawing *drawing, size_t edge, int end) {
  return end == AP_HEAD ? drawing->scene.edges[edge].head : drawing->scene.edges[edge].tail;
}

typedef bool property_t(const ap_drawing *drawing, size_t edge);

static void check(recipe_t recipe, property_t *holds) {
  for (uint64_t seed = 0; seed < SEEDS; seed++) {
    ap_drawing drawing = make_drawing(recipe, seed);
    route(&drawing);
    for (size_t edge = 0; edge < EDGES; edge++) {
      if (!holds(&drawing, edge)) {
        printf("\nstyle %d, seed %d, edge %zu", (int)recipe.routing, (int)seed, edge);
        CU_FAIL("the property holds");
      }
    }
    ap_drawing_free(&drawing);
  }
}

static bool is_attached(const ap_drawing *drawing, size_t edge) {
  const ap_edge_detail *detail = &drawing->edges[edge];
  bool ok = !detail->needs_route && detail->curve_count == 1 &&
            detail->curves[0].controls.count % 3 == 1 &&
            drawing->scene.arrows[detail->ends[AP_HEAD].arrow].edge == edge &&
            ap_box_holds(ap_box_grown(drawing->scene.frame, 1),
                         ap_path_bounds(drawing->scene.edges[edge].pieces[0]));
  for (int end = AP_TAIL; ok && end < AP_ENDS; end++) {
    ap_path border = drawing->nodes[node_at(drawing, edge, end)].border;
    ok = signed_distance(border, detail->curves[0].tips[end]) < 0.6;
  }
  return ok;
}

static bool ends_at_borders_and_ports(const ap_drawing *drawing, size_t edge) {
  bool ok = is_attached(drawing, edge);
  for (int end = AP_TAIL; ok && end < AP_ENDS; end++) {
    const ap_node_detail *node = &drawing->nodes[node_at(drawing, edge, end)];
    const ap_port *port = drawing->edges[edge].ends[end].port;
    ap_point tip = drawing->edges[edge].curves[0].tips[end];
    ap_point arm = ap_sub(tip, ap_box_centre(node->box));
    ap_point size = ap_box_size(node->box);
    double angle = atan2(arm.y / size.y, arm.x / size.x);
    ok = distance_to_ring(node->border, tip) < 0.6 &&
         (!port || cos(angle - (int)port->compass * AP_PI / 4) > 0.9999);
  }
  return ok;
}

static bool is_clear_of_nodes(const ap_drawing *drawing, size_t edge) {
  const ap_edge *line = &drawing->scene.edges[edge];
  bool ok = true;
  for (size_t node = 0; node < NODES; node++) {
    bool own = node == line->tail || node == line->head;
    ok &= clearance(line->pieces[0], drawing->nodes[node].border) > (own ? -1.5 : 3);
  }
  return ok;
}

static bool is_clear_of_cluster(const ap_drawing *drawing, size_t edge) {
  const ap_edge *line = &drawing->scene.edges[edge];
  ap_point corners[4];
  ap_box_corners(drawing->scene.clusters[0].box, corners);
  return drawing->nodes[line->tail].cluster == 0 || drawing->nodes[line->head].cluster == 0 ||
         clearance(line->pieces[0], (ap_path){corners, 4}) > 3;
}

static bool is_in_style(const ap_drawing *drawing, size_t edge) {
  ap_path controls = drawing->edges[edge].curves[0].controls;
  bool loop = node_at(drawing, edge, AP_TAIL) == node_at(drawing, edge, AP_HEAD);
  bool ok = true;
  for (size_t i = 0; i + 3 < controls.count; i += 3) {
    const ap_point *cubic = controls.points + i;
    if (drawing->routing == AP_POLYLINES) {
      ok &= loop || ap_bezier_steps(cubic) == 1;
    } else if (i > 0) {
      ok &=
          ap_dot(ap_unit(ap_sub(cubic[0], cubic[-1])), ap_unit(ap_sub(cubic[1], cubic[0]))) > 0.999;
    }
  }
  return ok;
}

static const ap_routing avoiding[] = {AP_SPLINES, AP_ARCS, AP_POLYLINES};
static const ap_routing styles[] = {AP_LINES, AP_SPLINES, AP_ARCS, AP_POLYLINES};
enum { AVOIDING = sizeof avoiding / sizeof *avoiding };

static void routes_end_at_borders_and_ports(void) {
  for (size_t i = 0; i < sizeof styles / sizeof *styles; i++) {
    check((recipe_t){styles[i], .gap = 18, .ports = true}, ends_at_borders_and_ports);
  }
}

static void routes_stay_attached_where_nodes_overlap(void) {
  for (size_t i = 0; i < sizeof styles / sizeof *styles; i++) {
    check((recipe_t){styles[i], .gap = -35, .ports = true, .clustered = true}, is_attached);
  }
}

static void routes_keep_clear_of_nodes(void) {
  for (size_t i = 0; i < AVOIDING; i++) {
    check((recipe_t){avoiding[i], .gap = 18, .ports = true}, is_clear_of_nodes);
  }
}

static void routes_keep_out_of_other_clusters(void) {
  for (size_t i = 0; i < AVOIDING; i++) {
    check((recipe_t){avoiding[i], .gap = 30, .clustered = true}, is_clear_of_cluster);
  }
}

static void routes_have_the_style_asked_for(void) {
  for (size_t i = 0; i < AVOIDING; i++) {
    check((recipe_t){avoiding[i], .gap = 18, .ports = true}, is_in_style);
  }
}

static bool same_curves(const ap_edge_detail *a, const ap_edge_detail *b) {
  ap_path one = a->curves[0].controls;
  ap_path other = b->curves[0].controls;
  bool same = one.count == other.count;
  for (size_t i = 0; same && i < one.count; i++) {
    same = ap_distance(one.points[i], other.points[i]) == 0;
  }
  return same;
}

static void equal_drawings_get_equal_routes_and_only_where_marked(void) {
  for (size_t i = 0; i < AVOIDING; i++) {
    recipe_t recipe = {avoiding[i], .gap = 18, .ports = true, .clustered = true};
    ap_drawing first = make_drawing(recipe, i);
    ap_drawing second = make_drawing(recipe, i);
    route(&first);
    route(&second);
    for (size_t edge = 0; edge < EDGES; edge++) {
      CU_ASSERT(same_curves(&first.edges[edge], &second.edges[edge]));
      second.edges[edge].needs_route = edge % 2;
    }
    route(&second);
    for (size_t edge = 0; edge < EDGES; edge += 2) {
      CU_ASSERT(same_curves(&first.edges[edge], &second.edges[edge]));
    }
    ap_drawing_free(&first);
    ap_drawing_free(&second);
  }
}

/* How far the route of one edge gets from that of another. */
static double separation(const ap_drawing *drawing, size_t edge, size_t other) {
  ap_path line = drawing->scene.edges[edge].pieces[0];
  double furthest = 0;
  for (int step = 0; step <= 20; step++) {
    ap_point course;
    double along = 0;
    ap_point point = ap_path_at(line, ap_path_length(line) * step / 20, &course);
    furthest =
        ap_max(furthest, ap_path_distance(drawing->scene.edges[other].pieces[0], point, &along));
  }
  return furthest;
}

/* They are added all at once, or each beside those that have their routes. */
static void parallel_edges_are_apart(void) {
  enum { PARALLEL = 3 };
  for (uint64_t seed = 0; seed < (uint64_t)16 * SEEDS; seed++) {
    ap_drawing drawing = make_drawing((recipe_t){avoiding[seed / 2 % AVOIDING], .gap = 40}, seed);
    const ap_edge first = drawing.scene.edges[0];
    drawing.scene.edge_count = 1;
    for (size_t i = 1; i < PARALLEL; i++) {
      if (seed % 16 < 8) {
        route(&drawing);
      }
      add_edge(&drawing, i % 2 ? first.head : first.tail, i % 2 ? first.tail : first.head);
    }
    route(&drawing);
    for (size_t i = 0; i < PARALLEL; i++) {
      if (separation(&drawing, i, (i + 1) % PARALLEL) < 2.5) {
        printf("\nseed %d", (int)seed);
        CU_FAIL("parallel edges are apart");
      }
    }
    ap_drawing_free(&drawing);
  }
}

static bool is_visible(const ap_route_obstacles *obstacles, const ap_connector *connector,
                       ap_point from, ap_point to) {
  for (size_t i = 0; i < obstacles->count; i++) {
    double shares[2];
    if (ap_level_for(obstacles, connector, i) > 0 &&
        ap_route_obstacle_cuts(&obstacles->items[i], 1, (ap_point[]){from, to}, shares)) {
      return false;
    }
  }
  return true;
}

/* Dijkstra's algorithm on the whole visibility graph. */
static double shortest_length(const ap_route_obstacles *obstacles, const ap_connector *connector) {
  enum { MOST = 2 + NODES * AP_FACES };
  ap_point points[MOST] = {connector->ends[AP_TAIL].pins[0].tip,
                           connector->ends[AP_HEAD].pins[0].tip};
  size_t count = 2;
  for (size_t i = 0; i < NODES; i++) {
    uint32_t faces[AP_FACES];
    count += ap_route_obstacle_corners(&obstacles->items[i], 1, points + count, faces);
  }
  double lengths[MOST] = {0};
  bool done[MOST] = {false};
  for (size_t i = 1; i < count; i++) {
    lengths[i] = INFINITY;
  }
  for (size_t next = 0; next != 1;) {
    size_t from = next;
    done[from] = true;
    next = 1;
    for (size_t to = 1; to < count; to++) {
      double length = lengths[from] + ap_distance(points[from], points[to]);
      if (length < lengths[to] && is_visible(obstacles, connector, points[from], points[to])) {
        lengths[to] = length;
      }
      next = !done[to] && lengths[to] < lengths[next] ? to : next;
    }
  }
  return lengths[1];
}

static void the_search_finds_a_shortest_path(void) {
  size_t bent = 0;
  for (uint64_t seed = 0; seed < SEEDS; seed++) {
    ap_drawing drawing = make_drawing((recipe_t){AP_SPLINES, .gap = 6}, seed);
    ap_route_obstacles obstacles;
    REQUIRE(ap_route_obstacles_init(&obstacles, &drawing, false));
    ap_astar search = {.obstacles = &obstacles};
    for (size_t edge = 0; edge < 5; edge++) {
      ap_connector connector = {.edge = edge};
      ap_choose_pins(&obstacles, &connector);
      REQUIRE(
          ap_find_path(&search, &connector, (ap_astar_options){.weight = 1, .budget = SIZE_MAX}));
      CU_ASSERT_DOUBLE_EQUAL(ap_path_length(ap_path_of(&connector.path)),
                             shortest_length(&obstacles, &connector), 1e-3);
      bent += connector.path.count > 3;
      free(connector.path.items);
      free(connector.corners.items);
    }
    ap_astar_free(&search);
    ap_route_obstacles_free(&obstacles);
    ap_drawing_free(&drawing);
  }
  CU_ASSERT(bent > SEEDS);
}

static void only_an_edge_that_is_walled_in_crosses_a_node(void) {
  static const ap_box boxes[] = {
      {{40, 40}, {60, 60}},  {{0, 0}, {100, 20}},    {{0, 80}, {100, 100}}, {{0, 0}, {20, 100}},
      {{80, 0}, {100, 100}}, {{200, 40}, {220, 60}}, {{-90, 40}, {-70, 60}}};
  for (size_t i = 0; i < AVOIDING; i++) {
    ap_drawing drawing = empty_drawing(avoiding[i]);
    for (size_t k = 0; k < sizeof boxes / sizeof *boxes; k++) {
      add_node(&drawing, boxes[k], 1);
    }
    add_edge(&drawing, 5, 0);
    add_edge(&drawing, 5, 6);
    route(&drawing);
    CU_ASSERT(ends_at_borders_and_ports(&drawing, 0));
    CU_ASSERT(ap_mark_blocked_edges(&drawing, NULL, 3) == AP_OK);
    CU_ASSERT(drawing.edges[0].needs_route && !drawing.edges[1].needs_route);
    ap_drawing_free(&drawing);
  }
}

static void blocked_edges_are_those_near_a_listed_node(void) {
  size_t blocked = 0;
  for (uint64_t seed = 0; seed < SEEDS; seed++) {
    ap_drawing drawing = make_drawing((recipe_t){AP_LINES, .gap = 18}, seed);
    bool among[NODES] = {[6] = true, [12] = true, [13] = true};
    route(&drawing);
    CU_ASSERT(ap_mark_blocked_edges(&drawing, among, 2) == AP_OK);
    for (size_t edge = 0; edge < EDGES; edge++) {
      const ap_edge *line = &drawing.scene.edges[edge];
      double least = INFINITY;
      for (size_t node = 0; node < NODES; node++) {
        if (among[node] && node != line->tail && node != line->head) {
          least = ap_min(least, clearance(line->pieces[0], drawing.nodes[node].border));
        }
      }
      CU_ASSERT(drawing.edges[edge].needs_route ? least < 5 : least > 1.9);
      blocked += drawing.edges[edge].needs_route;
    }
    ap_drawing_free(&drawing);
  }
  CU_ASSERT(blocked > SEEDS);
}

/* The defects of each edge, by kind and by the other node or edge. */
typedef struct {
  bool through[EDGES][NODES], along[EDGES][EDGES];
  size_t others;
} listed_t;

static void note_defect(void *context, const ap_route_defect *defect) {
  listed_t *listed = context;
  if (defect->kind == AP_ROUTE_THROUGH_NODE) {
    listed->through[defect->edge][defect->other] = true;
  } else if (defect->kind == AP_ROUTE_ALONG_EDGE) {
    listed->along[defect->edge][defect->other] = true;
  } else {
    listed->others++;
  }
}

static listed_t list_defects(const ap_drawing *drawing) {
  listed_t listed = {0};
  REQUIRE(ap_list_route_defects(drawing, NULL, note_defect, &listed) == AP_OK);
  return listed;
}

/* Straight lines where curves were asked for: many run through nodes, and some along each other. */
static ap_drawing careless_drawing(uint64_t seed) {
  ap_drawing drawing = make_drawing((recipe_t){AP_LINES, .gap = 24}, seed);
  route(&drawing);
  drawing.routing = AP_SPLINES;
  return drawing;
}

/* The longest stretch of one line within a distance of another, from a point at every half point.
 */
static double longest_run(ap_path line, ap_path other, double distance) {
  double longest = 0;
  double run = 0;
  size_t steps = (size_t)(2 * ap_path_length(line));
  for (size_t step = 0; step <= steps; step++) {
    ap_point course;
    double along = 0;
    ap_point point = ap_path_at(line, (double)step / 2, &course);
    run = ap_path_distance(other, point, &along) < distance ? run + 0.5 : 0;
    longest = ap_max(longest, run);
  }
  return longest;
}

static bool lines_cross(ap_path line, ap_path other) {
  bool cross = false;
  for (size_t i = 0; i + 1 < line.count; i++) {
    for (size_t k = 0; k + 1 < other.count; k++) {
      cross |= ap_segments_cross(line.points + i, other.points + k);
    }
  }
  return cross;
}

static void listed_defects_are_those_that_sampling_finds(void) {
  size_t through = 0;
  size_t along = 0;
  for (uint64_t seed = 0; seed < SEEDS / 2; seed++) {
    ap_drawing drawing = careless_drawing(seed);
    const ap_edge *edges = drawing.scene.edges;
    listed_t listed = list_defects(&drawing);
    CU_ASSERT(listed.others == 0);
    for (size_t edge = 0; edge < EDGES; edge++) {
      const ap_edge *a = &edges[edge];
      for (size_t node = 0; node < NODES; node++) {
        double depth = -clearance(a->pieces[0], drawing.nodes[node].border);
        CU_ASSERT(node == a->tail || node == a->head ||
                  (listed.through[edge][node] ? depth > 0.5 : depth < 1.6));
        through += listed.through[edge][node];
      }
      for (size_t other = edge + 1; other < EDGES; other++) {
        const ap_edge *b = &edges[other];
        bool apart =
            a->tail != b->tail && a->tail != b->head && a->head != b->tail && a->head != b->head;
        bool cross = lines_cross(a->pieces[0], b->pieces[0]);
        double run = longest_run(a->pieces[0], b->pieces[0], 2.5);
        CU_ASSERT(listed.along[edge][other] ? run > 23 : run < (cross ? 61 : 25) || !apart);
        along += listed.along[edge][other];
      }
    }
    ap_drawing_free(&drawing);
  }
  CU_ASSERT(through > SEEDS && along > 0);
}

static void mending_leaves_no_false_route_but_those_to_keep(void) {
  for (uint64_t seed = 0; seed < SEEDS / 2; seed++) {
    ap_drawing drawing = careless_drawing(seed);
    const ap_edge_detail kept = drawing.edges[0];
    drawing.edges[0].route_mode = AP_ROUTE_KEEP;
    drawing.scene.edges[1].piece_count = drawing.edges[1].curve_count = 0;
    ap_mend_result result;
    ap_route_counts counts;
    REQUIRE(ap_mend_routes(&drawing, &(ap_mend_options){0}, &result) == AP_OK);
    CU_ASSERT(result.mended > 0 && result.false_left <= 1 &&
              drawing.edges[0].curves == kept.curves);
    drawing.edges[0].visible = false;
    REQUIRE(ap_list_route_defects(&drawing, &counts, NULL, NULL) == AP_OK);
    CU_ASSERT(counts.false_routes == 0);
    size_t revision = drawing.revision;
    REQUIRE(ap_mend_routes(&drawing, &(ap_mend_options){.only_false = true}, &result) == AP_OK);
    CU_ASSERT(result.mended == 0 && drawing.revision == revision);
    ap_drawing_free(&drawing);
  }
}

int main(void) {
  return RUN_TESTS(TEST(routes_end_at_borders_and_ports),
                   TEST(routes_stay_attached_where_nodes_overlap), TEST(routes_keep_clear_of_nodes),
                   TEST(routes_keep_out_of_other_clusters), TEST(routes_have_the_style_asked_for),
                   TEST(equal_drawings_get_equal_routes_and_only_where_marked),
                   TEST(parallel_edges_are_apart), TEST(the_search_finds_a_shortest_path),
                   TEST(only_an_edge_that_is_walled_in_crosses_a_node),
                   TEST(blocked_edges_are_those_near_a_listed_node),
                   TEST(listed_defects_are_those_that_sampling_finds),
                   TEST(mending_leaves_no_false_route_but_those_to_keep));
}
