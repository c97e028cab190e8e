#include "stages/route.h"

#include "read/route_details.h"
#include "route/stage.h"

void route_edges(run_t *run) {
  ap_drawing *drawing = &run->source.drawing;
  read_route_details(&run->source);
  for (size_t i = 0; i < drawing->scene.edge_count; i++) {
    ap_edge_detail *edge = &drawing->edges[i];
    edge->needs_route |= (run->routing.provisional || edge->route_mode == AP_ROUTE_ALL) &&
                         (edge->curve_count > 0 || !edge->concentrated);
  }
  ap_route_options options = {.progress = progress_of(&run->meter, "routing")};
  ap_status status = ap_route_edges(drawing, &options);
  progress_clear(&run->meter);
  stage_succeeded(run->graph, "routing round nodes", status);
}

void mend_routes(run_t *run) {
  (void)run;
}
