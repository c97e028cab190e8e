#include "stages/base_routes.h"

void run_base_engine(run_t *run) {
  hold_fallback_warning(run->graph);
  run_engine(&run->engine, run->graph);
  run->fallback = stop_holding_warning();
}
