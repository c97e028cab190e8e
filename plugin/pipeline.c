#include "pipeline.h"

#include "host/rendered.h"
#include "read/graph.h"
#include "report/report.h"
#include "stages/base.h"
#include "stages/ends.h"
#include "stages/follow.h"
#include "stages/insert.h"
#include "stages/relax.h"
#include "stages/room.h"
#include "stages/route.h"
#include "stages/rows.h"
#include "stages/tidy.h"
#include "write/frame.h"
#include "write/graph.h"
#include "write/leaders.h"
#include "write/plain.h"

/* The report compares the result with the drawing as it is now. */
static bool take_snapshot(run_t *run) {
  bool ok = ap_snapshot(&run->source.drawing, &run->before);
  return stage_succeeded(run->graph, "arrowheads and labels", ok ? AP_OK : AP_NO_MEMORY);
}

static bool read_scene(run_t *run) {
  bool from_file = run->kept_layout.former && has_earlier_file(&run->kept_layout);
  reading_t reading = {.ranked = run->ranked,
                       .takes_positions = run->takes_positions,
                       .unknown_origin = run->takes_positions && !from_file,
                       .omits_edges = run->engine.functions && !run->engine.draws_edges};
  return stage_succeeded(run->graph, "arrowheads and labels",
                         read_source(&run->source, run->graph, reading));
}

static void finish_drawing(run_t *run) {
  mend_routes(run);
  place_rows(&run->source);
  place_ends_arrows_and_labels(run);
}

static void improve_drawing(run_t *run) {
  insert_nodes(run);
  relax_nodes(run);
  resume_lanes(run);
  route_edges(run);
  if (!take_snapshot(run) || !free_labels(run)) {
    return;
  }
  if (run->settings.readable) {
    make_room(run, finish_drawing);
  } else {
    finish_drawing(run);
  }
}

static void run_all_stages(run_t *run) {
  if (read_scene(run)) {
    improve_drawing(run);
    write_drawing(run);
  } else if (run->measured) {
    frame_all_nodes(run->graph);
  }
}

void arrowplace_layout(graph_t *graph) {
  run_t *run = run_of(graph);
  if (run->source.graph) { /* The program has not freed the last layout. */
    note_rendered_positions(graph);
  }
  note_given_positions(graph);
  end_following(run);
  run_reset(run);
  run->meter = progress_start();
  run->settings = read_settings(graph);
  if (!lay_out_base(run)) {
    return;
  }
  if (!run->steady.is_unchanged) {
    run_all_stages(run);
  }
  release_route_complaints(false);
  finish_base(run);
  mend_plain_output(GD_gvc(graph));
  prepare_following(run);
  if (Verbose) {
    print_summary(run);
  }
}

void arrowplace_cleanup(graph_t *graph) {
  run_t *run = find_run(graph);
  if (run) {
    gv_fixLocale(true); /* Unlike a layout, a cleanup is called in the program's own locale. */
    note_rendered_positions(graph);
    remove_leaders(graph);
    end_lanes(run);
    end_base(run);
    end_following(run);
    run_free(run);
    gv_fixLocale(false);
  }
}
