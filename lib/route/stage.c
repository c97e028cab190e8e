#include "route/stage.h"

#include "route/cluster_loops.h"
#include "route/curved/stage.h"
#include "route/orthogonal/stage.h"

ap_status ap_route_edges(ap_drawing *drawing, const ap_route_options *options) {
  bool ok = ap_draw_cluster_loops(drawing);
  bool any = false;
  for (size_t i = 0; i < drawing->scene.edge_count; i++) {
    any |= drawing->edges[i].needs_route;
  }
  if (!any || (drawing->routing == AP_ORTHOGONAL
                   ? ap_route_orthogonally(drawing, options->former_lengths, options->progress)
                   : ap_route_curved(drawing, options->past_labels, options->progress))) {
    return ok ? AP_OK : AP_NO_MEMORY;
  }
  ap_routing wanted = drawing->routing;
  drawing->routing = wanted == AP_NO_ROUTES ? wanted : AP_LINES;
  ap_route_curved(drawing, false, options->progress);
  drawing->routing = wanted;
  return AP_NO_MEMORY;
}
