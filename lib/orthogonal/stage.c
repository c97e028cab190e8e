#include "orthogonal/stage.h"

bool ap_route_orthogonally(ap_drawing *drawing, const ap_route_options *options) {
  return ap_route_marked(drawing, options->progress);
}
