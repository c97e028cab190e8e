/* Graphviz's prism method of removing overlaps needs a Delaunay triangulation, which native builds
 * take from GTS. The linker's --wrap sends Graphviz's calls here. */
#include "imports.h"

#include <stdlib.h>

int *__wrap_delaunay_tri(const double *x, const double *y, int count, int *edge_count) {
  int *edges = calloc(3 * (size_t)count, 2 * sizeof *edges); /* a planar graph has under 3n edges */
  *edge_count = edges ? host_triangulate(x, y, count, edges) : 0;
  return edges;
}
