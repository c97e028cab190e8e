/* The layout engine: a base layout, then each stage in turn. */
#include "core/obstacles.h"
#include "host/engine.h"
#include "options/attributes.h"
#include "options/parse.h"
#include "options/settings.h"
#include "plugin.h"
#include "write/frame.h"
#include "write/leaders.h"

/* Renderers pad the frame by 4 points, so an arrowhead may reach this far beyond it. */
#define ARROW_OVERHANG 3.5

/* The room that the moved arrowheads and labels take. */
static ap_box room_needed(const source_t *drawing, const run_t *run) {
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

/* A leader row pushes the graph's label aside. Other things have kept clear of it. */
static void fit_frame(const source_t *drawing, const run_t *run, const leaders_t *leaders) {
  ap_box needed = room_needed(drawing, run);
  if (leaders->count > 0 || !ap_box_holds(box_from_gv(GD_bb(run->graph)), needed)) {
    make_room(run->graph, needed);
  }
}

static void write_back(const source_t *drawing, run_t *run, const leaders_t *leaders) {
  graph_t *graph = run->graph;
  if (stage_succeeded(graph, "arrowheads", write_arrows(drawing, run) ? AP_OK : AP_NO_MEMORY)) {
    for (size_t i = 0; i < drawing->scene.arrow_count; i++) {
      run->moved_arrows += drawing->scene.arrows[i].moved;
    }
  } else {
    run->arrows = (ap_arrow_result){0};
  }
  bool moved = stage_succeeded(graph, "labels", write_labels(drawing, run) ? AP_OK : AP_NO_MEMORY);
  bool free_to_shift = is_free_to_shift(run);
  fit_frame(drawing, run, leaders);
  ap_point shift = free_to_shift ? shift_to_origin(run) : (ap_point){0, 0};
  if (moved && leaders->count > 0) {
    stage_succeeded(graph, "leaders", write_leaders(graph, leaders, shift) ? AP_OK : AP_NO_MEMORY);
  }
}

static void place_arrows_and_labels(session_t *session, ap_tidy_options options) {
  graph_t *graph = session->run->graph;
  source_t drawing;
  leaders_t leaders = {0};
  if (stage_succeeded(graph, "arrowheads and labels", read_drawing(&drawing, graph, false))) {
    place_rows(&drawing, &leaders);
    options.arrows.progress = options.labels.progress = progress_of(&session->meter, "placing");
    ap_tidy_result result;
    ap_tidy(&drawing.scene, &options, &result);
    progress_clear(&session->meter);
    stage_succeeded(graph, "arrowheads", result.arrow_status);
    stage_succeeded(graph, "labels", result.label_status);
    session->run->arrows = result.arrows;
    write_back(&drawing, session->run, &leaders);
  }
  free(leaders.items);
  drawing_free(&drawing);
}

void arrowplace_layout(graph_t *graph) {
  session_t session = {.run = run_of(graph), .meter = progress_start()};
  run_reset(session.run);
  snprintf(session.run->given_frame, sizeof session.run->given_frame, "%s",
           text_named(graph, "bb"));
  remove_leaders(graph);
  settings_t settings = read_settings(graph);
  base_choice_t base = choose_base(session.run);
  if (!keep_layout(&session, base.keep) && !run_engine(session.run, base.engine)) {
    agerr(AGERR, "arrowplace: the layout engine %s is not installed\n", base.engine);
    return;
  }
  if (settings.relax.share > 0 && agnnodes(graph) > 0) {
    relax_layout(&session, settings.relax);
  }
  place_arrows_and_labels(&session, settings.tidy);
  restore_attributes(&session.overrides);
  mend_plain_output(GD_gvc(graph));
  if (Verbose) {
    print_summary(session.run);
  }
}

/* gvLayout writes `bb` with spaces, in which form it would not mark the graph as laid out. */
static void restore_frame(const run_t *run) {
  ap_box frame;
  if (!parse_box(run->given_frame, &frame) && parse_box(text_named(run->graph, "bb"), &frame)) {
    set_attribute(run->graph, "bb", run->given_frame);
  }
}

void arrowplace_cleanup(graph_t *graph) {
  run_t *run = find_run(graph);
  if (run) {
    remove_leaders(graph);
    restore_frame(run);
    end_engine(run);
    run_free(run);
  }
}
