#include "scenes.h"

#include "support.h"

#include <string.h>

static const ap_point triangle[] = {{0, 0}, {-10, 3.5}, {-10, -3.5}};

ap_point any_point(ap_random *random, double size) {
  double x = ap_random_between(random, 0, size);
  return (ap_point){x, ap_random_between(random, 0, size)};
}

static void add_arrow(test_scene_t *made, size_t edge, bool at_head, scene_recipe_t recipe) {
  ap_path path = made->pieces[edge];
  ap_point course;
  ap_point tip = path.points[at_head ? path.count - 1 : 0];
  ap_point base = ap_path_at(path, at_head ? ap_path_length(path) - 10 : 10, &course);
  made->arrows[made->scene.arrow_count++] = (ap_arrow){.edge = edge,
                                                       .at_head = at_head,
                                                       .glyph = {triangle, 3},
                                                       .pen = recipe.pen,
                                                       .tip = tip,
                                                       .direction = ap_unit(ap_sub(tip, base)),
                                                       .movable = true,
                                                       .at = recipe.at,
                                                       .max_slide = INFINITY};
}

static void add_edge(test_scene_t *made, ap_point hub, scene_recipe_t recipe, ap_random *random) {
  size_t edge = made->scene.edge_count++;
  ap_point *controls = made->controls[edge];
  do {
    controls[0] = any_point(random, recipe.size);
  } while (ap_distance(controls[0], hub) < 35);
  controls[3] = ap_add(hub, ap_scale(ap_unit(ap_sub(controls[0], hub)), 6));
  for (int i = 1; i < 3; i++) {
    ap_point swerve = ap_sub(any_point(random, 24), (ap_point){12, 12});
    controls[i] =
        ap_add(ap_lerp(controls[0], controls[3], i / 3.0), ap_scale(swerve, recipe.curved));
  }
  ap_points line = {0};
  REQUIRE(AP_PUSH(&line, controls[0]) && ap_flatten_bezier(controls, &line) &&
          line.count <= MAX_POINTS);
  made->pieces[edge] =
      (ap_path){memcpy(made->points[edge], line.items, line.count * sizeof(ap_point)), line.count};
  free(line.items);
  made->edges[edge] = (ap_edge){AP_NONE, AP_NONE, &made->pieces[edge], 1, recipe.pen};
  if (edge == 0 && recipe.two_ended) {
    add_arrow(made, edge, false, recipe);
  }
  add_arrow(made, edge, true, recipe);
}

static void add_label(test_scene_t *made, ap_label_kind kind, size_t owner, ap_point corner) {
  made->labels[made->scene.label_count++] =
      (ap_label){.kind = kind,
                 .owner = owner,
                 .box = {corner, ap_add(corner, (ap_point){24, 9})},
                 .movable = true};
}

void make_scene(test_scene_t *made, scene_recipe_t recipe, uint64_t seed) {
  ap_random random = {seed};
  made->scene = (ap_scene){.nodes = made->nodes,
                           .node_count = 3,
                           .edges = made->edges,
                           .arrows = made->arrows,
                           .labels = made->labels,
                           .frame = {{0, 0}, {recipe.size, recipe.size}}};
  const ap_point hubs[2] = {{0.15 * recipe.size, 0.1 * recipe.size}, {0.35 * recipe.size, 0}};
  for (size_t i = 0; i < recipe.edges; i++) {
    add_edge(made, hubs[i % 4 == 3], recipe, &random);
    if (recipe.labelled) {
      double t = i % 2 ? 0.5 : 0.95;
      add_label(made, i % 2 ? AP_LABEL_EDGE : AP_LABEL_HEAD, i, ap_bezier_at(made->controls[i], t));
    }
  }
  for (size_t i = 0; i < 3; i++) {
    ap_box box = ap_box_around(any_point(&random, recipe.size), (ap_point){8, 8});
    ap_box_corners(box, made->corners[i]);
    made->nodes[i] = (ap_node){ap_box_centre(box), {made->corners[i], 4}, recipe.pen};
    if (recipe.labelled) {
      add_label(made, AP_LABEL_NODE, i, box.max);
    }
  }
}
