/* Small seeded scenes in which much collides. */
#ifndef TEST_SCENES_H
#define TEST_SCENES_H

#include "geometry/geometry.h"
#include "geometry/random.h"

enum { MAX_EDGES = 40, MAX_POINTS = 160 };

typedef struct {
  size_t edges;
  double size;    /* of the square that the edges lie in */
  bool curved;    /* else straight */
  bool two_ended; /* the first edge has an arrowhead at its tail too */
  bool labelled;  /* each edge has a label, and each loose node too */
  double pen, at;
} scene_recipe_t;

/* Edges run toward two hubs that have no outline. Three loose square nodes stand in the way. */
typedef struct {
  ap_scene scene;
  ap_point controls[MAX_EDGES][4];
  ap_point points[MAX_EDGES][MAX_POINTS];
  ap_path pieces[MAX_EDGES];
  ap_edge edges[MAX_EDGES];
  ap_arrow arrows[MAX_EDGES + 1];
  ap_point corners[3][4];
  ap_node nodes[3];
  ap_label labels[MAX_EDGES + 3];
} test_scene_t;

void make_scene(test_scene_t *made, scene_recipe_t recipe, uint64_t seed);

ap_point any_point(ap_random *random, double size);

#endif
