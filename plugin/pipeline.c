/* The layout engine: a base layout, then each stage in turn. */
#include "base.h"
#include "core/obstacles.h"
#include "drawing.h"
#include "frame.h"
#include "message.h"
#include "plugin.h"
#include "settings.h"

/* Renderers pad the frame by 4 points, so an arrowhead may reach this far beyond it. */
#define ARROW_OVERHANG 3.5

/* The room that the moved arrowheads and labels take. */
static ap_box room_needed(const drawing *drawing, const run *run) {
  ap_box needed = ap_box_empty();
  for (size_t i = 0; i < drawing->scene.arrow_count; i++) {
    if (drawing->scene.arrows[i].moved) {
      ap_shape shape;
      ap_arrow_shape(&drawing->scene.arrows[i], &shape);
      ap_box box = ap_path_bounds(ap_shape_outline(&shape));
      needed = ap_box_union(needed, ap_box_grown(box, -ARROW_OVERHANG));
    }
  }
  for (size_t i = 0; i < run->labels.count; i++) {
    const textlabel_t *label = run->labels.items[i].label;
    if (label->set) {
      needed = ap_box_union(needed, ap_box_around(from_gv(label->pos), from_gv(label->dimen)));
    }
  }
  return needed;
}

static void write_back(const drawing *drawing, run *run) {
  if (write_arrows(drawing, run)) {
    for (size_t i = 0; i < drawing->scene.arrow_count; i++) {
      run->moved_arrows += drawing->scene.arrows[i].moved;
    }
  } else {
    stage_succeeded(run->graph, "arrowheads", AP_NO_MEMORY);
    run->arrows = (ap_arrow_result){0};
  }
  stage_succeeded(run->graph, "labels", write_labels(drawing, run) ? AP_OK : AP_NO_MEMORY);
  grow_frame(run->graph, room_needed(drawing, run));
}

static void place_arrows_and_labels(run *run, ap_tidy_options options, progress_meter *meter) {
  graph_t *graph = run->graph;
  drawing drawing;
  if (stage_succeeded(graph, "arrowheads and labels", read_drawing(&drawing, graph, false))) {
    options.arrows.progress = options.labels.progress = progress_of(meter, "placing");
    ap_tidy_result result;
    ap_tidy(&drawing.scene, &options, &result);
    progress_clear(meter);
    stage_succeeded(graph, "arrowheads", result.arrow_status);
    stage_succeeded(graph, "labels", result.label_status);
    run->arrows = result.arrows;
    write_back(&drawing, run);
  }
  drawing_free(&drawing);
}

void arrowplace_layout(graph_t *graph) {
  run *run = run_of(graph);
  run_reset(run);
  progress_meter meter = progress_start();
  settings settings = read_settings(graph);
  base_choice base = choose_base(run);
  if (!run_engine(run, base.keep ? "nop2" : base.engine)) {
    agerr(AGERR, "arrowplace: the layout engine %s is not installed\n", base.engine);
    return;
  }
  bool free_to_shift = is_free_to_shift(run);
  if (settings.tidy.move_arrows || settings.tidy.move_labels) {
    place_arrows_and_labels(run, settings.tidy, &meter);
  }
  if (free_to_shift) {
    shift_to_origin(run);
  }
  mend_plain_output(GD_gvc(graph));
  if (Verbose) {
    print_summary(run);
  }
}

void arrowplace_cleanup(graph_t *graph) {
  run *run = find_run(graph);
  if (run) {
    end_engine(run);
    run_free(run);
  }
}
