#include "stages/route.h"

#include "route/stage.h"

void route_edges(run_t *run) {
  ap_route_options options = {.progress = progress_of(&run->meter, "routing")};
  ap_status status = ap_route_edges(&run->source.drawing, &options);
  progress_clear(&run->meter);
  stage_succeeded(run->graph, "routing round nodes", status);
}
