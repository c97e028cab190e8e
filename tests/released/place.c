/* libarrowplace without Graphviz: two edges meet at a point, and their arrowheads step back.
 *
 *     cc place.c $(pkg-config --cflags --libs arrowplace)
 */
#include <arrowplace.h>
#include <math.h>
#include <stdio.h>

int main(void) {
  const ap_point triangle[] = {{0, 0}, {-10, 3.5}, {-10, -3.5}};
  const ap_point lines[2][2] = {{{0, 0}, {100, 0}}, {{4, 28}, {100, 0}}};
  const ap_point courses[2] = {{1, 0}, {0.96, -0.28}};
  ap_path pieces[2];
  ap_edge edges[2];
  ap_arrow arrows[2];
  for (size_t i = 0; i < 2; i++) {
    pieces[i] = (ap_path){lines[i], 2};
    edges[i] = (ap_edge){
        .tail = AP_NONE, .head = AP_NONE, .pieces = &pieces[i], .piece_count = 1, .pen = 1};
    arrows[i] = (ap_arrow){.edge = i,
                           .at_head = true,
                           .glyph = {triangle, 3},
                           .pen = 1,
                           .tip = lines[i][1],
                           .direction = courses[i],
                           .movable = true,
                           .at = 1,
                           .max_slide = INFINITY};
  }

  ap_scene scene = {.edges = edges, .edge_count = 2, .arrows = arrows, .arrow_count = 2};
  ap_arrow_options options = ap_arrow_defaults();
  ap_arrow_result result;
  ap_status status = ap_place_arrows(&scene, &options, &result);
  if (status != AP_OK) {
    fprintf(stderr, "%s\n", ap_status_text(status));
    return 1;
  }

  for (size_t i = 0; i < 2; i++) {
    printf("arrowhead %zu: tip at %.1f, %.1f\n", i, arrows[i].tip.x, arrows[i].tip.y);
  }
  printf("cost %g, slide %.1f\n", result.cost, result.slide);
  return 0;
}
