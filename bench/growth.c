/* How the time of each stage of the library grows with its input, at equal density. */
#include "geometry/geometry.h"
#include "geometry/random.h"
#include "support.h"

enum { REPEATS = 5 };

/* Each stage returns the seconds that the library took. */
typedef double stage_t(size_t count, ap_random *random);

static ap_point within(ap_random *random, double side) {
  double x = ap_random_between(random, 0, side);
  return (ap_point){x, ap_random_between(random, 0, side)};
}

/* One point in each cell of a square grid, row by row. */
static ap_point in_cell(size_t index, size_t columns, double cell, ap_random *random) {
  size_t row = index / columns;
  ap_point corner = {(double)(index % columns), (double)row};
  return ap_add(ap_scale(corner, cell), within(random, cell));
}

/* Towns on a map, with every name at the upper right. */
static double place_labels(size_t count, ap_random *random) {
  ap_scene scene = {.nodes = must_have(count, sizeof(ap_node)),
                    .node_count = count,
                    .labels = must_have(count, sizeof(ap_label)),
                    .label_count = count};
  ap_point(*outlines)[4] = must_have(count, sizeof *outlines);
  double side = 50 * sqrt((double)count);
  scene.frame = (ap_box){{0, 0}, {side, side}};
  for (size_t i = 0; i < count; i++) {
    ap_box town = ap_box_around(within(random, side), (ap_point){5, 5});
    ap_point size = {ap_random_between(random, 20, 60), 14};
    ap_box_corners(town, outlines[i]);
    scene.nodes[i] = (ap_node){ap_box_centre(town), {outlines[i], 4}, 1};
    scene.labels[i] =
        (ap_label){.owner = i, .box = {town.max, ap_add(town.max, size)}, .movable = true};
  }
  double begun = processor_seconds();
  must(ap_place_labels(&scene, &(ap_label_options){0}));
  double seconds = processor_seconds() - begun;
  free(outlines);
  free(scene.labels);
  free(scene.nodes);
  return seconds;
}

/* A mesh of boxes, too large for its cells. */
static double relax(size_t count, ap_random *random) {
  size_t columns = (size_t)sqrt((double)count);
  ap_spring *springs = must_have(2 * count, sizeof *springs);
  ap_layout layout = {
      .bodies = must_have(count, sizeof(ap_body)), .body_count = count, .springs = springs};
  for (size_t i = 0; i < count; i++) {
    ap_point size = {ap_random_between(random, 54, 110), 36};
    layout.bodies[i] = (ap_body){in_cell(i, columns, 60, random), size, false, AP_NONE};
    if (i % columns > 0) {
      springs[layout.spring_count++] = (ap_spring){i - 1, i, 0};
    }
    if (i >= columns) {
      springs[layout.spring_count++] = (ap_spring){i - columns, i, 0};
    }
  }
  ap_relax_options options = ap_relax_defaults();
  double begun = processor_seconds();
  must(ap_relax(&layout, &options));
  double seconds = processor_seconds() - begun;
  free(layout.bodies);
  free(springs);
  return seconds;
}

static double best_point(size_t count, ap_random *random) {
  ap_anchor *anchors = must_have(count, sizeof *anchors);
  for (size_t i = 0; i < count; i++) {
    ap_point point = within(random, 1000);
    anchors[i] = (ap_anchor){point, ap_random_between(random, 100, 700), 1};
  }
  ap_point best;
  double error = 0;
  double begun = processor_seconds();
  must(ap_best_point(anchors, count, &best, &error));
  double seconds = processor_seconds() - begun;
  free(anchors);
  return seconds;
}

static double arrange_row(size_t count, ap_random *random) {
  ap_site *sites = must_have(count, sizeof *sites);
  ap_slot *slots = must_have(count, sizeof *slots);
  double position = 0;
  for (size_t i = 0; i < count; i++) {
    position += ap_random_between(random, 1, 79);
    sites[i] = (ap_site){position, ap_random_between(random, 10, 60)};
  }
  ap_row_result result;
  double begun = processor_seconds();
  must(ap_arrange_row(sites, count, &(ap_row_options){.gap = 4, .inset = 2}, slots, &result));
  double seconds = processor_seconds() - begun;
  free(slots);
  free(sites);
  return seconds;
}

static void print_growth(const char *name, stage_t *stage, size_t small) {
  double seconds[2] = {INFINITY, INFINITY};
  for (size_t i = 0; i < (size_t)2 * REPEATS; i++) {
    seconds[i % 2] = ap_min(seconds[i % 2], stage(i % 2 ? 10 * small : small, &(ap_random){1}));
  }
  printf("| %s | %zu | %.1f ms | %.1f ms | %.1fx |\n", name, small, 1e3 * seconds[0],
         1e3 * seconds[1], seconds[1] / seconds[0]);
  fflush(stdout);
}

int main(void) {
  puts("| Stage | n | Time at n | At 10 n | Growth |\n|---|---|---|---|---|");
  print_growth("Labels", place_labels, 10000);
  print_growth("Relaxing", relax, 1000);
  print_growth("Best point", best_point, 200);
  print_growth("Leader row", arrange_row, 100000);
  return 0;
}
