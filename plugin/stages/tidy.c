#include "stages/tidy.h"

void place_arrows_and_labels(run_t *run) {
  ap_tidy_options options = run->settings.tidy;
  options.arrows.progress = options.labels.progress = progress_of(&run->meter, "placing");
  ap_tidy_result result;
  ap_tidy(&run->source.drawing.scene, &options, &result);
  progress_clear(&run->meter);
  stage_succeeded(run->graph, "arrowheads", result.arrow_status);
  stage_succeeded(run->graph, "labels", result.label_status);
  run->results.arrows = result.arrows;
}
