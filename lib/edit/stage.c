#include "edit/stage.h"

#include "drawing/scene.h"
#include "edit/free/stage.h"
#include "edit/ranked/stage.h"
#include "edit/sketch.h"

ap_status ap_find_flow(ap_drawing *drawing, const ap_edits *edits) {
  ap_sketch sketch;
  bool ranked = false;
  bool ok = ap_sketch_init(&sketch, drawing, edits) && ap_find_ranks(&sketch, &ranked);
  ap_sketch_free(&sketch);
  drawing->flow = ranked ? edits->flow : (ap_point){0, 0};
  return ok ? AP_OK : AP_NO_MEMORY;
}

ap_status ap_update_drawing(ap_drawing *drawing, ap_edits *edits) {
  ap_status status = ap_layout_check(&edits->layout);
  if (status != AP_OK) {
    return status;
  }
  status = edits->make_room && ap_length(drawing->flow) > 0 ? ap_refit_ranks(drawing, edits)
                                                            : AP_TOO_LARGE;
  return status == AP_TOO_LARGE ? ap_refit_freely(drawing, edits) : status;
}
