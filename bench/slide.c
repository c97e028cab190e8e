/* Places the arrowheads of a drawing in Kido, Masuda and Yamaguchi's model, through the library.
 *
 * Reads the radius and the counts of nodes and edges; each node's x and y; each edge's tail, head
 * and starting slide. Writes JSON: the collisions at the start, then a run with each of the paper's
 * two kinds of preprocessing on and off. With any argument, there are no runs. */
#include "geometry/geometry.h"
#include "support.h"

#include <string.h>

enum { CORNERS = 32, REPEATS = 3 };

typedef struct {
  ap_point points[4];
  ap_path pieces[3]; /* the middle one is what the arrowhead may cover */
} edge_line_t;

static double read_number(void) {
  char word[64];
  must(scanf("%63s", word) == 1 ? AP_OK : AP_INVALID);
  return strtod(word, NULL);
}

static size_t read_node(const ap_scene *scene) {
  double index = read_number();
  must(index >= 0 && index < (double)scene->node_count ? AP_OK : AP_INVALID);
  return (size_t)index;
}

static void read_nodes(ap_scene *scene, double radius, ap_point (*outlines)[CORNERS]) {
  for (size_t i = 0; i < scene->node_count; i++) {
    ap_node *node = &scene->nodes[i];
    node->centre.x = read_number();
    node->centre.y = read_number();
    node->outline = (ap_path){outlines[i], CORNERS};
    for (size_t k = 0; k < CORNERS; k++) {
      double angle = 2 * AP_PI * (double)k / CORNERS;
      outlines[i][k] = ap_add(node->centre, (ap_point){radius * cos(angle), radius * sin(angle)});
    }
  }
}

static void read_edges(ap_scene *scene, double radius, const ap_point triangle[3],
                       edge_line_t *lines) {
  for (size_t i = 0; i < scene->edge_count; i++) {
    size_t tail = read_node(scene);
    size_t head = read_node(scene);
    double slide = read_number();
    ap_point from = scene->nodes[tail].centre;
    ap_point to = scene->nodes[head].centre;
    ap_point course = ap_unit(ap_sub(to, from));
    ap_point *points = lines[i].points;
    points[0] = from;
    points[1] = ap_add(from, ap_scale(course, 1.5 * radius));
    points[2] = ap_sub(to, ap_scale(course, radius));
    points[3] = to;
    for (size_t k = 0; k < 3; k++) {
      lines[i].pieces[k] = (ap_path){points + k, 2};
    }
    scene->edges[i] = (ap_edge){tail, head, lines[i].pieces, 3, 0};
    scene->arrows[i] = (ap_arrow){.edge = i,
                                  .piece = 1,
                                  .at_head = true,
                                  .glyph = {triangle, 3},
                                  .tip = ap_sub(points[2], ap_scale(course, slide)),
                                  .direction = course,
                                  .offset = slide,
                                  .movable = true,
                                  .at = 1,
                                  .max_slide = INFINITY};
  }
}

static void print_collisions(const ap_scene *scene) {
  ap_collision_counts counts;
  must(ap_find_collisions(scene, &counts, NULL, NULL));
  printf("\"edge\": %zu, \"node\": %zu, \"arrow\": %zu", counts.of[AP_ARROW_EDGE],
         counts.of[AP_ARROW_NODE], counts.of[AP_ARROW_ARROW]);
}

static void print_run(const ap_scene *start, const char *name, bool narrow, bool split) {
  ap_arrow_options options = ap_arrow_defaults();
  options.margin = 0;
  options.narrow = narrow;
  options.split = split;
  ap_arrow_result result;
  ap_scene scene = *start;
  scene.arrows = must_have(scene.arrow_count, sizeof *scene.arrows);
  double seconds = INFINITY;
  for (int i = 0; i < REPEATS; i++) {
    memcpy(scene.arrows, start->arrows, scene.arrow_count * sizeof *scene.arrows);
    double begun = processor_seconds();
    must(ap_place_arrows(&scene, &options, &result));
    seconds = ap_min(seconds, processor_seconds() - begun);
  }
  printf(", \"%s\": {", name);
  print_collisions(&scene);
  printf(", \"cost\": %g, \"slide\": %.3f, \"seconds\": %g, \"searched\": %zu, \"proven\": %d}",
         result.cost, result.slide, seconds, scene.arrow_count - result.decided,
         result.slide_proven == result.components);
  free(scene.arrows);
}

int main(int argc, char **argv) {
  (void)argv;
  double radius = read_number();
  ap_scene scene = {.node_count = (size_t)read_number()};
  scene.edge_count = scene.arrow_count = (size_t)read_number();
  scene.nodes = must_have(scene.node_count, sizeof *scene.nodes);
  scene.edges = must_have(scene.edge_count, sizeof *scene.edges);
  scene.arrows = must_have(scene.arrow_count, sizeof *scene.arrows);
  ap_point(*outlines)[CORNERS] = must_have(scene.node_count, sizeof *outlines);
  edge_line_t *lines = must_have(scene.edge_count, sizeof *lines);
  double half = radius * sqrt(3) / 2;
  const ap_point triangle[3] = {{0, 0}, {-1.5 * radius, half}, {-1.5 * radius, -half}};
  read_nodes(&scene, radius, outlines);
  read_edges(&scene, radius, triangle, lines);

  printf("{\"start\": {");
  print_collisions(&scene);
  printf("}");
  if (argc == 1) {
    print_run(&scene, "both", true, true);
    print_run(&scene, "narrowing", true, false);
    print_run(&scene, "splitting", false, true);
    print_run(&scene, "neither", false, false);
  }
  puts("}");
  free(lines);
  free(outlines);
  free(scene.arrows);
  free(scene.edges);
  free(scene.nodes);
  return 0;
}
