#include "stages/route.h"

void route_edges(run_t *run) {
  (void)run;
}
