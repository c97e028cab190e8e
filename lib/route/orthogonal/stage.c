#include "route/orthogonal/stage.h"

#include "route/orthogonal/buses.h"
#include "route/orthogonal/curves.h"
#include "route/orthogonal/labels.h"
#include "route/orthogonal/passes.h"
#include "route/orthogonal/sides.h"

bool ap_route_orthogonally(ap_drawing *drawing, ap_progress progress) {
  ap_ortho_router router;
  bool ok = ap_ortho_start(&router, drawing);
  if (ok) {
    ap_ortho_open_sides(&router);
    ap_ortho_measure_labels(&router);
  }
  ok = ok && ap_ortho_join_ends(&router) && ap_ortho_run_passes(&router, progress) &&
       ap_ortho_set_curves(&router) && ap_ortho_move_labels(&router);
  ap_ortho_free(&router);
  return ok;
}
